"""Files from the page and to it."""

import base64
import binascii
from collections.abc import Sequence
from urllib.parse import urlencode

from mse_core import InputError, ProductError, Results, checks
from mse_core.runs.plan import Plan
from mse_core.stocks import library
from mse_core.stocks.derived import derive
from mse_core.stocks.stock import Stock
from mse_core.studies.comparison import Comparison
from mse_ui.address import Address, check_size, parameters
from mse_ui.address.limits_address import LimitsAddress
from mse_ui.address.pinning import LEGIBLE
from mse_ui.address.saved import address_toml, saved_address
from mse_ui.exports.images_and_csv import IMAGE_WIDTH, captioned_figure, view_csv
from mse_ui.formats.embedded import settings_in
from mse_ui.limits.settings import read_settings, saved_settings
from mse_ui.views.scene import Scene
from mse_ui.web.guards import refuse_if_read_only
from mse_ui.web.messages import Reply
from mse_ui.web.visitors import visitor

KINDS = {
    "docx": "Briefing (Word)",
    "html": "Briefing (HTML)",
    "xlsx": "Excel workbook",
    "csv": "CSV",
    "png": "Image (PNG)",
    "svg": "Image (SVG)",
    "toml": "Settings (TOML)",
}
MOST_IMAGES = 500
MOST_CELLS = 3_000_000  # of a workbook made for the page


def _finished(comparison: Comparison, what: str = "These settings have") -> Results:
    plan = Plan(comparison)
    if plan.ready() < comparison.replicates:
        raise ProductError(f"{what} no finished results yet: run them, then download.")
    return plan.results()


def results_of(address: Address) -> Results:
    if not address.view.simulated:
        return Results(address.comparison, {})
    return _finished(address.compared, f"The settings of “{address.view.name}” have")


def export(address: Address, kind: str, images: Sequence[str] | None = None) -> Reply:
    """A file's content, a figure for the browser to save, or figures that it must draw first."""
    study, display = address.comparison.study, address.display
    checks.choice("the kind of file", kind, KINDS)
    if kind in ("png", "svg"):
        figure = captioned_figure(results_of(address), display, address.comparison)
        return {"name": f"{study.id}-{display.view}", "figure": figure}
    if kind in ("docx", "html"):
        return _briefing(address, kind, images)
    if kind == "toml":
        return as_download(f"{study.id}.toml", address_toml(address).encode())
    for each in address.also_compared:
        _finished(each)
    results = results_of(address)
    if kind == "csv":
        scene = Scene(results, display, IMAGE_WIDTH, asked=address.comparison)
        return as_download(f"{study.id}.csv", view_csv(scene).encode("utf-8-sig"))
    if (cells := sum(map(len, results.cells.values())) * len(study.metrics)) > MOST_CELLS:
        raise InputError("the workbook's cells", cells, f"at most {MOST_CELLS:,}, or mse report")
    from mse_ui.briefing.workbook import scores_workbook  # slow to import, and seldom wanted

    return as_download(f"{study.id}.xlsx", scores_workbook(address, results))


def _briefing(address: Address, kind: str, images: Sequence[str] | None) -> Reply:
    from mse_ui.briefing.document import as_file, briefing_html
    from mse_ui.briefing.sections import sections_of

    sections = sections_of(address, results_of)
    if images is None:
        return {"figures": [figure for section in sections for figure in section.figures]}
    markup = briefing_html(address, sections, drawn_images(images))
    return as_download(f"{address.comparison.study.id}-briefing.{kind}", as_file(markup, kind))


def drawn_images(given: object) -> list[bytes]:
    """Return the figures that the browser has drawn."""
    drawn = checks.items("images", given or [], 0, MOST_IMAGES, "figures")
    return [content_of(str(each), "figure") for each in drawn]


def as_download(name: str, content: bytes) -> Reply:
    return {"name": name, "content": base64.b64encode(content).decode()}


def content_of(data_url: str, name: str) -> bytes:
    try:
        return base64.b64decode(data_url.partition(",")[2])
    except binascii.Error:
        raise InputError("file", name, "a file that arrives whole; try again") from None


def open_settings(contents: str, name: str) -> Reply:
    """Any stocks that the file carries are added, under other ids if theirs are taken."""
    settings = settings_in(content_of(contents, name), name)
    if "memo" in settings:
        memo = saved_settings(settings)
        for old, stock in memo.base.stocks:
            if old == memo.stock_id:
                memo = read_settings(memo.values() | {"stock": _adopt(old, stock)})
        return {"link": LimitsAddress(memo).link}
    address = saved_address(settings)
    check_size(address.comparison)
    ids = {old: _adopt(old, stock) for old, stock in address.comparison.stocks}

    def renamed(search: str) -> str:
        given = parameters(search)
        if "stock" in given:
            given["stock"] = ",".join(ids.get(each, each) for each in given["stock"].split(","))
        return "?" + urlencode(given, safe=LEGIBLE)

    if not ids:
        return {"link": address.link}
    pins = tuple(pin._replace(address=renamed(pin.address)) for pin in address.pins)
    path, _, search = address._replace(pins=pins).link.partition("?")
    return {"link": path + renamed(search), "reload": True}


def _adopt(stock_id: str, stock: Stock) -> str:
    same = [each.id for each in library.entries()[0] if each.stock == stock]
    if same:
        return stock_id if stock_id in same else same[0]
    refuse_if_read_only()
    derive(stock)
    free = library.free_id(stock_id)
    library.add(free, stock, visitor())
    return free
