"""The Catch limits page's address, and the way between it and the full comparison."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple
from urllib.parse import urlencode

from mse_core import InputError, checks
from mse_core.stocks.bundled import RECENT_STOCKS
from mse_ui.address.query import Address, address_of, editions_of, has_changed, parameters
from mse_ui.limits.memo import Memo
from mse_ui.limits.settings import MEMO_KEYS, PLAN, TYPED, MemoSettings, read_settings
from mse_ui.limits.views import settings_of
from mse_ui.views.display import from_json, to_json

PATH = "/limits"
IN_JSON = ("assume", "custom", "abcs", "what_if", "breaks", "others")
KEYS = ("stock", "assume", "custom", *MEMO_KEYS, "others", "model", "editions")
OF_ONE_STOCK = ("assume", "abcs", "chance", "recommendation")
MOST_OTHERS = 30


class LimitsAddress(NamedTuple):
    settings: MemoSettings
    others: Mapping[str, Any] = {}  # by stock, what was set for it before another was chosen
    warning: str = ""

    @property
    def link(self) -> str:
        base = self.settings.base
        values = self.settings.values() | ({"others": self.others} if self.others else {})
        texts = {key: to_json(v) if key in IN_JSON else v for key, v in values.items()}
        if editions := editions_of(base):
            texts["editions"] = ",".join(editions.values())
        search = "?" + urlencode({**texts, "model": base.study.version}, safe=",:")
        parameters(search)  # a link too long to open is refused while it can still be mended
        return PATH + search

    def for_stock(self, stock_id: str) -> "LimitsAddress":
        """The rules and the what-ifs carry over, and the rest waits for its own stock."""
        values, here = self.settings.values(), self.settings.stock_id
        if stock_id == here:
            return self
        kept = {key: values.pop(key) for key in OF_ONE_STOCK if key in values}
        if self.settings.proposal in (PLAN, TYPED, "mackerel_plan"):
            kept["proposal"] = values.pop("proposal")
        others = {**self.others, **({here: kept} if kept else {})}
        values |= {**checks.table("others", others.pop(stock_id, None)), "stock": stock_id}
        with suppress(InputError):
            return LimitsAddress(read_settings(values), others)
        # The years between assessments that are done may not suit the other stock.
        values["what_if"] = [[name, None] for name, _ in self.settings.what_ifs]
        return LimitsAddress(read_settings(values), others)


def read_limits(search: str) -> LimitsAddress:
    given = parameters(search)
    checks.table("the address", given, KEYS)
    values = {key: from_json(key, text) if key in IN_JSON else text for key, text in given.items()}
    others = checks.table("others", values.get("others"))
    checks.items("others", list(others), 0, MOST_OTHERS, "stocks")
    settings = read_settings({k: v for k, v in values.items() if k in KEYS[:-3] and v is not None})
    return LimitsAddress(settings, others, has_changed(settings.base, given))


def sound_part(search: str) -> LimitsAddress:
    """Return the settings that are sound, so that one mistake loses no others."""
    kept: dict[str, str] = {"stock": RECENT_STOCKS[0]}
    with suppress(InputError):
        given = parameters(search)
        for key in (key for key in KEYS if key in given):
            with suppress(InputError):
                if Memo(read_limits(urlencode(kept | {key: given[key]})).settings).projections:
                    kept[key] = given[key]
    return read_limits(urlencode(kept))


def moved_link(address: Address) -> str:
    """Return where an address of the Specifications or the Rebuilding view now leads."""
    return LimitsAddress(settings_of(address.comparison, address.display)).link


def comparison_link(memo: Memo) -> str:
    comparison = memo.comparison
    if memo.settings.stored.management.practice == "ssc":
        comparison = comparison.changed(factors={"practice": "usual"})
    shown = {"focus": memo.options[-1].id, "units": memo.settings.units}
    return address_of(comparison, shown, ()).link
