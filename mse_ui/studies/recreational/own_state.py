"""An angler's question: what one state's bag, size and season do, in that state or in all."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple
from urllib.parse import urlencode

from mse_core import Comparison, Results, checks
from mse_core.analysis.groups import groups
from mse_core.recreational.adjustments import higher_minimum, lengthened, more_fish
from mse_core.recreational.inputs import STATES
from mse_core.recreational.regulations import Seasons, StateRules
from mse_core.recreational.seasons import date_text
from mse_core.studies.recreational.options import LATEST_RULES, OPTIONS, Regulations, regulations_of
from mse_core.studies.recreational.start import FROM_TODAY
from mse_ui.text.sentences import listed
from mse_ui.views.changes import HIGH_RISK

OWN = "own1"
TODAY = regulations_of(next(each for each in OPTIONS if each.id == LATEST_RULES))
FUTURES = 100  # one block, so that a whole room can step at once


class Lever(NamedTuple):
    name: str
    less: str
    more: str
    most: int  # steps either way


LEVERS = {
    "bag": Lever("Bag limit", "One fewer fish", "One more fish", 6),
    "size": Lever("Minimum size", "Half an inch smaller", "Half an inch larger", 10),
    "season": Lever("Season", "A week shorter at each end", "A week longer at each end", 12),
}


class Question(NamedTuple):
    state: str
    everywhere: bool = False
    bag: int = 0  # in steps from today's
    size: int = 0
    season: int = 0

    @classmethod
    def read(cls, given: Mapping[str, str]) -> "Question":
        steps = [
            checks.whole_number(k, given.get(k), 0, -v.most, v.most) for k, v in LEVERS.items()
        ]
        where = checks.choice("where", given.get("where", "state"), ("state", "all"))
        return cls(checks.choice("state", given.get("state"), STATES), where == "all", *steps)

    @property
    def search(self) -> str:
        steps = {key: getattr(self, key) for key in LEVERS if getattr(self, key)}
        return "?" + urlencode(
            {"state": self.state, **steps} | ({"where": "all"} if self.everywhere else {})
        )

    def _changed(self, seasons: Seasons) -> Seasons:
        return lengthened(
            higher_minimum(self.size / 2)(more_fish(self.bag)(seasons)), 7 * self.season
        )

    @property
    def regulations(self) -> Regulations:
        coast = (
            replace(rules, seasons=self._changed(rules.seasons))
            if self.everywhere or state == self.state
            else rules
            for state, rules in TODAY.by_state.items()
        )
        return replace(TODAY, coast=tuple(coast))

    @property
    def is_changed(self) -> bool:
        return self.regulations != TODAY

    def stepped(self, lever: str, by: int) -> "Question | None":
        """Return the question one step on, unless that would change nothing in this state."""
        steps = getattr(self, lever) + by
        moved = self._replace(**{lever: steps})
        same = moved.regulations.by_state[self.state] == self.regulations.by_state[self.state]
        return None if abs(steps) > LEVERS[lever].most or (same and by * steps > 0) else moved

    @property
    def comparison(self) -> Comparison:
        custom = (
            {OWN: {"name": "Your rules", **self.regulations.settings()}} if self.is_changed else {}
        )
        return Comparison(
            "recreational",
            factors=FROM_TODAY,
            options=[LATEST_RULES, *custom],
            custom=custom,
            baseline=LATEST_RULES,
            replicates=FUTURES,
        )


def in_words(rules: StateRules) -> list[str]:
    """Return a sentence for each season."""
    found = []
    for season in rules.seasons:
        (bag, shortest, _), dates = (
            season.limits[0],
            f"{date_text(season.opens)} to {date_text(season.closes)}",
        )
        keep = (
            f"keep up to {bag} fish a day, {shortest:g} inches or longer"
            if bag
            else "release every fish"
        )
        found.append(f"{dates}: {keep}.")
    return found or ["Closed all year."]


def lever_values(rules: StateRules) -> dict[str, str]:
    limits = [season.limits[0] for season in rules.seasons]
    if not limits:
        return dict.fromkeys(LEVERS, "closed")
    return {
        "bag": listed(dict.fromkeys(str(each.bag) for each in limits)) + " fish",
        "size": listed(dict.fromkeys(f"{each.shortest:g}" for each in limits)) + " inches",
        "season": f"{date_text(rules.seasons[0].opens)} to {date_text(rules.seasons[-1].closes)}",
    }


class Outcome(NamedTuple):
    name: str
    value: str
    today: str
    verdict: str  # "better", "worse", or "" if there is no clear difference
    change: str
    is_high: bool


# Each with its name, whether it is the state's own, and how its value is written.
SHOWN = {
    "fish_kept_short": ("Fish kept a year in {state}", True, "{thousands}"),
    "p_keep_one_short": ("Trips that keep a fish in {state}", True, "{share} in 100"),
    "p_over_abc_short": (
        "Chance that the coast goes over its catch limit",
        False,
        "{share} in 100",
    ),
    "overfishing_chance_short": ("Chance of fishing the stock too hard", False, "{share} in 100"),
    "overfishing_chance": ("The same chance in the long run", False, "{share} in 100"),
}


def outcomes(question: Question, results: Results) -> list[Outcome]:
    [whole], (today, *own) = groups(results), results.comparison.options
    option, found = own[0] if own else today, []
    for metric_id, (name, is_local, form) in SHOWN.items():
        group, metric = (
            whole.part(question.state) if is_local else whole,
            results.comparison.study.metric(metric_id),
        )
        values = [group.estimates(metric)[each.id].value for each in (option, today)]
        now, before = (
            form.format(share=f"{100 * v:.0f}", thousands=f"{float(f'{v:.3g}'):,.0f}")
            for v in values
        )
        sign = group.estimates(metric, today)[option.id].sign * (now != before)
        verdict = {1: "better", -1: "worse", 0: ""}[sign * metric.direction]
        change = {1: "up from", -1: "down from", 0: "about the same as"}[sign]
        is_high = not is_local and values[0] > HIGH_RISK
        name = name.format(state=STATES[question.state])
        found.append(
            Outcome(
                name,
                now,
                before,
                "" if is_high and verdict == "better" else verdict,
                change,
                is_high,
            )
        )
    return found
