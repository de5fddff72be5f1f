"""What an angler's rules do in the years whose limit is known, and what season pays for them."""

from bisect import bisect_left
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from mse_core import Comparison
from mse_core.analysis.estimates import estimate
from mse_core.recreational.inputs import ADVICE_INTERVAL, COAST, STATES, read_inputs
from mse_core.runs.shipped import shipped_records
from mse_core.runs.tasks import cell_key
from mse_core.studies.declarations import Records
from mse_core.studies.recreational.metrics import BY_STATE, SHORT_TERM
from mse_core.studies.recreational.options import regulations_of
from mse_core.studies.recreational.start_factor import first_year
from mse_ui.studies.recreational.own_state import MOST_DAYS, TODAY, AnglerChoice
from mse_ui.text.numbers import MINUS, WEIGHTS, span_text
from mse_ui.views.changes import HIGH_RISK, MATERIAL_POINTS, MATERIAL_SHARE

Figures = dict[tuple[str, str], float]  # by metric, without "_short", and by state or the coast
MODES = {"shore": "Shore", "private": "Private boat", "for_hire": "For-hire boat"}
FEWEST_SURVEYED = 10_000  # fish caught; the survey's smaller figures rest on a few interviews
MOST_DAYS_ADDED = 120
# The days by which each way of paying moves the opening and the closing, for each day of it.
WAYS = {"Move the opening": (1, 0), "Move the closing": (0, -1), "Move both ends": (1, -1)}


def _shipped(comparison: Comparison) -> Records | None:
    study, rules = comparison.study, comparison.options[-1].definition
    return shipped_records(study, cell_key(study, comparison.scenarios[0], rules, comparison.seed))


@lru_cache(maxsize=2048)
def needs_model(question: AnglerChoice) -> bool:
    return _shipped(question.comparison()) is None


@lru_cache(maxsize=2048)
def figures(question: AnglerChoice) -> Figures:
    """These are the full page's scores. The later years are left out, to be quick."""
    comparison = question.comparison()
    study, [scenario] = comparison.study, comparison.scenarios
    scores: Records | dict[str, np.ndarray] | None = _shipped(comparison)
    if scores is None:
        from mse_core.studies.recreational.simulation import first_scores, years_under

        rules, futures = regulations_of(comparison.options[-1]), range(comparison.replicates)
        scores = first_scores(
            scenario, years_under(study, scenario, rules, comparison.seed, futures)
        )
    found = {}
    for metric in SHORT_TERM:
        places = {COAST: scores[metric.id]}
        if metric.id in BY_STATE.metrics:
            places[question.state] = scores[BY_STATE.field(metric.id)][
                :, list(STATES).index(question.state)
            ]
        values = np.array(list(places.values()), np.float32).astype(float)[:, None]
        for place, each in zip(places, estimate(values, [""], metric.statistic), strict=True):
            found[metric.id.removesuffix("_short"), place] = each.value
    return found


def period(question: AnglerChoice) -> str:
    first = first_year(question.comparison().scenarios[0])
    return span_text(first, first + ADVICE_INTERVAL - 1)


class AnglerFigure(NamedTuple):
    name: str
    value: str
    remark: str
    verdict: str = ""  # "better", "worse", or "" if there is no difference to see
    is_high: bool = False


def million_pounds(tons: float) -> str:
    return f"{tons * WEIGHTS['mlb'].factor:.1f}"


def change_text(now: float, before: float) -> str:
    percent = round(100 * (now / before - 1)) if before else 0
    return f"{percent:+,}%".replace("-", MINUS) if percent else "No change"


def _count(number: float) -> str:
    return f"{float(f'{number:.2g}'):,.0f}"


