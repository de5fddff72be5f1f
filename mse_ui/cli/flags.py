"""The flags that several commands share, and the comparison that they describe."""

import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

import typer

from mse_core import STUDIES, InputError
from mse_core.errors import one_of
from mse_core.stocks.fields import SETTABLE
from mse_core.studies.comparison_file import read_bytes, read_settings
from mse_ui.formats.embedded import BRIEFING_ENDINGS, LARGEST_BRIEFING, settings_in


def flag(*names: str, metavar: str, help: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help, show_default=False)


# Numbers arrive as text, so that the product's own checks can say what is allowed.
Source = Annotated[str, typer.Argument(metavar="STUDY|FILE.toml")]
OneStudy = Annotated[str | None, typer.Argument(metavar="[STUDY]", help="Every study if left out.")]
Levels = Annotated[
    list[str] | None,
    flag("--set", metavar="FACTOR=LEVEL[,LEVEL...]", help="Repeatable; a level may be all."),
]
Assume = Annotated[
    list[str] | None,
    flag("--assume", metavar="KEY=VALUE", help="In place of the stock's own value; repeatable."),
]
Options = Annotated[str | None, flag(metavar="ID,ID...", help="All by default.")]
By = Annotated[str | None, flag(metavar="COLUMN,COLUMN...", help="Group by these; pool the rest.")]
Replicates = Annotated[str | None, flag(metavar="N", help="Futures in each scenario.")]
Seed = Annotated[str | None, flag(metavar="N", help="1 by default.")]
Scheduler = Annotated[str | None, flag(metavar="ADDRESS", help="Simulate on this Dask cluster.")]
Workers = Annotated[str | None, flag(metavar="N", help="Threads; one a core by default.")]
Baseline = Annotated[str | None, flag(metavar="ID", help="For differences.")]
NoCache = Annotated[bool, typer.Option("--no-cache", help="Ignore cached and precomputed results.")]
Format = Annotated[
    str | None,
    flag("--format", metavar="table|csv|json", help="A table, or as --output's name ends."),
]
OutputFile = Annotated[Path | None, flag("--output", metavar="FILE", help="Write here.")]


def settings_of(
    source: str,
    levels: Sequence[str] | None = None,
    assume: Sequence[str] | None = None,
    **flags: str | None,
) -> dict[str, Any]:
    """A study's defaults or a file's settings, with the flags given in their place."""
    if source in STUDIES:
        settings: dict[str, Any] = {"study": source}
    elif source.lower().endswith(BRIEFING_ENDINGS):
        settings = settings_in(read_bytes(Path(source), LARGEST_BRIEFING), Path(source).name)
    elif source.lower().endswith(".toml") or os.path.exists(source):
        settings = read_settings(Path(source))
    else:
        raise InputError("study", source, f"{one_of(STUDIES)}, or a .toml comparison file")
    for key, text in flags.items():
        if text is not None:
            settings[key] = _split(text) if key in ("options", "by") else text
    if levels and isinstance(factors := settings.setdefault("factors", {}), dict):
        factors |= _factor_levels(levels)
    if assume and isinstance(assumed := settings.setdefault("assume", {}), dict):
        assumed |= assignments_of("--assume", assume)
    return settings


def assignments_of(field: str, assignments: Sequence[str] | None) -> dict[str, Any]:
    """Return a stock's settings, by key."""
    settings: dict[str, Any] = {}
    for assignment in assignments or []:
        key, equals, text = (part.strip() for part in assignment.partition("="))
        if not equals:
            raise InputError(field, assignment, "KEY=VALUE, such as ofl_cv=0.6")
        settings[key] = text
        if key in SETTABLE and SETTABLE[key].kind != "text":
            with suppress(ValueError):  # the field's own check says what is allowed
                settings[key] = float(text)
    return settings


def _split(text: str) -> list[str]:
    return [part.strip() for part in text.split(",") if part.strip()]


def _factor_levels(assignments: Sequence[str]) -> dict[str, list[str]]:
    factors: dict[str, list[str]] = {}
    for assignment in assignments:
        factor, equals, levels = assignment.partition("=")
        if not equals:
            raise InputError("--set", assignment, "FACTOR=LEVEL, such as stock=scup")
        factors.setdefault(factor.strip(), []).extend(_split(levels))
    return factors
