"""How a search's winners fare on futures that played no part in choosing them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mse_core.analysis.bootstrap import bootstrap, scores_of
from mse_core.analysis.estimates import FEWEST_FOR_INTERVAL, Z_95, Estimate, Values
from mse_core.analysis.groups import Group, groups
from mse_core.analysis.score_limits import Limit
from mse_core.analysis.search.question import Question
from mse_core.analysis.search.winners import Winners
from mse_core.studies.declarations import Metric, Option
from mse_core.studies.results import Results


@dataclass(frozen=True)
class Verdict:
    winners: Winners
    results: Results  # of `winners.comparison`

    @property
    def question(self) -> Question:
        return self.winners.question

    @property
    def options(self) -> tuple[Option, ...]:
        return self.results.comparison.options

    @cached_property
    def cases(self) -> list[Group]:
        return groups(self.results)

    @cached_property
    def found(self) -> list[Option]:
        return [
            next(option for option in self.options if option.definition == definition)
            for definition in self.winners.definitions
        ]

    @property
    def pick(self) -> Option:
        """The boldest contender that meets the limits, or else the safest. The aim has no say."""
        contenders = self.found[: self.winners.contenders]
        return next((each for each in contenders if not self.broken(each)), contenders[-1])

    def average(self, metric: Metric, against: Option | None = None) -> dict[str, Estimate]:
        """Over the cases. With `against`, the gap between two scores, and its paired error."""
        if len(self.cases) == 1 and against is None:
            return self.cases[0].estimates(metric)
        values: Values = scores_of(self.cases, metric).mean(axis=0)
        draws = bootstrap(self.cases, metric).mean(axis=1)
        if against:
            index = self.options.index(against)
            values, draws = values - values[index], draws - draws[:, [index]]
        enough, nan = self.results.replicates >= FEWEST_FOR_INTERVAL, float("nan")
        errors = draws.std(axis=0) if enough else np.full(len(values), nan)
        count = self.results.replicates * len(self.results.comparison.scenarios)
        return {
            option.id: Estimate._make([value, se, *[nan] * 6, count, value - reach, value + reach])
            for option, (value, se, reach) in zip(
                self.options, np.c_[values, errors, Z_95 * errors].tolist(), strict=True
            )
        }

    def worst(self, limit: Limit) -> dict[str, Estimate]:
        """Each option's score in the case that is hardest for it."""
        signed = np.nan_to_num(limit.sign * scores_of(self.cases, limit.metric), nan=-np.inf)
        return {
            option.id: self.cases[case].estimates(limit.metric)[option.id]
            for option, case in zip(self.options, signed.argmax(axis=0), strict=True)
        }

    def broken(self, option: Option) -> list[Limit]:
        limits = self.question.limits
        return [each for each in limits if each.excess(self.worst(each)[option.id].value) > 0]

    @cached_property
    def rival(self) -> Option | None:
        """The best that meets the limits, of the options that the search did not find."""
        aim, scores = self.question.aim, self.average(self.question.aim)
        others = (o for o in self.options if o not in self.found and not self.broken(o))
        return max(others, key=lambda o: aim.direction * scores[o.id].value, default=None)
