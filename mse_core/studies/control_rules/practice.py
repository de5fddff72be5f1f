"""Starting the loop from today: the real assessment is known, and the true stock is not."""

from functools import lru_cache

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.loop.model import Future, Model, Rule
from mse_core.projections.projection import under_rule
from mse_core.projections.start import Assumptions, start_of
from mse_core.stocks.derived import derive
from mse_core.stocks.hindcast import hindcast, plus_group_shares
from mse_core.stocks.stock import Stock
from mse_core.streams import Streams
from mse_core.studies.rules import ControlRule

# Each age has an error of its own, beside that of the whole stock. Its SD, over `start_sigma`, is
# the first of these for the newest year class, and halves with each age, down to the second.
NEWEST_SIGMA, LEAST_SIGMA = 5 / 3, 1 / 3


def as_committee(model: Model, stock: Stock) -> Model:
    management = model.management._replace(
        as_committee=True,
        set_catches=np.array(stock.bridging_catches),
        published_target=stock.management.target_biomass,
        published_biomass=stock.history.spawning_biomass[-1],
        first_typical_year=stock.history.typical.start,
    )
    return model._replace(management=management)


def true_survivors(stock: Stock, streams: Streams) -> Array:
    """Return [replicate, age] in the year after the last of data. Their median is as assessed."""
    assessed, sigma = derive(stock).survivors, stock.monitoring.start_sigma
    by_age = sigma * np.maximum(NEWEST_SIGMA * 0.5 ** (np.arange(len(assessed)) - 1.0), LEAST_SIGMA)
    errors = sigma * streams.normal("start", 1) + by_age * streams.normal(
        "start by age", len(assessed)
    )
    return np.asarray(assessed * np.exp(errors))


def true_past(stock: Stock, streams: Streams) -> tuple[Array, Array]:
    """Return numbers and F by year, which take the real catches and leave the true survivors."""
    known = derive(stock)
    return hindcast(
        known.biology,
        known.selectivity,
        true_survivors(stock, streams),
        np.array(stock.history.catch),
        plus_group_shares(known.numbers, known.total_mortality),
        known.fishing_mortality,
    )


def with_uncertain_start(futures: Future, stock: Stock, streams: Streams) -> Future:
    numbers, f = true_past(stock, streams)
    return futures._replace(
        initial_numbers=numbers[:, 0], past_recruits=numbers[..., 0], past_f=f[..., None]
    )


def with_first_advice(definition: ControlRule, ofl_cv: float, stock: Stock, model: Model) -> Rule:
    management = model.management
    constant = definition.constant_abc or not management.projections
    return _with_first_advice(definition, ofl_cv, stock, management.interval, constant)


@lru_cache(maxsize=512)
def _with_first_advice(
    definition: ControlRule, ofl_cv: float, stock: Stock, interval: int, constant: bool
) -> Rule:
    """The first advice is that of `mse project`, with its defaults."""
    start, rule = start_of(stock), definition.in_loop(ofl_cv)._replace(constant_abc=constant)
    assumed = Assumptions(start.typical_years)
    first = under_rule(start, assumed, stock.bridging_catches, interval + 1, rule, rule.ofl_sigma)
    return rule._replace(first_ofls=first.ofl, first_abcs=first.abc)
