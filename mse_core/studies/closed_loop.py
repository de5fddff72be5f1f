"""What the studies of the age-structured loop share in setting it up and scoring it."""

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.loop.model import Model
from mse_core.loop.running import Outcome
from mse_core.studies.declarations import USUAL, Scenario

TINY = np.finfo(float).tiny  # so that a fishery that stays closed scores 0, and not 0 / 0


def with_timing(model: Model, scenario: Scenario) -> Model:
    if (interval := scenario["interval"]) != USUAL:
        model = model._replace(schedule=model.schedule._replace(interval=int(interval)))
    projections, averaging = (scenario[key] == "yes" for key in ("projections", "averaging"))
    setting = model.catch_setting._replace(projections=projections, averaging=averaging)
    return model._replace(catch_setting=setting)


def shared_scores(outcome: Outcome, years: int | None = None) -> dict[str, Array]:
    catch = outcome.catch[:, :years].sum(axis=2)
    change = np.abs(np.diff(catch, axis=1)).sum(axis=1)
    return {
        "avg_catch_change": change / np.maximum(catch.sum(axis=1), TINY),
        "failed_fits": (outcome.converged == 0).sum(axis=1),
        "capped_years": outcome.capped[:, :years].sum(axis=1),
    }
