"""Running a comparison, with its progress on standard error."""

import logging
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import Progress as Bar

from mse_core import Comparison, Progress, Results, run
from mse_core.runs.runner import worker_count

SECONDS_BETWEEN_LINES = 5


class _SayOnce(logging.Handler):
    def __init__(self, console: Console) -> None:
        super().__init__()
        self.console, self.said = console, set[str]()

    def emit(self, record: logging.LogRecord) -> None:
        if (text := record.getMessage()) not in self.said:
            self.said.add(text)
            self.console.print(text, highlight=False, soft_wrap=True)


@contextmanager
def progress_bar() -> Iterator[Callable[[Progress], None]]:
    console, last_line = Console(stderr=True), time.monotonic()
    with Bar(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Preparing the model", total=None)

        def show(progress: Progress) -> None:
            nonlocal last_line
            bar.update(task, description="Simulating", total=1, completed=progress.share)
            if not console.is_terminal and time.monotonic() - last_line > SECONDS_BETWEEN_LINES:
                print(
                    f"{progress.share:.0%} done, {progress.seconds_left:.0f} s left",
                    file=sys.stderr,
                )
                last_line = time.monotonic()

        handler, compiler = _SayOnce(bar.console), logging.getLogger("mse_core.kernels")
        compiler.setLevel(logging.INFO)
        compiler.addHandler(handler)
        try:
            yield show
        finally:
            compiler.removeHandler(handler)


def run_with_progress(
    comparison: Comparison,
    workers: str | None = None,
    scheduler: str | None = None,
    use_cache: bool = True,
) -> Results:
    with progress_bar() as show:
        return run(
            comparison,
            workers=worker_count(workers),
            scheduler=scheduler,
            use_cache=use_cache,
            on_progress=show,
        )
