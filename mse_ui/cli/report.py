"""`mse report`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from mse_core import InputError, Results
from mse_core.runs.runner import worker_count
from mse_ui.cli import output
from mse_ui.cli.flags import Assume, Scheduler, Source, Workers, assignments_of, flag, settings_of
from mse_ui.cli.progress import progress_bar, run_with_progress

if TYPE_CHECKING:
    from mse_ui.address import Address

ENDINGS = (".docx", ".html", ".xlsx")


def report(
    source: Source,
    path: Annotated[Path, flag("--output", metavar="NAME.docx|.html|.xlsx", help="Write here.")],
    assume: Assume = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Write a briefing of a file's pinned views or its comparison, or a workbook of its scores."""
    if (ending := path.suffix.lower()) not in ENDINGS:
        raise InputError("output", str(path), f"a name that ends in {', '.join(ENDINGS)}")
    output.check_writable(path, Path(source))
    from mse_ui.address.saved import saved_address
    from mse_ui.briefing.sections import sections_of

    def results_of(address: "Address") -> Results:
        if not address.view.simulated:
            return Results(address.comparison, {})
        if work := address.view.work:
            with progress_bar() as show:
                running = {"workers": worker_count(workers), "scheduler": scheduler}
                work.do(address.comparison, address.display, on_progress=show, **running)
        for comparison in address.also_compared:
            run_with_progress(comparison, workers, scheduler)
        return run_with_progress(address.compared, workers, scheduler)

    address = saved_address(settings_of(source, None, assume), assignments_of("--assume", assume))
    if ending == ".xlsx":
        from mse_ui.briefing.workbook import scores_workbook

        results = run_with_progress(address.comparison, workers, scheduler)
        return output.save(path, scores_workbook(address, results))

    from mse_ui.briefing.document import as_file, briefing_html
    from mse_ui.briefing.images import images_of

    sections = sections_of(address, results_of)
    images = images_of([figure for section in sections for figure in section.figures])
    markup = briefing_html(address, sections, images)
    return output.save(path, as_file(markup, ending[1:]))
