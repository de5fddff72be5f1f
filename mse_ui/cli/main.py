"""The commands and their flags. Each imports what it needs when it runs, to start quickly."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from mse_core import STUDIES, InputError, ProductError, __version__, checks
from mse_core.checks import whole_number
from mse_core.studies.catalogue import find_study
from mse_core.studies.comparison_file import comparison_of
from mse_core.studies.declarations import Study
from mse_ui.cli import output, printing
from mse_ui.cli.bluefin import bluefin_commands
from mse_ui.cli.flags import (
    Assume,
    Baseline,
    By,
    Format,
    Levels,
    NoCache,
    OneStudy,
    Options,
    OutputFile,
    Replicates,
    Scheduler,
    Seed,
    Source,
    Workers,
    flag,
    settings_of,
)
from mse_ui.cli.memo import memo
from mse_ui.cli.progress import run_with_progress
from mse_ui.cli.project import project
from mse_ui.cli.report import report
from mse_ui.cli.room import room
from mse_ui.cli.search import search
from mse_ui.cli.stock import stock_commands
from mse_ui.cli.stress import stress

BAD_INPUT = 2
FAILURE = 1
INTERRUPTED = 130
DEFAULT_HOST = "127.0.0.1"
DEFAULT_PORT = 8050

cli = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)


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
    access_code: Annotated[
        str | None, flag(metavar="CODE", help="Visitors must give this.")
    ] = None,
    read_only: Annotated[
        bool, typer.Option("--read-only", help="Allow no runs or new stocks.")
    ] = False,
    prefix: Annotated[str | None, flag(metavar="/PATH", help="Serve under this path.")] = None,
) -> None:
    """Serve the dashboard."""
    number = whole_number("port", port, DEFAULT_PORT, 0, 65535)
    from mse_ui.web import guards
    from mse_ui.web.server import serve

    if access_code is not None:
        access_code = checks.line("access code", access_code, shortest=4)
    chosen = {
        guards.ACCESS_CODE: access_code,
        guards.READ_ONLY: "1" * read_only,
        guards.PREFIX: prefix,
    }
    os.environ.update({name: value for name, value in chosen.items() if value})
    serve(host, number, open_browser=not no_browser, scheduler=scheduler)


@cli.command()
def studies(study: OneStudy = None) -> None:
    """List factors, options and metrics, with their ids."""
    for each in _studies(study):
        printing.print_study(each)


@cli.command()
def compare(
    source: Source,
    levels: Levels = None,
    assume: Assume = None,
    options: Options = None,
    by: By = None,
    baseline: Baseline = None,
    replicates: Replicates = None,
    seed: Seed = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    no_cache: NoCache = False,
    form: Format = None,
    path: OutputFile = None,
) -> None:
    """Run a comparison and print its scores. Flags override a file's settings."""
    settings = settings_of(
        source,
        levels,
        assume,
        options=options,
        by=by,
        baseline=baseline,
        replicates=replicates,
        seed=seed,
    )
    comparison, form = comparison_of(settings), output.choose_format(form, path)
    if path:
        output.check_writable(path, Path(source))
    results = run_with_progress(comparison, workers, scheduler, use_cache=not no_cache)
    output.write(results, form, path)


cli.command()(memo)
cli.command()(project)
cli.command()(stress)
cli.command()(search)
cli.command()(report)
cli.command()(room)
cli.add_typer(stock_commands, name="stock")
cli.add_typer(bluefin_commands, name="bluefin")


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


def run_command(arguments: Sequence[str]) -> int:
    """Returns the exit status."""
    try:
        status = int(cli(arguments, prog_name="mse", standalone_mode=False) or 0)
        sys.stdout.flush()  # so that a full disk is met here
        return status
    except typer.TyperException as error:
        message = " ".join(error.format_message().split()).rstrip(".")
        command = getattr(getattr(error, "ctx", None), "command_path", "mse")
        print(f"mse: {message}. See {command} --help for what is allowed.", file=sys.stderr)
        return BAD_INPUT
    except ProductError as error:
        print(f"mse: {error}", file=sys.stderr)
        return BAD_INPUT if isinstance(error, InputError) else FAILURE
    except KeyboardInterrupt:
        return INTERRUPTED
    except typer.Abort:  # which is how Typer passes on an EOFError
        print("mse: A file ended too soon, so it is probably damaged.", file=sys.stderr)
    except MemoryError:
        print("mse: Memory ran out. Ask for fewer futures, options or scenarios.", file=sys.stderr)
    except BrokenPipeError:  # the reader, such as head, has all that it wants
        pass
    except OSError as error:
        place = error.filename or "A file or the output"
        print(f"mse: {place} cannot be used: {error.strerror or error}.", file=sys.stderr)
    return FAILURE


def main() -> None:
    # A redirected stream on Windows would otherwise take a code page that lacks some characters.
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="utf-8", errors="backslashreplace")  # type: ignore[union-attr]
    status = run_command(sys.argv[1:])
    try:
        sys.stdout.flush()
    except OSError:  # it has been reported, and Python would try once more as it exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(status)
