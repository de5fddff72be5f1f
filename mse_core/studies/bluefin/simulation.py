"""Wiring the study to the two-stock model, and scoring what comes out."""

from collections.abc import Sequence

import numpy as np

from mse_core.bluefin.inputs import AREAS, PAST_YEARS, Array
from mse_core.bluefin.managed_years import draw_futures, project
from mse_core.bluefin.observations import Observations
from mse_core.bluefin.operating_model import OperatingModel, operating_model
from mse_core.bluefin.procedures.declaration import TAC
from mse_core.bluefin.years import Futures, FutureYears
from mse_core.streams import Streams
from mse_core.studies.bluefin.metrics import SHORT_YEARS
from mse_core.studies.bluefin.options import Procedure
from mse_core.studies.declarations import Records, Scenario, Study
from mse_core.studies.records import make_records

MET = 1 - 1e-9  # of a TAC


def simulate_scenario(
    study: Study, scenario: Scenario, definitions: Sequence[Procedure], seed: int, replicates: range
) -> list[Records]:
    model = operating_model(scenario["recruitment"], scenario["biology"], scenario["scale"])
    futures = draw_futures(Streams(seed, study.stream_key(scenario), replicates))
    return [
        score(study, model, project_under(model, futures, each, scenario["tuning"]), each.cycle)
        for each in definitions
    ]


def project_under(
    model: OperatingModel, futures: Futures, procedure: Procedure, tuning: str
) -> FutureYears:
    values = procedure.values(tuning)

    def decide(seen: Observations, _: Array) -> Array:
        return np.stack([steps[TAC] for steps in procedure.steps(seen, values)], axis=1)

    return project(model, futures, decide, procedure.cycle)


def score(study: Study, model: OperatingModel, out: FutureYears, cycle: int) -> Records:
    """Biomass is by stock, and catch by area."""
    managed = slice(PAST_YEARS, PAST_YEARS + study.years)
    br = out.spawning_biomass[:, managed] / model.dynamic_msy[managed]
    u = out.removals[:, managed] / out.total_biomass[:, managed] / model.u_msy
    catch, tacs = out.catch[:, managed], out.tacs[:, managed]
    before, after = tacs[:, ::cycle][:, :-1], tacs[:, ::cycle][:, 1:]
    # A reopening counts as a change of 100%.
    change = np.abs(after - before) / np.where(before > 0, before, np.maximum(after, 1e-9))
    scores = {
        "avc30": catch.mean(axis=1),
        "pgk": (br[:, -1] >= 1) & (u[:, -1] < 1),
        "ld": br[:, SHORT_YEARS:].min(axis=1),
        "varc": change.mean(axis=1),
        "c1": tacs[:, 0],
        "avc10": catch[:, :SHORT_YEARS].mean(axis=1),
        "br30": br[:, -1],
        "avgbr": br[:, SHORT_YEARS:].mean(axis=1),
    }

    def by_side(arrays: dict[str, Array]) -> dict[str, Array]:
        return {
            f"{name}_{area}": each[..., side]
            for name, each in arrays.items()
            for side, area in enumerate(AREAS)
        }

    capped = {"capped_years": (catch < MET * tacs).any(axis=2).sum(axis=1)}
    return make_records(
        study, by_side(scores) | capped, by_side({"br": br, "catch": catch, "u": u})
    )
