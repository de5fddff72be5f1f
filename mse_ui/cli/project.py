"""`mse project`."""

import json
import math
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

import mse_core
from mse_core import InputError
from mse_core.stocks.catches import read_catches
from mse_core.stocks.stock import Stock
from mse_ui.cli import output
from mse_ui.cli.flags import Format, OutputFile, Seed, flag
from mse_ui.cli.printing import as_text, table
from mse_ui.cli.stock import Settings, read_draft
from mse_ui.formats.csv_rows import csv_text

JSON_FORMAT = 1
# Each column's heading and format in the table.
COLUMNS = {
    "year": ("Year", "d"),
    "ofl": ("OFL", ",.0f"),
    "p_star": ("P*", ".3f"),
    "abc": ("ABC", ",.0f"),
    "catch": ("Catch", ",.0f"),
    "f": ("F", ".3f"),
    "ssb": ("Spawning\nbiomass", ",.0f"),
    "ssb_q05": ("5%", ",.0f"),
    "ssb_q95": ("95%", ",.0f"),
    "p_above_target": ("Chance at\ntarget", ".0%"),
}

Text = str | None


def project(
    sources: Annotated[list[str], typer.Argument(metavar="ID|FILE...")],
    settings: Settings = None,
    catches: Annotated[
        list[str] | None,
        flag("--catch", metavar="YEAR=TONS", help="A catch already set; repeatable."),
    ] = None,
    years: Annotated[Text, flag(metavar="N", help="From the year after the last of data.")] = None,
    rule: Annotated[Text, flag(metavar="ID", help="council_2020 by default.")] = None,
    f: Annotated[
        Text, flag("--f", metavar="F", help="A fixed apical F, in place of a rule.")
    ] = None,
    rebuild_by: Annotated[
        Text, flag(metavar="YEAR", help="Find the F that rebuilds by then.")
    ] = None,
    chance: Annotated[Text, flag(metavar="P", help="Of being rebuilt; 0.5 by default.")] = None,
    ofl_cv: Annotated[Text, flag(metavar="CV", help="1.0 by default.")] = None,
    constant_abc: Annotated[
        bool, typer.Option("--constant-abc", help="Hold the ABC constant.")
    ] = False,
    recruits: Annotated[
        Text, flag(metavar="THOUSANDS|FIRST-LAST", help="A constant, or the years to draw from.")
    ] = None,
    recruits_above: Annotated[
        Text, flag(metavar="TONS=FIRST-LAST", help="Other years, after a biomass this high.")
    ] = None,
    first_recruits: Annotated[
        Text, flag(metavar="THOUSANDS", help="Those of the first year.")
    ] = None,
    scale_newest: Annotated[
        Text, flag(metavar="FACTOR", help="For the last estimated year class.")
    ] = None,
    replicates: Annotated[
        Text, flag(metavar="N", help="Draws of recruits; 1,000 by default.")
    ] = None,
    seed: Seed = None,
    form: Format = None,
    path: OutputFile = None,
) -> None:
    """Project a stock's OFLs and ABCs from its last numbers at age."""
    from mse_core.stocks.completion import complete
    from mse_core.stocks.review import warnings_of
    from mse_core.studies.control_rules.adopted import adopted_for
    from mse_core.studies.control_rules.cautions import year_class_caution

    form = output.choose_format(form, path)
    for source in sources if path else ():
        output.check_writable(path or Path(), Path(source))
    pairs = [pair for text in catches or [] for pair in read_catches("--catch", text)]
    if len(dict(pairs)) < len(pairs):
        raise InputError("--catch", catches, "each year once")
    stock = complete(read_draft(sources, settings))
    choices: dict[str, Any] = {
        **{"catches": dict(pairs), "years": years, "rule": rule, "f": f, "ofl_cv": ofl_cv},
        **{"rebuild_by": rebuild_by, "chance": chance, "constant_abc": constant_abc},
        **{
            "recruits": recruits,
            "recruits_above": recruits_above,
            "first_recruits": first_recruits,
        },
        **{"scale_newest": scale_newest, "replicates": replicates, "seed": seed},
    }
    projection = mse_core.project(stock, **choices)
    cautions = [*year_class_caution(stock), *filter(None, [adopted_for(sources[0]).get("caution")])]
    rows, notes = projection.rows(), [*cautions, *warnings_of(stock), *projection.notes]
    if form == "csv":
        print(*notes, sep="\n", file=sys.stderr)
    given = {key: value for key, value in choices.items() if value not in (None, False, {})}
    text = {
        "csv": lambda: csv_text(rows),
        "json": lambda: _as_json(stock, given, rows, notes),
        "table": lambda: _as_table(stock, rows, notes),
    }[form]()
    if path:
        output.save(path, text.encode())
    else:
        sys.stdout.write(text)


def _as_table(stock: Stock, rows: list[dict[str, Any]], notes: list[str]) -> str:
    cells = (
        [
            f"{row[key]:{form}}" if math.isfinite(row[key]) else "set"
            for key, (_, form) in COLUMNS.items()
        ]
        for row in rows
    )
    title = (
        f"{stock.label}: medians, with catch in metric tons and spawning biomass in "
        f"{stock.biology.ssb_unit}."
    )
    return as_text(
        title, table([name for name, _ in COLUMNS.values()], cells, numbers_from=1), *notes
    )


def _as_json(
    stock: Stock, given: dict[str, Any], rows: list[dict[str, Any]], notes: list[str]
) -> str:
    document = {
        "format": JSON_FORMAT,
        "version": mse_core.__version__,
        "stock": {"name": stock.name, "edition": stock.edition, "ssb_unit": stock.biology.ssb_unit},
        "settings": given,
        "caveats": notes,
        "results": [{k: v if math.isfinite(v) else None for k, v in row.items()} for row in rows],
    }
    return json.dumps(document, indent=1, ensure_ascii=False) + "\n"
