"""`mse stock`."""

import json
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from mse_core import InputError, checks
from mse_core.stocks import library
from mse_core.stocks.bundled import BUNDLED
from mse_core.stocks.draft import Draft, draft_of
from mse_core.stocks.fields import FIELDS
from mse_core.stocks.opening import open_draft
from mse_core.stocks.stock import Stock
from mse_ui.cli import output
from mse_ui.cli.flags import assignments_of, flag
from mse_ui.cli.printing import as_text, table
from mse_ui.stocks import sheets
from mse_ui.text.sentences import listed

stock_commands = typer.Typer(help="Add and manage stocks of your own.", no_args_is_help=False)

Files = Annotated[list[str] | None, typer.Argument(metavar="FILE...")]
StockId = Annotated[str, typer.Argument(metavar="ID")]
Settings = Annotated[
    list[str] | None, flag("--set", metavar="KEY=VALUE", help="In place of a file's; repeatable.")
]
Form = Annotated[str, flag("--format", metavar="table|json", help="A table by default.")]
Output = Annotated[
    Path | None, flag("--output", metavar="FILE", help="Its ending sets the format.")
]
FileForm = Annotated[str | None, flag("--format", metavar="xlsx|csv|toml", help="Or say it here.")]


def read_draft(files: list[str] | None, assignments: list[str] | None) -> Draft:
    if not files and not assignments:
        raise InputError("FILE", None, "a file to read, or --set for each trait of a life history")
    return open_draft(*files or [], **assignments_of("--set", assignments))


def _summary(draft: Draft, stock: Stock | None) -> dict[str, Any]:
    from mse_core.stocks.completion import lacking
    from mse_core.stocks.reconciliation import at_limit
    from mse_core.stocks.review import notes_of, warnings_of

    whole = draft_of(stock) if stock else draft
    last = whole.years[-1] if whole.years else None

    def in_last_year(key: str) -> float | None:
        return whole.values.get(key, {}).get(last)

    catch, limit = in_last_year("catch"), at_limit(stock) if stock else None
    return {
        "name": whole.values.get("name"),
        "first_year": whole.years[0] if whole.years else None,
        "last_year": last,
        "ages": whole.ages,
        "first_age": whole.values.get("first_age", 1),
        "fleets": whole.values.get("fleets", 1),
        "last_catch_mt": catch and round(catch - draft.last_discards, 6),
        "last_discards_mt": draft.last_discards,
        "last_ssb_mt": in_last_year("spawning_biomass"),
        "ssb_unit": whole.ssb_unit,
        "last_recruits_thousands": in_last_year("recruits"),
        "last_f": in_last_year("fishing_mortality"),
        "recruitment_sigma": whole.values.get("recruitment_sigma"),
        "target_biomass": whole.values.get("target_biomass"),
        "spr_at_limit": limit and limit.spr,
        "first_ofl_mt": limit and limit.first_ofl,
        "yield_at_limit_mt": limit and limit.catch,
        "discard_share": whole.values.get("discard_share"),
        "lacking": lacking(draft),
        "warnings": draft.notes + (notes_of(stock) + warnings_of(stock) if stock else draft.doubts),
        "values": {key: whole.values[key] for key in FIELDS if key in whole.values},
        "origins": {key: whole.origins.get(key, "read") for key in FIELDS if key in whole.values},
    }


def _fact_sheet(draft: Draft, stock: Stock | None) -> str:
    from mse_core.stocks.completion import method_of
    from mse_ui.stocks import facts
    from mse_ui.stocks.grid import ASKED

    summary = _summary(draft, stock)
    rows = []
    for key, value in summary["values"].items():
        if isinstance(value, dict):
            value = f"{min(value)} to {max(value)}, ending at {value[max(value)]:,g}"
        text = ", ".join(f"{each:.3g}" for each in value) if isinstance(value, list) else str(value)
        origin = summary["origins"][key]
        origin += f": {method}" if (method := method_of(key, origin)) else ""
        rows.append([FIELDS[key].for_ssb_unit(summary["ssb_unit"]).heading, text, origin])
    parts: list[Any] = [table(["Value", "", "Origin"], rows)]
    if stock:
        checked = table(facts.CHECK_HEADINGS, facts.check_rows(stock), numbers_from=1)
        headings, *start = facts.start_rows(stock)
        started = table(headings, start, numbers_from=1)
        against = facts.reconciled_rows(stock)
        first = [table(against[0], against[1:], numbers_from=1)] if against else []
        parts = [f"{stock.label}: {facts.headline(stock)}", *first, *parts, started, checked]
        if assumed := facts.only_assumed(stock):
            keys = listed(ASKED)
            parts.append(f"{assumed} Where you know them, use --set for {keys}.")
    else:
        parts.append(f"To add it, give a table with: {', '.join(summary['lacking'])}.")
    return as_text(*parts, *(f"Check: {text}" for text in summary["warnings"]))


