"""What the studies of the age-structured loop share in setting it up and scoring it."""

import numpy as np

from mse_core.kernels.lanes import Array
from mse_core.loop.model import Model, Rule
from mse_core.loop.simulation import Outcome
from mse_core.studies.declarations import Scenario
from mse_core.studies.rules.p_star import PStarRule, ofl_sigma
from mse_core.studies.timing import USUAL

TINY = np.finfo(float).tiny  # so that a fishery that stays closed scores 0, and not 0 / 0


def loop_rule(definition: PStarRule, ofl_cv: float) -> Rule:
    ratios, chances = zip(*definition.points, strict=True)
    sigma, stepped = ofl_sigma(definition.ofl_cv or ofl_cv), definition.shape == "step"
    limits = definition.f_share, definition.closure, definition.change_limit or 0.0
    return Rule(np.array(ratios), np.array(chances), stepped, sigma, *limits)


def with_timing(model: Model, scenario: Scenario) -> Model:
    interval = scenario["interval"]
    management = model.management._replace(
        projections=scenario["projections"] == "yes",
        averaging=scenario["averaging"] == "yes",
        interval=model.management.interval if interval == USUAL else int(interval),
    )
    return model._replace(management=management)


def shared_scores(outcome: Outcome, years: int | None = None) -> dict[str, Array]:
    catch = outcome.catch[:, :years].sum(axis=2)
    change = np.abs(np.diff(catch, axis=1)).sum(axis=1)
    return {
        "avg_catch_change": change / np.maximum(catch.sum(axis=1), TINY),
        "failed_fits": (outcome.converged == 0).sum(axis=1),
        "capped_years": outcome.capped[:, :years].sum(axis=1),
    }
