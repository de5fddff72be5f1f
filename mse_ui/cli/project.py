"""`mse project`."""

import json
import math
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import mse_core
from mse_core import InputError, checks
from mse_core.stocks.library import stock_toml
from mse_core.stocks.opening import is_stock_id
from mse_core.stocks.quotas import quota_rows
from mse_core.stocks.written import read_catches
from mse_core.studies.comparison_file import read_bytes
from mse_core.toml import LARGEST_FILE, parse_toml
from mse_ui.cli import output
from mse_ui.cli.flags import Format, OutputFile, Seed, assignments_of, flag
from mse_ui.cli.printing import as_text, table
from mse_ui.formats.csv_rows import csv_text

if TYPE_CHECKING:
    from mse_core.projections.projection import Projection

# What a projection asks, beyond its stock. A settings file has these under [projection].
ASKED = ("years", "rule", "f", "rebuild_by", "chance", "constant_abc", "replicates", "seed")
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
    "p_overfishing": ("Chance of\noverfishing", ".0%"),
}

Text = str | None


def project(
    sources: Annotated[list[str], typer.Argument(metavar="ID|FILE...")],
    settings: Annotated[
        list[str] | None,
        flag("--assume", "--set", metavar="KEY=VALUE", help="In place of its own; repeatable."),
    ] = None,
    catches: Annotated[
        list[str] | None,
        flag("--catch", metavar="YEAR=TONS", help="A catch already set; repeatable."),
    ] = None,
    years: Annotated[Text, flag(metavar="N", help="From the year after the last of data.")] = None,
    rule: Annotated[Text, flag(metavar="ID", help="The stock's own by default.")] = None,
    f: Annotated[
        Text, flag("--f", metavar="F", help="A fixed apical F, in place of a rule.")
    ] = None,
    rebuild_by: Annotated[
        Text, flag(metavar="YEAR", help="Find the F that rebuilds by then.")
    ] = None,
    chance: Annotated[Text, flag(metavar="P", help="Of being rebuilt; 0.5 by default.")] = None,
    ofl_cv: Annotated[Text, flag(metavar="CV", help="The stock's own by default.")] = None,
    constant_abc: Annotated[
        bool | None,
        typer.Option(
            "--constant-abc/--no-constant-abc", help="Hold it constant.", show_default=False
        ),
    ] = None,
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
    replicates: Annotated[Text, flag(metavar="N", help="Draws; 1,000 by default.")] = None,
    seed: Seed = None,
    form: Format = None,
    path: OutputFile = None,
) -> None:
    """Project a stock's OFLs and ABCs from its last numbers at age."""
    form = output.choose_format(form, path)
    for source in sources if path else ():
        output.check_writable(path or Path(), Path(source))
    pairs = [pair for text in catches or [] for pair in read_catches("--catch", text)]
    if len(dict(pairs)) < len(pairs):
        raise InputError("--catch", catches, "each year once")
    flags = {
        **{"years": years, "rule": rule, "f": f, "rebuild_by": rebuild_by, "chance": chance},
        **{"ofl_cv": ofl_cv, "constant_abc": constant_abc, "scale_newest": scale_newest},
        **{"recruits": recruits, "recruits_above": recruits_above},
        **{"first_recruits": first_recruits, "replicates": replicates, "seed": seed},
    }
    assume = assignments_of("--set", settings)
    asked = _saved_request(sources[0]) | {k: v for k, v in flags.items() if v is not None}
    if len(sources) == 1 and is_stock_id(sources[0]):
        stock: Any = sources[0]
    else:  # a file may need the settings before it is a stock at all
        stock = mse_core.open_stock(*sources, **assume)
        asked = {key: assume[key] for key in assume.keys() & {"constant_abc"}} | asked
        assume = {}
    projection = mse_core.project(stock, catches=dict(pairs), assume=assume, **asked)
    if form == "csv":
        print(*projection.notes, sep="\n", file=sys.stderr)
    writers = {"csv": lambda each: csv_text(each.rows()), "json": _as_json, "table": _as_table}
    kept = {key: projection.settings.get(key, asked[key]) for key in asked.keys() & ASKED}
    kept |= {key: projection.settings[key] for key in ("years", "replicates", "seed")}
    saved = stock_toml(projection.stock, projection=dict(sorted(kept.items())))
    output.deliver(writers[form](projection), form, path, saved)


def _saved_request(source: str) -> dict[str, Any]:
    """A projection's settings file is a stock file that also says what was asked."""
    if not source.lower().endswith(".toml"):
        return {}
    saved = parse_toml(read_bytes(Path(source), LARGEST_FILE), Path(source).name)
    return dict(checks.table("projection", saved.get("projection"), ASKED))


def _rows(projection: "Projection") -> list[dict[str, Any]]:
    chances = projection.p_overfishing.tolist()
    return [row | {"p_overfishing": p} for row, p in zip(projection.rows(), chances, strict=True)]


def _as_table(projection: "Projection") -> str:
    stock, rule = projection.stock, projection.settings["rule"]
    cells = (
        [
            f"{row[key]:{form}}" if math.isfinite(row[key]) else "set" if is_set else "none"
            for key, (_, form) in COLUMNS.items()
        ]
        for place, row in enumerate(_rows(projection))
        for is_set in [place < projection.set_years]
    )
    fishing = f"under {rule}" if isinstance(rule, str) else "under a rule of your own"
    if "f" in projection.settings:
        fishing = f"at an F of {projection.settings['f']:g}"
    elif "rebuilding_f" in projection.settings:
        fishing = "under a rebuilding plan"
    title = (
        f"{stock.label}, {fishing}: medians, with catch in metric tons and spawning biomass in "
        f"{stock.biology.ssb_unit}."
    )
    headings = [name for name, _ in COLUMNS.values()]
    tables = [table(headings, cells, numbers_from=1)]
    if rows := quota_rows(projection.quotas):
        texts = (
            [name, *("" if v is None else f"{v:,.0f}" for v in values)]
            for name, values in rows.items()
        )
        tables.append(table(["From the ABC", *map(str, projection.years)], texts, numbers_from=1))
    return as_text(title, *tables, *projection.notes)


def _as_json(projection: "Projection") -> str:
    stock, plan = projection.stock, projection.rebuilding
    document = {
        "format": output.JSON_FORMAT,
        "version": mse_core.__version__,
        "stock": {
            "name": stock.name,
            "edition": stock.checksum,
            "ssb_unit": stock.biology.ssb_unit,
        },
        "settings": projection.settings,
        "caveats": projection.notes,
        "warnings": projection.warnings,
        "rebuilding": plan and plan._asdict(),
        "quotas": quota_rows(projection.quotas),
        "results": [
            {key: value if math.isfinite(value) else None for key, value in row.items()}
            for row in _rows(projection)
        ],
    }
    return json.dumps(document, indent=1, ensure_ascii=False) + "\n"