def outcomes(question: AnglerChoice) -> tuple[list[AnglerFigure], list[AnglerFigure]]:
    """Return those of the first screen, and the rest."""
    now, before, state = figures(question), figures(question.unchanged), question.state

    def verdict(gain: int, least: float) -> str:
        """As in the tables, a small change has no colour. `gain` is in points or in percent."""
        return "" if abs(gain) < round(100 * least) else "better" if gain > 0 else "worse"

    def counted(name: str, metric: str, better: int) -> AnglerFigure:
        new, old = now[metric, state], before[metric, state]
        if not question.is_changed:
            return AnglerFigure(name, f"about {_count(new)}", "a year")
        rise = round(100 * (new / old - 1)) if old else 0
        return AnglerFigure(
            name,
            change_text(new, old),
            f"about {_count(new)}",
            verdict(rise * better, MATERIAL_SHARE[0]),
        )

    def chance(name: str, metric: str, place: str = COAST, better: int = -1) -> AnglerFigure:
        new, old = (round(100 * each[metric, place]) for each in (now, before))
        change = {1: f"up from {old}", -1: f"down from {old}", 0: "as today"}[np.sign(new - old)]
        is_high = better < 0 and new > 100 * HIGH_RISK
        shade = "" if is_high and new < old else verdict((new - old) * better, MATERIAL_POINTS[0])
        return AnglerFigure(name, f"{new} in 100", change * question.is_changed, shade, is_high)

    harvest, limit = now["harvest", COAST], now["harvest_limit", COAST]
    against = f"projected limit {million_pounds(limit)}"
    name = STATES[state]
    first = [
        counted(f"Fish kept in {name}", "fish_kept", 1),
        counted("Throwbacks", "fish_released", -1),
        counted("Trips", "trips", 1),
        AnglerFigure(
            "The coast's harvest",
            f"{million_pounds(harvest)} million lb",
            against,
            "",
            harvest > limit,
        ),
        chance("Chance of passing that limit", "p_over_limit"),
    ]
    keeping = f"Of all the year's fluke trips in {name}, closed season too, those that keep a fish"
    rest = [
        chance(keeping, "p_keep_one", state, 1),
        chance("Chance of fishing the stock too hard", "overfishing_chance"),
    ]
    return first, rest


def level_seasons(question: AnglerChoice) -> dict[str, AnglerChoice]:
    """Return, by the way of moving it, the longest season with no more harvest than today's."""
    from mse_core.recreational.past_years import harvest_in, next_stock
    from mse_core.studies.recreational.simulation import world_of

    world = world_of(question.comparison().scenarios[0])

    def harvest(tried: AnglerChoice) -> float:
        return harvest_in(world, tried.area, tried.regulations.coast, next_stock(world), True)

    def is_paid(way: tuple[int, int], days: int) -> bool:
        return harvest(moved(way, days)) <= level

    def moved(way: tuple[int, int], days: int) -> AnglerChoice:
        opens, closes = (
            min(max(now + each * days, -MOST_DAYS), MOST_DAYS)
            for now, each in zip((question.opens, question.closes), way, strict=True)
        )
        return question._replace(opens=opens, closes=closes)

    level, found = 1.0001 * harvest(question.unchanged), {}
    days_off = range(-MOST_DAYS_ADDED, MOST_DAYS)
    for name, way in WAYS.items():
        place = bisect_left(days_off, True, key=partial(is_paid, way))
        # At the first place, even the longest season leaves harvest short of its level.
        if 0 < place < len(days_off) and (paid := moved(way, days_off[place])).rules.seasons:
            found[name] = paid
    return {name: each for name, each in found.items() if each.regulations != TODAY}


def surveyed_modes(state: str) -> list[tuple[str, str, str]]:
    """Return each mode's name, fish kept, and share of its catch that was kept, in 2022."""
    rows = []
    for mode, (kept, released) in read_inputs("since_2019")["mrip_2022"][state].items():
        is_known = kept + released >= FEWEST_SURVEYED
        share = f"{kept / (kept + released):.0%}" if is_known else "too few"
        rows.append((MODES[mode], _count(kept) if is_known else "too few", share))
    return rows
