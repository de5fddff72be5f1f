"""Starting the loop from today: the real assessment is known, and the true stock is not."""

from functools import lru_cache

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.loop.advice.ismooth import advise_from_index
from mse_core.loop.configure import stock_model
from mse_core.loop.model import NOT_SET, Committee, Future, Model, Rule
from mse_core.loop.observation import recall
from mse_core.loop.running import make_state
from mse_core.projections.projection import under_rule
from mse_core.projections.start import (
    as_assumed,
    assessed,
    assumed_past,
    past_ending_at,
    true_survivors,
    usual_draws,
)
from mse_core.stocks.derived import FEWEST_FISH, curve_at_age, derive
from mse_core.stocks.dynamics import caught_at_age
from mse_core.stocks.recruitment import recruits_to_come, years_drawn
from mse_core.stocks.stock import Stock
from mse_core.stocks.written import Span
from mse_core.streams import Streams, autocorrelated
from mse_core.studies.rules import ControlRule


def survey_selectivity(model: Model) -> Array:
    return curve_at_age(model.gear.survey_curve, len(model.biology.catch_weight))


def as_committee(model: Model, stock: Stock) -> Model:
    """The data already collected are just what the real assessment would predict."""
    known, history, (numbers, f) = derive(stock), stock.history, assumed_past(stock)
    table, recruits = model.biology, recruits_to_come(stock)
    caught = caught_at_age(numbers, table.natural_mortality, np.outer(f, known.selectivity))
    surveyed = stock.monitoring.catchability * survey_selectivity(model) * numbers
    at_age = np.stack([caught, surveyed], axis=1)
    shares = at_age / np.maximum(at_age.sum(axis=2, keepdims=True), 1e-300)

    def weights(span: Span) -> Array:
        years = np.arange(history.first_year, history.last_year + 1)
        return ((span[0] <= years) & (years <= span[1])).astype(float)

    committee = Committee(
        set_catches=np.array(stock.bridging_catches),
        published_target=stock.management.target_biomass,
        is_below_target=stock.present_biomass_ratio < 1,
        past_totals=np.stack([caught @ table.catch_weight, surveyed.sum(axis=1)], axis=1),
        past_ages=shares * model.sampling.sample_size[:, None],
        target_weights=weights(history.typical_years),
        projection_weights=weights(years_drawn(stock) or history.typical_years),
        recruit_scales=np.array(history.recruits) / np.maximum(numbers[:, 0], known.recruits / 100),
        fixed_recruits=recruits.draws(np.zeros(1))[0].item() if recruits.is_constant else NOT_SET,
    )
    past = model.history._replace(initial_numbers=numbers[0].copy(), recruits=numbers[:, 0].copy())
    return model._replace(recruitment=recruits.model, history=past, committee=committee)


def from_today(futures: Future, model: Model, stock: Stock, streams: Streams) -> Future:
    """Return the futures with an uncertain start, and with recruits as the stock assumes them.

    The survey has been showing the assessed stock. So in a future where the true one is smaller,
    its catchability is higher by as much, and today's error lasts until other data reveal it.
    """
    survivors, past = true_survivors(stock, streams), len(stock.history.catch)
    numbers, f = past_ending_at(stock, survivors)
    surveyed = survey_selectivity(model)
    error = as_assumed(stock, derive(stock).survivors) @ surveyed / (survivors @ surveyed)
    drift = futures.catchability / futures.catchability[:, past - 1, None]

    recruits, years = recruits_to_come(stock), futures.recruitment.shape[1]
    normals = autocorrelated(streams.normal("recruitment", years - past), recruits.autocorrelation)
    # A stock with no fish at all could not be assessed.
    fewest = FEWEST_FISH * min(stock.history.recruits) * (recruits.past is not None)
    usual, above = (
        np.pad(np.maximum(each, fewest), ((0, 0), (past, 0))) for each in recruits.draws(normals)
    )
    given = np.full((len(numbers), int(recruits.first is not None)), max(recruits.first or 0, 1e-9))
    return futures._replace(
        initial_numbers=numbers[:, 0],
        past_recruits=np.concatenate([numbers[..., 0], given], axis=1),
        past_f=f[..., None],
        recruitment=usual,
        recruitment_above=above,
        catchability=stock.monitoring.catchability * error[:, None] * drift,
    )


def committee_rule(definition: ControlRule, stock: Stock) -> Rule:
    """Return the rule as this stock's committee applies it."""
    assumed = stock.assumptions
    return definition.in_loop(assumed.ofl_cv)._replace(
        constant_abc=definition.constant_abc or assumed.constant_abc,
        plan_stands_alone=assumed.rebuilding_exception,
        outside_catch=assumed.outside_catch or 0.0,
    )


@lru_cache(maxsize=512)
def with_first_advice(definition: ControlRule, stock: Stock) -> Rule:
    """The first advice is that of `mse project`."""
    start, rule, catches = (
        assessed(stock),
        committee_rule(definition, stock),
        stock.bridging_catches,
    )
    interval = stock.management.assessment_interval
    years, given = len(catches) + interval, definition.first_abcs
    first = under_rule(start, usual_draws(start), catches, rule, interval, years, given_abcs=given)
    return rule._replace(first_ofls=first.ofl, first_abcs=first.abc)


def first_index_abcs(rule: Rule, stock: Stock) -> list[float]:
    """Return the catches already set and an index rule's first ABCs, as the loop gives them."""
    model, past = as_committee(stock_model(stock), stock), len(stock.history.catch)
    years = past + len(stock.bridging_catches) + model.schedule.interval
    data, abcs = make_state(model, years, lambda *shape: np.zeros(shape)).data, np.zeros(years)
    for row in range(past):
        recall(model, data, row)
    advise_from_index(model, rule, data, abcs, past)
    return list(abcs[past:])
