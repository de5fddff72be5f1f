"""The page of each kind of stock."""

import pytest

from mse_core.stocks.bundled import BUNDLED
from mse_ui.web.app import create_app


@pytest.mark.parametrize(
    "request_",
    [*({"step": "open", "id": each} for each in BUNDLED), {"step": "new", "kind": "life-history"}],
    ids=lambda each: each.get("id", "life-history"),
)
def test_a_stock_has_a_fact_sheet_with_or_without_numbers_at_age(request_):
    client = create_app().server.test_client()
    reply = client.post("/ask/stocks", json=request_ | {"width": 900}).json
    assert reply.get("problem") is None
    assert "numbers at age" in reply["rest"]
