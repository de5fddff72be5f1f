"""A scenario's productivity and stress, put into its assessments and its reference points."""

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.loop.model import Model
from mse_core.stocks import dynamics
from mse_core.stocks.derived import derive
from mse_core.stocks.fields import HIGHEST_F
from mse_core.stocks.stock import Stock
from mse_core.studies.control_rules import stresses
from mse_core.studies.control_rules.metrics import YEARS
from mse_core.studies.control_rules.stresses import multiplier
from mse_core.studies.declarations import Scenario
from mse_core.studies.productivity import REGIMES

RECENT_RECRUIT_YEARS = 10
PEELS = 5


def with_assessment_choices(model: Model, scenario: Scenario) -> Model:
    references, schedule = model.references, model.schedule
    if scenario.get("assessed_recruits") == "recent":
        recent = RECENT_RECRUIT_YEARS
        references = references._replace(recruit_years=recent, target_years=recent)
    if (retrospective := scenario.get("retrospective", "ignored")) != "ignored":
        schedule = schedule._replace(peels=PEELS, adjusts_for_rho=retrospective == "adjusted")
    skipped = stresses.skipped_assessments(scenario, -(-YEARS // schedule.interval))
    return model._replace(schedule=schedule._replace(skipped=skipped), references=references)


def reference_points(stock: Stock, scenario: Scenario) -> tuple[Array, Array]:
    """Return the true limit F and biomass target of each year under management.

    The prevailing limit leaves the same share of spawners per recruit as today's, under the year's
    mean M. The target moves with spawners per recruit at that limit, and with mean recruits.
    """
    known = derive(stock)
    limits, targets = (
        np.full(YEARS, each) for each in (known.f_limit, stock.management.target_biomass)
    )
    if scenario.get("reference_points") != "prevailing":
        return limits, targets
    recruits, mortality = REGIMES[scenario["productivity"]]
    by_year = mortality * multiplier(scenario, "rising_m")
    unfished, today = (
        dynamics.spawners_per_recruit(known.biology, known.selectivity, f)
        for f in (0, known.f_limit)
    )
    for scale in set(by_year) - {1.0}:
        natural = tuple(scale * each for each in known.biology.natural_mortality)
        biology = known.biology.model_copy(update={"natural_mortality": natural})
        least = dynamics.spawning_ratio(biology, known.selectivity, HIGHEST_F)
        limit = float(HIGHEST_F)
        if least < today / unfished:
            limit = dynamics.f_at_spawning_ratio(biology, known.selectivity, today / unfished)
        limits[by_year == scale] = limit
        targets[by_year == scale] *= (
            dynamics.spawners_per_recruit(biology, known.selectivity, limit) / today
        )
    return limits, targets * recruits * multiplier(scenario, "low_recruitment") * multiplier(
        scenario, "lighter_fish"
    )
