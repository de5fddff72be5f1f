"""Where the loop's time goes. Each stage is repeated alone, on a finished loop's own state."""

from functools import partial

import numba

from benchmarks.problems import DEFINITION, REPLICATES, SCENARIO, STUDY, Problems
from benchmarks.timing import median_seconds, report
from mse_core.equations import spawning_biomass
from mse_core.kernels.compiler import OPTIONS
from mse_core.loop.advice.advise import advise
from mse_core.loop.assessment.assess import assess, conclude
from mse_core.loop.model import Future, Model, Rule
from mse_core.loop.observation import observe
from mse_core.loop.population import recruit_and_age
from mse_core.loop.removals import fish_as_recorded, slide_selectivity, take_catch
from mse_core.loop.running import State, pack_futures, simulate
from mse_core.runs.cache import BlockCache
from mse_core.stocks.bundled import bundled_stock
from mse_core.studies.control_rules.conditions import reference_points
from mse_core.studies.control_rules.simulation import kept, score, set_up

POPULATION, REMOVALS, SAMPLING, ADVICE, ASSESSMENTS, CONCLUSIONS = range(6)
NAMES = {
    POPULATION: "Population",
    REMOVALS: "Solving for F",
    SAMPLING: "Sampling totals and ages",
    ADVICE: "OFL, P* and ABC",
    ASSESSMENTS: "Fits",
    CONCLUSIONS: "Reference points",
}


@numba.njit(**OPTIONS)  # type: ignore[untyped-decorator]
def repeat(stage: int, model: Model, rule: Rule, future: Future, state: State) -> None:
    truth, data, workspace, estimates, advice = state
    first, interval = len(model.history.fishing_mortality), model.schedule.interval
    for year in range(len(advice.abc)):
        due = year >= first and (year - first) % interval == 0
        if stage == POPULATION:
            recruit_and_age(model, future, truth, year)
            truth.spawning_biomass[year] = spawning_biomass(
                model.biology, truth.numbers[year], truth.total_mortality[year]
            )
        elif stage == REMOVALS:
            slide_selectivity(model, future, truth, year)
            if year < first:
                fish_as_recorded(model, future, truth, year)
            else:
                take_catch(model, future, truth, year, advice.abc[year])
        elif stage == SAMPLING:
            observe(model, future, truth, data, year)
        elif stage == ADVICE and due:
            advise(model, rule, data, estimates, advice, year)
        elif stage == ASSESSMENTS and due:
            assess(model, data, workspace, estimates, year)
        elif stage == CONCLUSIONS and due:
            conclude(model, workspace, estimates, (year - first) // interval, year)


def measure_stages(problems: Problems) -> None:
    """Spoils the problems' states."""
    model, rule, block = problems.model, problems.rule, range(REPLICATES)
    (outcome,) = simulate(model, [rule], set_up(STUDY, SCENARIO, 1, block)[1], kept)
    points = reference_points(bundled_stock(SCENARIO["stock"]), SCENARIO)
    (records,) = STUDY.simulate(SCENARIO, [DEFINITION], 1, block)

    def every_pack(stage: int) -> None:
        for future, state in zip(problems.futures, problems.states, strict=True):
            repeat(stage, model, rule, future, state)

    # Sampling on its own rewrites the data, so the fits are timed before it.
    times = median_seconds({NAMES[s]: partial(every_pack, s) for s in (ASSESSMENTS, CONCLUSIONS)})
    times[NAMES[ASSESSMENTS]] -= times[NAMES[CONCLUSIONS]]
    times |= median_seconds({NAMES[s]: partial(every_pack, s) for s in range(ASSESSMENTS)})
    times |= median_seconds(
        {
            "Drawing the futures": lambda: pack_futures(set_up(STUDY, SCENARIO, 1, block)[1]),
            "Scoring": lambda: score(STUDY, SCENARIO, model, outcome, *points),
            "Writing to the cache": lambda: BlockCache(STUDY).put("benchmark", block, records),
        }
    )
    for name, taken in sorted(times.items(), key=lambda item: -item[1]):
        report(name, f"{taken / sum(times.values()):.1%}")
