"""Trying candidates. All meet the same futures, which are none of those they are reported on."""

import hashlib
import math
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from mse_core.analysis.estimates import Values
from mse_core.analysis.groups import groups
from mse_core.analysis.search.question import Question
from mse_core.runs.runner import Progress, run
from mse_core.studies.comparison import MOST_OPTIONS, Comparison
from mse_core.studies.declarations import Definition, Metric

PACK = 8  # futures are simulated this many at a time


class Trial(NamedTuple):
    position: Values
    definition: Definition
    scores: Values  # [metric, case], in the order of `Trials.metrics`
    errors: Values


def search_seed(comparison: Comparison) -> int:
    return int.from_bytes(hashlib.sha256(f"search {comparison.seed}".encode()).digest()[:6])


def rough_replicates(comparison: Comparison) -> int:
    """Three eighths as many, shared among up to three scenarios."""
    wanted = comparison.replicates * 3 / 8 / min(len(comparison.scenarios), 3)
    return min(PACK * math.ceil(wanted / PACK), comparison.replicates)


class Trials:
    """`work` is the replicates that each scenario is expected to need, for reporting progress."""

    def __init__(
        self,
        question: Question,
        work: int,
        workers: int | None,
        scheduler: str | None,
        on_progress: Callable[[Progress], None] | None,
    ) -> None:
        self.question, self.work, self.on_progress = question, work, on_progress
        self.workers, self.scheduler = workers, scheduler
        self.metrics: list[Metric] = [each.metric for each in question.targets] or [
            question.aim,
            *(each.metric for each in question.limits),
        ]
        self._known: dict[tuple[Definition, int], tuple[Values, Values]] = {}
        self._done, self._started = 0, time.monotonic()

    @property
    def count(self) -> int:
        return len({definition for definition, _ in self._known})

    def at(self, positions: Sequence[Values], replicates: int) -> list[Trial]:
        """One for each different option among them."""
        wanted = {self.question.definition_at(each.tolist()): each for each in positions}
        new = [each for each in wanted if (each, replicates) not in self._known]
        for first in range(0, len(new), MOST_OPTIONS):
            self._simulate(new[first : first + MOST_OPTIONS], replicates)
        return [Trial(at, each, *self._known[each, replicates]) for each, at in wanted.items()]

    def report(self, step: int, share: float) -> None:
        """`share` of a further `step` of the work is done."""
        done = min((self._done + step * share) / self.work, 0.99)
        if self.on_progress:
            left = (time.monotonic() - self._started) * (1 - done) / done
            self.on_progress(Progress(done, 0, left))

    def _simulate(self, definitions: Sequence[Definition], replicates: int) -> None:
        custom = {f"trial{index}": each.settings() for index, each in enumerate(definitions)}
        comparison = self.question.comparison.changed(
            custom=custom,
            options=list(custom),
            baseline=None,
            by=self.question.cases,
            replicates=replicates,
            seed=search_seed(self.question.comparison),
        )
        step = len(definitions) * replicates
        results = run(
            comparison,
            workers=self.workers,
            scheduler=self.scheduler,
            use_cache=False,
            on_progress=lambda progress: self.report(step, progress.share),
        )
        self._done += step
        cases = groups(results)
        for name, definition in zip(custom, definitions, strict=True):
            found = np.array([[c.estimates(m)[name][:2] for c in cases] for m in self.metrics])
            self._known[definition, replicates] = found[..., 0], np.nan_to_num(found[..., 1])
