"""Running the loop for many replicates and rules."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mse_core.kernels import lanes
from mse_core.kernels.elementary import WIDTH
from mse_core.kernels.stages import Array
from mse_core.loop.advice.ismooth import follows_index
from mse_core.loop.assessment.workspace import Workspace, make_workspace
from mse_core.loop.cycle import run_years
from mse_core.loop.model import Advice, Assessments, Data, Future, Model, Rule, Truth
from mse_core.loop.schedule import assessment_years, has_committee


class State(NamedTuple):
    truth: Truth
    data: Data
    workspace: Workspace
    estimates: Assessments
    advice: Advice


class Outcome(NamedTuple):
    """What one rule led to in the management years. The replicate is the first axis."""

    spawning_biomass: Array  # [year]
    catch: Array  # [year, fleet]
    fishing_mortality: Array  # [year, fleet]
    abc: Array  # [year]
    capped: Array  # [year]
    converged: Array  # [assessment]
    iterations: Array  # [assessment]
    estimated_biomass: Array  # [assessment] in its last year of data
    assessed_biomass: Array  # [assessment] the true value in that year
    ofl: Array  # [year]
    extras: Mapping[str, Array] = {}  # whatever else the study asked to keep


def make_state(model: Model, years: int, zeros: Callable[..., Array] = lanes.zeros) -> State:
    workspace = make_workspace(model, years, zeros)
    ages, fleets = workspace.layout.ages, workspace.layout.fleets
    assessments = len(assessment_years(model, years))
    by_age = ("projected", "projected_mortality")
    return State(
        truth=Truth(
            numbers=zeros(years, ages),
            selectivity=zeros(fleets, ages),
            total_mortality=zeros(years, ages),
            other_mortality=zeros(ages),
            catch_at_age=zeros(fleets, ages),
            fishing_mortality=zeros(years, fleets),
            catch=zeros(years, fleets),
            spawning_biomass=zeros(years),
            exploitable_biomass=zeros(years),
            capped=zeros(years),
        ),
        data=Data(
            sampled=zeros(years, fleets + 1),
            log_total=zeros(years, fleets + 1),
            aged=zeros(years, fleets + 1, ages),
            survey_biomass=zeros(years),
            expected=zeros(ages),
        ),
        workspace=workspace,
        estimates=Assessments(
            parameters=zeros(assessments, len(workspace.step)),
            converged=zeros(assessments),
            iterations=zeros(assessments),
            terminal_biomass=zeros(assessments),
            survivors=zeros(assessments, ages),
            selectivity=zeros(assessments, ages),
            mean_recruits=zeros(assessments),
            terminal_recruits=zeros(assessments),
            terminal_f=zeros(assessments, fleets),
            f_limit=zeros(assessments),
            f_target=zeros(assessments),
            target_biomass=zeros(assessments),
            typical_target=zeros(assessments),
            mohn_rho=zeros(assessments),
            peeled_biomass=zeros(model.schedule.peels + 1, years),
            peeled_parameters=zeros(len(workspace.step)),
        ),
        advice=Advice(*(zeros(ages if name in by_age else years) for name in Advice._fields)),
    )


def pack_futures(futures: Future) -> list[Future]:
    """Group replicates eight to a pack. Copies of the last one fill any spare lanes."""
    count = len(futures.recruitment)
    rows = (
        slice(None)
        if count % WIDTH == 0
        else np.minimum(np.arange(count + -count % WIDTH), count - 1)
    )
    return [
        Future(*pack) for pack in zip(*(lanes.pack(draws[rows]) for draws in futures), strict=True)
    ]


def simulate(
    model: Model,
    rules: Sequence[Rule],
    futures: Future,
    extras: Callable[[State], Mapping[str, Array]] = lambda state: {},
) -> list[Outcome]:
    """Try each rule on the same futures. The history and its assessment are run once for all."""
    if has_committee(model) and not all(len(r.first_abcs) or follows_index(r) for r in rules):
        raise ValueError("a committee's rules need their first advice, from the real assessment")
    count, years = futures.recruitment.shape
    first = len(model.history.fishing_mortality)
    state, packs = make_state(model, years), pack_futures(futures)
    truth, estimates, others = state.truth, state.estimates, extras(state)
    usual = {
        "spawning_biomass": truth.spawning_biomass[first:],
        "catch": truth.catch[first:],
        "fishing_mortality": truth.fishing_mortality[first:],
        "abc": state.advice.abc[first:],
        "ofl": state.advice.ofl[first:],
        "capped": truth.capped[first:],
        "converged": estimates.converged,
        "iterations": estimates.iterations,
        "estimated_biomass": estimates.terminal_biomass,
        "assessed_biomass": truth.spawning_biomass,
    }
    watched = {name: lanes.unpack(array) for name, array in {**usual, **others}.items()}
    records = [
        {name: np.empty((len(packs), *view.shape)) for name, view in watched.items()} for _ in rules
    ]
    for index, future in enumerate(packs):
        run_years(model, rules[0], future, *state, 0, first)
        for rule, record in zip(rules, records, strict=True):
            run_years(model, rule, future, *state, first, years)
            for name, view in watched.items():
                record[name][index] = view

    def by_replicate(record: Mapping[str, Array], names: Iterable[str]) -> dict[str, Array]:
        return {name: record[name].reshape(-1, *record[name].shape[2:])[:count] for name in names}

    last_years = np.array(assessment_years(model, years)) - 1
    for rule, record in zip(rules, records, strict=True):
        record["assessed_biomass"] = record["assessed_biomass"][..., last_years]
        if follows_index(rule):  # nothing was fitted, so nothing failed
            record["converged"][:], record["iterations"][:] = 1, 0
            record["ofl"][:] = record["estimated_biomass"][:] = np.nan
    return [
        Outcome(**by_replicate(record, usual), extras=by_replicate(record, others))
        for record in records
    ]
