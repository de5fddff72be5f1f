"""The fits that the loop makes for summer flounder, kept so that each method can repeat them."""

from typing import Any, NamedTuple

import numpy as np

from mse_core import STUDIES, Comparison
from mse_core.kernels import lanes
from mse_core.kernels.elementary import WIDTH
from mse_core.kernels.stages import Array
from mse_core.loop.assessment.starts import warm_start
from mse_core.loop.cycle import run_years
from mse_core.loop.model import Data, Future, Model, Rule
from mse_core.loop.running import State, make_state, pack_futures
from mse_core.studies.control_rules.simulation import set_up

STUDY = STUDIES["control-rules"]
(SCENARIO,) = Comparison(STUDY.id).scenarios
DEFINITION: Any = STUDY.options[0].definition
REPLICATES = 128


class Problems(NamedTuple):
    model: Model
    rule: Rule
    years: Array  # [assessment] of data; every assessment but the first, which has no warm start
    futures: list[Future]  # by pack
    states: list[State]  # by pack, at the end of the loop
    data: list[Data]  # by replicate
    starts: Array  # [replicate, assessment, parameter]


def make_problems() -> Problems:
    model, drawn = set_up(STUDY, SCENARIO, 1, range(REPLICATES))
    rule, futures = DEFINITION.in_loop(1.0), pack_futures(drawn)
    first, last = len(model.history.recruits), drawn.recruitment.shape[1]
    years = np.arange(first, last, model.schedule.interval)[1:]
    states = [make_state(model, last) for _ in futures]
    data: list[Data] = []
    starts = np.zeros((REPLICATES, len(years), len(states[0].workspace.step)))
    for future, state in zip(futures, states, strict=True):
        run_years(model, rule, future, *state, 0, last)
        for lane in range(WIDTH):
            one = Data(*(lanes.unpack(array)[lane].copy() for array in state.data))
            fitted = lanes.unpack(state.estimates.parameters)[lane]
            for index, start in enumerate(starts[len(data)]):
                warm_start(
                    model,
                    one,
                    state.workspace,
                    fitted[index],
                    start,
                    years[index],
                    years[index] - model.schedule.interval,
                )
            data.append(one)
    return Problems(model, rule, years, futures, states, data, starts)
