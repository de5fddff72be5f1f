"""`mse memo`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mse_core import InputError, open_stock
from mse_core.stocks import library
from mse_core.stocks.opening import is_stock_id
from mse_core.studies.comparison_file import read_bytes
from mse_core.toml import LARGEST_FILE, parse_toml
from mse_ui.cli import output
from mse_ui.cli.flags import Assume, Scheduler, Workers, assignments_of, flag, settings_of
from mse_ui.cli.progress import run_with_progress
from mse_ui.formats.embedded import BRIEFING_ENDINGS

if TYPE_CHECKING:
    from mse_ui.limits.settings import MemoSettings

Text = str | None


def _is_saved(source: str) -> bool:
    """Whether it holds settings. A stock file is TOML too, but names no study."""
    path = Path(source)
    if path.suffix.lower() == ".toml":
        return "study" in parse_toml(read_bytes(path, LARGEST_FILE), path.name)
    return path.suffix.lower() in BRIEFING_ENDINGS


def _settings(sources: list[str], assume: dict[str, Any]) -> "MemoSettings":
    from mse_ui.limits.settings import read_settings, saved_settings

    if len(sources) == 1 and is_stock_id(sources[0]):
        return read_settings({"stock": sources[0], "assume": assume})
    if len(sources) == 1 and _is_saved(sources[0]):
        return saved_settings(settings_of(sources[0]), assume)
    on_reading = {key: assume.pop(key) for key in ("biology_years", "name") if key in assume}
    try:
        stock = open_stock(*sources, **on_reading)
    except InputError:  # a file may need the settings before it is a stock at all
        stock, assume = open_stock(*sources, **on_reading, **assume), {}
    stock_id = library.free_id(stock.name)
    return read_settings({"stock": stock_id, "assume": assume}, {stock_id: stock})


def memo(
    sources: Annotated[list[str], typer.Argument(metavar="ID|FILE...")],
    path: Annotated[Path, flag("--output", metavar="NAME.docx|.html|.xlsx", help="Write here.")],
    proposal: Annotated[
        Text, flag(metavar="ID", help="A rule, or plan for a rebuilding plan.")
    ] = None,
    assume: Assume = None,
    what_ifs: Annotated[
        list[str] | None, flag("--what-if", metavar="STRESS[=SIZE]", help="Adds a row; repeatable.")
    ] = None,
    units: Annotated[Text, flag(metavar="t|mlb", help="Metric tons by default.")] = None,
    to: Annotated[Text, flag(metavar="TEXT", help="Who it is for.")] = None,
    sender: Annotated[Text, flag("--from", metavar="TEXT", help="Who it is from.")] = None,
    recommendation: Annotated[Text, flag(metavar="TEXT", help="What you recommend.")] = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Write the catch limits memo of a stock, an assessment's files, or saved settings."""
    from mse_ui.briefing.images import images_of
    from mse_ui.briefing.memo_files import ENDINGS, memo_chart, memo_file
    from mse_ui.limits.memo import Memo
    from mse_ui.limits.memo_blocks import Document
    from mse_ui.limits.settings import PLAN

    if (ending := path.suffix[1:].lower()) not in ENDINGS:
        raise InputError("output", str(path), f"a name that ends in .{', .'.join(ENDINGS)}")
    for source in sources:
        output.check_writable(path, Path(source))
    settings = _settings(sources, assignments_of("--assume", assume))
    if proposal == "plan" and all(each.id != "plan" for each in settings.base.custom):
        proposal = PLAN
    rows = [[name, size or None] for name, _, size in (t.partition("=") for t in what_ifs or ())]
    given = {"proposal": proposal, "what_if": rows or None, "units": units}
    given |= {"to": to, "from": sender, "recommendation": recommendation}
    settings = settings.changed(**{key: value for key, value in given.items() if value is not None})
    document = Document(Memo(settings, lambda each: run_with_progress(each, workers, scheduler)))
    images = None if ending == "xlsx" else images_of([memo_chart(document)])
    output.save(path, memo_file(document, ending, images))