@stock_commands.command()
def inspect(files: Files = None, settings: Settings = None, form: Form = "table") -> None:
    """Show what some files hold, or a stock by its id, and store nothing."""
    from mse_core.stocks.completion import complete, lacking

    checks.choice("format", form, ("table", "json"))
    if files and not files[1:] and not settings and files[0] in (*BUNDLED, *library.own_ids()):
        stock: Stock | None = library.entry(files[0]).stock
        draft = draft_of(library.entry(files[0]).stock)
    else:
        draft = read_draft(files, settings)
        stock = None if lacking(draft) else complete(draft)
    if form == "json":
        print(json.dumps(_summary(draft, stock), ensure_ascii=False))
    else:
        sys.stdout.write(_fact_sheet(draft, stock))


@stock_commands.command()
def add(
    files: Files = None,
    stock_id: Annotated[
        str | None, flag("--id", metavar="ID", help="From its name by default.")
    ] = None,
    settings: Settings = None,
    replace: Annotated[bool, typer.Option("--replace", help="Replace a stock of that id.")] = False,
) -> None:
    """Add a stock from files, or from a life history given with --set."""
    from mse_core.stocks.completion import complete

    draft = read_draft(files, settings)
    if stock_id:
        draft.values.setdefault("name", library.check_id(stock_id))
    stock = complete(draft)
    stock_id = stock_id or library.free_id(stock.name)
    library.add(stock_id, stock, replace=replace)
    sys.stdout.write(_fact_sheet(draft, stock))
    print(f"Added {stock_id}. Try: mse compare control-rules --set stock={stock_id}")


@stock_commands.command("list")
def list_stocks(form: Form = "table") -> None:
    """List the stocks: bundled, added and removed."""
    (own, problems), (removed, _) = library.entries(), library.entries(removed=True)
    kinds = {
        "bundled": map(library.entry, filter(library.is_bundled, BUNDLED)),
        "added": own,
        "removed": removed,
    }
    rows = [
        {
            "id": each.id,
            "name": each.stock.label,
            "last_year": each.stock.history.last_year,
            "kind": kind,
        }
        for kind, entries in kinds.items()
        for each in entries
    ]
    if checks.choice("format", form, ("table", "json")) == "json":
        print(json.dumps(rows, ensure_ascii=False))
    else:
        cells = (list(map(str, row.values())) for row in rows)
        sys.stdout.write(as_text(table(["Id", "Name", "Last year", "Kind"], cells)))
    for problem in problems:
        print(f"mse: {problem}", file=sys.stderr)


def _form(form: str | None, path: Path | None, usual: str) -> str:
    return form or (path.suffix[1:].lower() if path else usual)


@stock_commands.command()
def export(stock_id: StockId, path: Output = None, form: FileForm = None) -> None:
    """Write a stock as a workbook, CSV or stock file; without --output, print its stock file."""
    form = _form(form, path, "toml")
    content = sheets.stock_file(library.entry(stock_id).stock, form)
    if path or form == "xlsx":
        output.save(path or _unused(Path(f"{stock_id}.xlsx")), content)
    else:
        sys.stdout.write(content.decode("utf-8-sig"))


@stock_commands.command()
def template(
    path: Output = None,
    form: FileForm = None,
    life_history: Annotated[bool, typer.Option("--life-history", help="For traits alone.")] = False,
) -> None:
    """Write a spreadsheet to fill in, with summer flounder as its example."""
    draft = sheets.example_life_history() if life_history else sheets.template()
    form = _form(form, path, "xlsx")
    content = sheets.draft_file(draft, form)
    output.save(path := path or _unused(Path(f"stock-template.{form}")), content)
    print(f"Written to {path}", file=sys.stderr)


def _unused(path: Path) -> Path:
    if path.exists():
        raise InputError("output", None, f"--output, since {path} exists")
    return path


@stock_commands.command()
def remove(stock_id: StockId) -> None:
    """Remove a stock. It is kept aside, and restore brings it back."""
    library.remove(stock_id)
    print(f"Removed {stock_id}. To bring it back: mse stock restore {stock_id}")


@stock_commands.command()
def restore(stock_id: StockId) -> None:
    """Bring back a stock that was removed, or its version before it was replaced."""
    library.restore(stock_id)
    print(f"Brought back {stock_id}.")
