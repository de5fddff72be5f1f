"""Running a search, keeping what it found, and setting that beside the options compared."""

import json
from collections.abc import Callable
from itertools import count
from typing import NamedTuple

from mse_core.analysis.search.budget import work
from mse_core.analysis.search.question import Question
from mse_core.analysis.search.trials import Trials
from mse_core.runs.cache import load, store
from mse_core.runs.runner import Progress, run
from mse_core.studies.comparison import MOST_OPTIONS, Comparison
from mse_core.studies.declarations import Definition


class Winners(NamedTuple):
    question: Question
    definitions: list[Definition]
    contenders: int  # this many come first, boldest first; the rest trace the frontier
    tried: int
    unreached: list[str]  # metrics whose target could not be reached

    @property
    def comparison(self) -> Comparison:
        """The options compared, as many as leave room, and any winner that is not among them."""
        asked = self.question.comparison
        kept = asked.options[: MOST_OPTIONS - len(self.definitions)]
        custom = asked.settings()["custom"]
        if len(custom) + len(self.definitions) > MOST_OPTIONS:
            custom = {option.id: custom[option.id] for option in kept if option.id in custom}
        taken = {text for option in asked.known_options for text in (option.id, option.name)}
        numbers = (n for n in count(1) if not {f"found{n}", f"Found {n}"} & taken)
        new = (each for each in self.definitions if each not in [o.definition for o in kept])
        found = {
            f"found{number}": {"name": f"Found {number}", **each.settings()}
            for each, number in zip(new, numbers, strict=False)
        }
        return asked.changed(
            custom=custom | found,
            options=[*(option.id for option in kept), *found],
            baseline=asked.baseline.id if asked.baseline in kept else None,
            by=self.question.cases,
        )


def known_winners(question: Question) -> Winners | None:
    stored = load(f"search:{question.key}")
    if stored is None:
        return None
    settings, *counts = json.loads(stored)
    parse = question.comparison.study.definition_type.parse
    return Winners(question, [parse(each, "search") for each in settings], *counts)


def find_winners(
    question: Question,
    workers: int | None = None,
    scheduler: str | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Winners:
    """Search, unless that is done already, and score the winners on the comparison's own seed."""
    # SciPy's optimisers are slow to import, and a page that only shows winners needs none.
    from mse_core.analysis.search.best import find_best
    from mse_core.analysis.search.tuning import tune

    trials = Trials(question, work(question), workers, scheduler, on_progress)
    if (winners := known_winners(question)) is None:
        if question.targets:
            definition, unreached = tune(trials)
            winners = Winners(question, [definition], 1, trials.count, unreached)
        else:
            contenders, others = find_best(trials)
            winners = Winners(question, contenders + others, len(contenders), trials.count, [])
        kept = [[each.settings() for each in winners.definitions], *winners[2:]]
        store(f"search:{question.key}", json.dumps(kept).encode())
    step = len(winners.definitions) * question.comparison.replicates
    run(
        winners.comparison,
        workers=workers,
        scheduler=scheduler,
        on_progress=lambda progress: trials.report(step, progress.share),
    )
    return winners
