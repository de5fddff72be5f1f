"""The commands and their flags. Each imports what it needs when it runs, to start quickly."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from mse_core import STUDIES, Comparison, InputError, ProductError, __version__
from mse_core.errors import one_of
from mse_core.studies.catalogue import find_study
from mse_core.studies.comparison import whole_number
from mse_core.studies.comparison_file import read_settings
from mse_core.studies.declarations import Study
from mse_ui.cli import output, printing
from mse_ui.cli.progress import run_with_progress

BAD_INPUT, FAILURE, INTERRUPTED = 2, 1, 130
DEFAULT_HOST, DEFAULT_PORT = "127.0.0.1", 8050

cli = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)


def flag(*names: str, metavar: str, help: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help, show_default=False)


# Numbers arrive as text, so that the product's own checks can say what is allowed.
OneStudy = Annotated[str | None, typer.Argument(metavar="[STUDY]", help="Every study if left out.")]
Scheduler = Annotated[str | None, flag(metavar="ADDRESS", help="Simulate on this Dask cluster.")]
Workers = Annotated[str | None, flag(metavar="N", help="Threads; one a core by default.")]


@cli.callback(invoke_without_command=True)
def options_of_all(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Compare fishery catch rules on simulated futures."""
    if version:
        print(f"MSE Explorer {__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        print(context.get_help())


@cli.command()
def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = DEFAULT_HOST,
    port: Annotated[str | None, flag(metavar="N", help=f"{DEFAULT_PORT} by default.")] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Open no browser.")] = False,
    scheduler: Scheduler = None,
) -> None:
    """Serve the dashboard."""
    number = whole_number("port", port, DEFAULT_PORT, 0, 65535)
    from mse_ui.web.server import serve

    serve(host, number, open_browser=not no_browser, scheduler=scheduler)


@cli.command()
def studies(study: OneStudy = None) -> None:
    """List factors, options and metrics, with their ids."""
    for each in _studies(study):
        printing.print_study(each)


@cli.command()
def compare(
    source: Annotated[str, typer.Argument(metavar="STUDY|FILE.toml")],
    levels: Annotated[
        list[str] | None,
        flag("--set", metavar="FACTOR=LEVEL[,LEVEL...]", help="Repeatable; a level may be all."),
    ] = None,
    options: Annotated[str | None, flag(metavar="ID,ID...", help="All by default.")] = None,
    by: Annotated[
        str | None, flag(metavar="COLUMN,COLUMN...", help="Group by these; pool the rest.")
    ] = None,
    baseline: Annotated[str | None, flag(metavar="ID", help="For differences.")] = None,
    replicates: Annotated[str | None, flag(metavar="N", help="Futures in each scenario.")] = None,
    seed: Annotated[str | None, flag(metavar="N", help="1 by default.")] = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    no_cache: Annotated[
        bool, typer.Option("--no-cache", help="Ignore cached and precomputed results.")
    ] = False,
    form: Annotated[
        str | None,
        flag("--format", metavar="table|csv|json", help="A table, or as --output's name ends."),
    ] = None,
    path: Annotated[Path | None, flag("--output", metavar="FILE", help="Write here.")] = None,
) -> None:
    """Run a comparison and print its scores. Flags override a file's settings."""
    settings = _settings_of(source)
    flags = {
        "options": _split(options),
        "by": _split(by),
        "baseline": baseline,
        "replicates": replicates,
        "seed": seed,
    }
    settings |= {key: value for key, value in flags.items() if value is not None}
    if levels and isinstance(factors := settings.setdefault("factors", {}), dict):
        factors |= _factor_levels(levels)
    comparison, form = Comparison.from_settings(settings), output.choose_format(form, path)
    if path:
        output.check_writable(path, Path(source))
    results = run_with_progress(comparison, workers, scheduler, use_cache=not no_cache)
    output.write(results, form, path)


@cli.command()
def precompute(
    study: OneStudy = None,
    check: Annotated[
        bool, typer.Option("--check", help="Only check that the model still gives them.")
    ] = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Simulate the results that ship with the product."""
    from mse_core.runs import precompute as shipped

    for each in _studies(study):
        if not check:
            folder = shipped.precompute(
                each, lambda chosen: run_with_progress(chosen, workers, scheduler, use_cache=False)
            )
            print(f"{each.id}: written to {folder}")
        elif problems := shipped.check_precomputed(each):
            raise ProductError(f"{each.id}: {'; '.join(problems)}. Run mse precompute {each.id}.")
        else:
            print(f"{each.id}: the precomputed results match the model")


@cli.command()
def validate(study: OneStudy = None) -> None:
    """Set this product's results beside the published tables."""
    from mse_core.analysis.validation import beside_published

    for each in _studies(study):
        printing.print_validation(each, beside_published(each, run_with_progress))


def _studies(study_id: str | None) -> list[Study]:
    return list(STUDIES.values()) if study_id is None else [find_study(study_id)]


def _split(text: str | None) -> list[str] | None:
    return None if text is None else [part.strip() for part in text.split(",") if part.strip()]


def _settings_of(source: str) -> dict[str, Any]:
    if source in STUDIES:
        return {"study": source}
    if source.lower().endswith(".toml") or os.path.exists(source):
        return read_settings(Path(source))
    raise InputError("study", source, f"{one_of(STUDIES)}, or a .toml comparison file")


def _factor_levels(assignments: Sequence[str]) -> dict[str, list[str]]:
    factors: dict[str, list[str]] = {}
    for assignment in assignments:
        factor, equals, levels = assignment.partition("=")
        if not equals:
            raise InputError("--set", assignment, "FACTOR=LEVEL, such as stock=scup")
        factors.setdefault(factor.strip(), []).extend(_split(levels) or [])
    return factors


def run_command(arguments: Sequence[str]) -> int:
    """Returns the exit status."""
    try:
        return int(cli(arguments, prog_name="mse", standalone_mode=False) or 0)
    except typer.TyperException as error:
        message = " ".join(error.format_message().split()).rstrip(".")
        command = getattr(getattr(error, "ctx", None), "command_path", "mse")
        print(f"mse: {message}. See {command} --help for what is allowed.", file=sys.stderr)
        return BAD_INPUT
    except ProductError as error:
        print(f"mse: {error}", file=sys.stderr)
        return BAD_INPUT if isinstance(error, InputError) else FAILURE
    except (typer.Abort, KeyboardInterrupt):
        return INTERRUPTED


def main() -> None:
    # A redirected stream on Windows would otherwise take a code page that lacks some characters.
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="utf-8", errors="backslashreplace")  # type: ignore[union-attr]
    sys.exit(run_command(sys.argv[1:]))
