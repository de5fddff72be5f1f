"""Tables for the terminal."""

import shutil
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table

from mse_core import Results
from mse_core.analysis.groups import groups
from mse_core.analysis.validation import PublishedScore, by_source
from mse_core.stocks.library import own_ids
from mse_core.studies.declarations import Study
from mse_core.toml import compact_toml
from mse_ui.text.numbers import scale_of
from mse_ui.text.sentences import caveats, diagnostics, overview, scope, versions
from mse_ui.text.validation import agreement_lines, cells_of, rank_text
from mse_ui.views.display import read_display
from mse_ui.views.scores import Cell, score_tables

NARROWEST = 130


def as_text(*parts: str | Table) -> str:
    # No markup, so that a user's names stay text.
    width = max(shutil.get_terminal_size().columns, NARROWEST)
    console = Console(width=width, markup=False, emoji=False, highlight=False, color_system=None)
    with console.capture() as captured:
        for part in parts:
            console.print(part)
    return "".join(line.rstrip() + "\n" for line in captured.get().splitlines())


def table(headings: Sequence[str], rows: Iterable[Sequence[str]], numbers_from: int = 99) -> Table:
    made = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    for index, heading in enumerate(headings):
        made.add_column(
            heading, justify="right" if index >= numbers_from else "left", overflow="fold"
        )
    for row in rows:
        made.add_row(*row)
    return made


def _cell_text(cell: Cell) -> str:
    return "\n".join(filter(None, [cell.text, cell.error and f"±{cell.error}", cell.spread]))


def scores_text(results: Results) -> str:
    comparison, found = results.comparison, groups(results, whole=True)
    study = comparison.study
    display = read_display(study, {"measures": "all"})
    parts: list[str | Table] = [f"{study.title}: {scope(results)}", ""]
    parts += [" ".join(overview(found, display.units)), ""]
    tables = (each for group in groups(results) for each in score_tables(group, display))
    for title, columns, rows in tables:
        cells = [[_cell_text(each) for each in row.cells] for row in rows]
        headings = [column.scale.titled(column.name) for column in columns]
        # A tag has a line of its own, so that it is never split.
        names = (f"{row.option.tag}\n{row.option.name}".strip() for row in rows)
        body = ([name, *texts] for name, texts in zip(names, cells, strict=True))
        parts += [title] if title else []
        parts.append(table([study.option_noun.capitalize(), *headings], body, numbers_from=1))
    parts += [
        "± is one Monte Carlo standard error.",
        diagnostics(results),
        *caveats(comparison),
        versions(study),
    ]
    if comparison.custom:
        parts += ["", compact_toml({"custom": comparison.settings()["custom"]})]
    return as_text(*parts)


def print_study(study: Study) -> None:
    factors = (
        [
            factor.id,
            ", ".join([*factor.levels, *(own_ids() if factor.takes_stocks else [])])
            + (", or {:g} to {:g}".format(*factor.bounds) if factor.bounds else ""),
            ", ".join(factor.default),
            factor.help,
        ]
        for factor in study.factors
    )
    splits = (
        [split.id, ", ".join(split.levels), split.help]
        for split in study.columns[len(study.factors) :]
    )
    options = ([o.id, o.label, f"{o.definition.describe()}. {o.note}"] for o in study.options)
    metrics = (
        [m.id, m.name, m.unit, m.better or "", m.statistic, m.definition] for m in study.metrics
    )
    families = [[family.id, family.name, family.help] for family in study.families]
    text = as_text(
        f"{study.id}: {study.title}. {study.question}",
        f"After {study.source}.",
        table(["Factor", "Levels", "Default", "Meaning"], factors),
        table(["Also for --by", "Levels", "Meaning"], splits),
        table(["Option", "Name", "Definition"], options),
        table(["Metric", "Name", "Unit", "Better", "Statistic", "Definition"], metrics),
        table(["Family to search", "Name", "Meaning"], families) if families else "",
    )
    print(text)


def print_validation(study: Study, rows: Sequence[PublishedScore]) -> None:
    parts: list[str | Table] = [f"{study.title}, beside {study.published_in or study.source}", ""]
    for source, its_rows in by_source(rows).items():
        options = [o.id for o in study.options if any(o.id in row.published for row in its_rows)]
        body = (_validation_row(row, options) for row in its_rows)
        parts += [f"{source}. Each cell has the published value, this product's, and its error."]
        ranks = ["Rank"] if study.ranks_published else []
        parts += [table(["Case", "Metric", *options, *ranks], body, numbers_from=2)]
        parts += [*agreement_lines(its_rows), ""]
    print(as_text(*parts, *study.disagreements))


def _validation_row(row: PublishedScore, options: Sequence[str]) -> list[str]:
    scale = scale_of(row.metric.unit)
    cells = [
        "{}\n{}\n±{}".format(*cells_of(row, each)) if each in row.published else ""
        for each in options
    ]
    ranks = [rank_text(row)] if row.ranked else []
    return ["\n".join(row.levels.values()), f"{row.metric.id}\n{scale.label}", *cells, *ranks]
