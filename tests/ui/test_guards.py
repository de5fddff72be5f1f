"""What the server refuses, and how it answers faults in its own files."""

import gzip
import shutil
import socket

import pytest

from mse_core import ProductError, run
from mse_core.runs import shipped
from mse_ui.web.app import create_app
from mse_ui.web.drawing import draw
from mse_ui.web.runs.callback import admit
from tests.support import CONTROL_RULES, small

START = {"token": "a", "study": "control-rules"}


def client():
    return create_app().server.test_client()


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": "http://localhost", "Sec-Fetch-Site": "same-origin"}, 200),
        ({"Origin": "http://elsewhere.example"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "image"}, 403),
        ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}, 200),
        ({"Host": "elsewhere.example"}, 403),
    ],
)
def test_another_site_may_link_here_and_do_nothing_else(headers, status):
    reply = client().get("/control-rules", headers=headers)
    assert reply.status_code == status
    assert "default-src 'self'" in reply.headers["Content-Security-Policy"]


@pytest.mark.parametrize("path", ["/assets/address.js", "/_dash-layout"])
def test_replies_are_compressed_for_browsers_that_ask(path):
    visitor = client()
    with (
        visitor.get(path) as plain,
        visitor.get(path, headers={"Accept-Encoding": "gzip"}) as small,
    ):
        assert (plain.content_encoding, small.content_encoding) == (None, "gzip")
        assert gzip.decompress(small.data) == plain.data
        assert small.content_length == len(small.data) < len(plain.data) / 2


def test_the_access_code_guards_everything_but_health(monkeypatch):
    monkeypatch.setenv("MSE_ACCESS_CODE", "fluke")
    visitor = client()
    assert [visitor.get(path).status_code for path in ("/", "/_dash-layout")] == [401, 401]
    assert visitor.post("/ask/stocks", json={"step": "list"}).status_code == 401
    assert visitor.post("/", data={"code": "scup"}).status_code == 401
    assert visitor.post("/bluefin?seed=2", data={"code": "fluke"}).location == "/bluefin?seed=2"
    assert visitor.get("/").status_code == 200


def test_a_read_only_server_shows_results_and_changes_nothing(monkeypatch):
    monkeypatch.setenv("MSE_READ_ONLY", "1")
    visitor = client()
    with pytest.raises(ProductError, match="read-only"):
        admit(START | {"search": "?seed=9"})
    removal = visitor.post("/ask/stocks", json={"step": "remove", "id": "a"})
    assert "read-only" in removal.json["problem"]
    asked = {"study": "control-rules", "search": "", "width": 900}
    assert visitor.post("/ask/draw", json=asked).json["state"] == "finished"


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        (START | {"search": "?replicates=999999"}, "at most 111,111"),
        (START | {"search": "?" + "a" * 40_000}, "at most 30,000"),
        (
            START | {"study": "life-histories", "search": "?view=search&replicates=400", "work": 1},
            "over an hour",
        ),
    ],
    ids=range(3),
)
def test_limits_hold_for_requests_that_skip_the_page(asked, message, monkeypatch):
    monkeypatch.setattr("mse_core.runs.runner.available_cores", lambda: 2)
    with pytest.raises(ProductError, match=message):
        admit(asked)


@pytest.mark.parametrize("fault", ["corrupt database", "not a folder"])
def test_an_unusable_cache_is_named_and_precomputed_results_still_show(home, fault):
    (home / "cache").mkdir(parents=True)
    if fault == "not a folder":
        (home / "cache/results").write_text("")
    else:
        (home / "cache/results").mkdir()
        (home / "cache/results/cache.db").write_bytes(b"not a database" * 99)
    reply = draw(CONTROL_RULES, "?seed=31", "", 900)
    assert (reply["state"], "cannot be used" in reply["problem"]) == ("old", True)
    assert draw(CONTROL_RULES, "?stock=scup&units=mlb", "", 900)["state"] == "finished"


def test_a_full_cache_ends_the_run_with_the_cause(monkeypatch):
    def full(*arguments, **keywords):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("diskcache.Cache.set", full)
    with pytest.raises(Exception, match=r"cannot be used .*No space"):
        run(small())


def test_a_damaged_precomputed_file_is_named_on_the_page(tmp_path, monkeypatch):
    folder = shutil.copytree(shipped.study_folder(CONTROL_RULES), tmp_path / "copy")
    next(folder.glob("scup-poor*")).write_bytes(b"PK damaged")
    monkeypatch.setattr(shipped, "study_folder", lambda study: folder)
    reply = draw(CONTROL_RULES, "?stock=scup&productivity=poor&errors=show", "", 900)
    assert (reply["state"], "is damaged" in reply["problem"]) == ("old", True)


def test_a_port_in_use_is_explained(mse):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, errors = mse("serve", "--no-browser", "--port", taken.getsockname()[1])
    assert (status, "a free port" in errors) == (2, True)


def test_a_qr_code_carries_the_access_code_which_leaves_the_address(monkeypatch):
    monkeypatch.setenv("MSE_ACCESS_CODE", "fluke")
    visitor = client()
    assert visitor.get("/anglers?room=abc&code=flake").status_code == 401
    for _ in range(2):  # before it has the cookie, and after
        assert visitor.get("/anglers?room=abc&code=FLUKE").location == "/anglers?room=abc"
    assert visitor.get("/anglers?room=abc").status_code == 200


@pytest.mark.parametrize(
    ("path", "status"),
    [
        *((f"/ask/{name}", 200) for name in ("stocks", "upload", "open", "export")),
        *((path, 413) for path in ("/ask/draw", "/ask/room", "/_dash-update-component")),
    ],
)
def test_only_uploads_may_be_large(path, status):
    assert client().post(path, json={"padding": "x" * 2_000_000}).status_code == status
