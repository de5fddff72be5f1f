"""An angler's question: changes to one state's bag, size and season, in that state or in all."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import urlencode

from mse_core import Comparison, checks
from mse_core.recreational import adjustments
from mse_core.recreational.inputs import COAST, STATES
from mse_core.recreational.regulations import Seasons, StateRules
from mse_core.recreational.seasons import BagLimit, date_text
from mse_core.studies.recreational.options import LATEST_RULES, OPTIONS, Regulations, regulations_of
from mse_core.studies.recreational.start_factor import FROM_TODAY
from mse_ui.text.sentences import listed
from mse_ui.views.display import from_json

OWN = "own1"
TODAY = regulations_of(next(each for each in OPTIONS if each.id == LATEST_RULES))
LARGEST_MAXIMUM = 25  # inches; each step of that lever comes down one from here
MOST_DAYS = 366


class Lever(NamedTuple):
    name: str
    less: str
    more: str
    lowest: int
    highest: int
    step: int = 1  # what a press of "more" adds
    is_folded: bool = False


LEVERS = {
    "bag": Lever("Bag limit", "One fewer fish", "One more fish", -6, 6),
    "size": Lever("Minimum size", "Half an inch smaller", "Half an inch larger", -10, 10),
    "season": Lever("Season", "A week shorter at each end", "A week longer at each end", -12, 12),
    "opens": Lever(
        "Opens", "Open a week earlier", "Open a week later", -MOST_DAYS, MOST_DAYS, 7, True
    ),
    "closes": Lever(
        "Closes", "Close a week earlier", "Close a week later", -MOST_DAYS, MOST_DAYS, 7, True
    ),
    "slot": Lever("One smaller fish", "A wider slot", "A narrower slot", 0, 8, -1, True),
    "most": Lever("Maximum size", "A lower maximum", "A higher maximum", 0, 7, -1, True),
}


class AnglerChoice(NamedTuple):
    state: str
    everywhere: bool = False
    bag: int = 0  # fish more than today
    size: int = 0  # half inches more
    season: int = 0  # weeks more at each end
    opens: int = 0  # days later
    closes: int = 0
    slot: int = 0  # half inches under the minimum, for one fish
    most: int = 0  # inches under `LARGEST_MAXIMUM`; at 0 there is no maximum
    assume: str = ""  # the stock's changed assumptions, as JSON

    @classmethod
    def read(cls, given: Mapping[str, str]) -> "AnglerChoice":
        steps = {
            key: checks.whole_number(key, given.get(key), 0, lever.lowest, lever.highest)
            for key, lever in LEVERS.items()
        }
        where = checks.choice("where", given.get("where", "state"), ("state", "all"))
        state = checks.choice("state", given.get("state"), STATES)
        return cls(state, where == "all", assume=given.get("assume", ""), **steps)

    @property
    def search(self) -> str:
        steps = {key: value for key in (*LEVERS, "assume") if (value := getattr(self, key))}
        where = {"where": "all"} if self.everywhere else {}
        return "?" + urlencode({"state": self.state, **steps, **where})

    @property
    def area(self) -> str:
        return COAST if self.everywhere else self.state

    @property
    def unchanged(self) -> "AnglerChoice":
        return AnglerChoice(self.state, self.everywhere, assume=self.assume)

    def changed(self, seasons: Seasons) -> Seasons:
        seasons = adjustments.higher_minimum(self.size / 2)(
            adjustments.more_fish(self.bag)(seasons)
        )
        seasons = adjustments.one_smaller_fish(self.slot / 2)(seasons)
        if self.most:
            seasons = adjustments.longest_of(LARGEST_MAXIMUM - self.most)(seasons)
        days = 7 * self.season
        return adjustments.ends_moved(seasons, self.opens - days, self.closes + days)

    @property
    def regulations(self) -> Regulations:
        return _regulations(self)

    @property
    def rules(self) -> StateRules:
        today = TODAY.by_state[self.state]
        return replace(today, seasons=self.changed(today.seasons))

    @property
    def is_changed(self) -> bool:
        return self.regulations != TODAY

    def stepped(self, key: str, presses: int) -> "AnglerChoice | None":
        """Return the question one step on, unless that would change nothing in this state."""
        lever, by = LEVERS[key], presses * LEVERS[key].step
        moved = self._replace(**{key: (steps := getattr(self, key) + by)})
        is_idle = moved.rules == self.rules and by * steps > 0
        return None if is_idle or not lever.lowest <= steps <= lever.highest else moved

    def comparison(self, name: str = "Your rules") -> Comparison:
        """It has the study's usual futures, so that the full page and `mse` agree with a phone."""
        custom = {OWN: {"name": name, **self.regulations.settings()}} if self.is_changed else {}
        return Comparison(
            "recreational",
            factors=FROM_TODAY,
            options=[LATEST_RULES, *custom],
            custom=custom,
            baseline=LATEST_RULES,
            assume=from_json("assume", self.assume) if self.assume else None,
        )


@lru_cache(maxsize=512)
def _regulations(choice: AnglerChoice) -> Regulations:
    coast = (
        replace(rules, seasons=choice.changed(rules.seasons))
        if choice.everywhere or state == choice.state
        else rules
        for state, rules in TODAY.by_state.items()
    )
    return replace(TODAY, coast=tuple(coast))


def _keep(limit: BagLimit) -> str:
    if limit.longest < float("inf"):
        return f"{limit.bag} fish from {limit.shortest:g} to under {limit.longest:g} inches"
    return f"{limit.bag} fish a day, {limit.shortest:g} inches or longer"


def in_words(rules: StateRules) -> list[str]:
    """Return a sentence for each season."""
    found = []
    for season in rules.seasons:
        bags = [_keep(limit) for limit in season.limits if limit.bag]
        keep = f"keep up to {' and '.join(bags)}" if bags else "release every fish"
        found.append(f"{date_text(season.opens)} to {date_text(season.closes)}: {keep}.")
    return found or ["Closed all year."]


def lever_values(question: AnglerChoice) -> dict[str, str]:
    seasons, plain = question.rules.seasons, question._replace(slot=0).rules.seasons
    if not seasons:
        return dict.fromkeys(LEVERS, "closed")

    def each(texts: list[str], unit: str) -> str:
        return f"{listed(dict.fromkeys(texts))} {unit}"

    limits, opens, closes = [s.limits[0] for s in plain], seasons[0].opens, seasons[-1].closes
    smaller = each([f"{season.limits[0].shortest:g}" for season in seasons], "inches")
    longest = each([f"{limit.longest:g}" for limit in limits], "inches")
    return {
        "bag": each([str(limit.bag) for limit in limits], "fish"),
        "size": each([f"{limit.shortest:g}" for limit in limits], "inches"),
        "season": f"{date_text(opens)} to {date_text(closes)}",
        "opens": date_text(opens),
        "closes": date_text(closes),
        "slot": f"from {smaller}" if seasons != plain else "none",
        "most": f"under {longest}" if question.most else "none",
    }
