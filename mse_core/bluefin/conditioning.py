"""Fitting the operating models to the real catches and indices, and to ICCAT's stock sizes."""

import itertools
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from mse_core.bluefin import history
from mse_core.bluefin.calibration import ANCHOR_YEAR, reference_points
from mse_core.bluefin.history import BLOCKS, FittedPast, Parameters
from mse_core.bluefin.inputs import (
    AREAS,
    BIOLOGY,
    FIRST_YEAR,
    FITTED_YEARS,
    SCALE_TARGETS,
    WEST,
    Array,
    fit_name,
    indices,
    past_indices,
    read_inputs,
)
from mse_core.bluefin.population import index_weights, spawning_biomass

# Standard deviations, of logs.
MIXING_SD = 0.5
SCALE_SD = 0.3
TREND_SD = 0.5
SHARE_SD = 0.1
ANCHOR_SD = 0.02
DEVIATION_SD = 0.1
# The western stock's share of the West's catch in the last ten years. Without it, that stock
# collapses in some fits, since eastern migrants can explain the West's indices alone.
WESTERN_SHARE = 0.27
SHARE_YEARS = 10
STRAINED_RATE = 0.8
STRAIN_PENALTY = 20.0
STARTING_RECRUITS = {"shifting": [[1200, 250], [4500, 200]], "steady": [[1500, 250]]}
STEP = 1e-6


def _parameters(vector: Array, kind: str) -> Parameters:
    leading, count = vector.shape[:-1], np.size(STARTING_RECRUITS[kind])
    recruits = np.exp(vector[..., :count]).reshape(*leading, -1, 2)
    return Parameters(
        unfished_recruits=np.broadcast_to(recruits, (*leading, 2, 2)),
        deviations=vector[..., count:-1].reshape(*leading, BLOCKS, 2),
        mixing=np.exp(vector[..., -1]),
    )


def signals(past: FittedPast) -> Array:
    """[year, index]"""
    return np.einsum("...isa,...ysa->...yi", index_weights(past.biology), past.numbers)


def spawners_by_area(past: FittedPast) -> Array:
    """[year, area]"""
    present = past.biology.presence * past.biology.mature_weight
    return np.einsum("...rsa,...ysa->...yr", present, past.numbers)


def assessed_years(area: str) -> slice:
    assessed = read_inputs("observed")["assessed"][area]
    start = assessed["first_year"] - FIRST_YEAR
    return slice(start, start + len(assessed["biomass"]))


def _centred(gaps: Array) -> Array:
    """With the scale that fits best, as catchability is."""
    return gaps - gaps.mean(axis=-1, keepdims=True)


def _residuals(vectors: Array, recruitment: str, level: str, scale: str) -> Array:
    """[vector, residual]"""
    parameters = _parameters(vectors, history.KIND_OF[recruitment])
    past = history.run_history(recruitment, level, parameters)
    gaps = np.log(past_indices("2021", FITTED_YEARS) / signals(past))
    parts = [
        _centred(gaps[:, ~np.isnan(gaps[0, :, column]), column]) / index["sigma_in_fit"]
        for column, index in enumerate(indices().values())
        if "sigma_in_fit" in index
    ]
    for number, area in enumerate(AREAS):
        spawners = spawners_by_area(past)[:, assessed_years(area), number]
        trend = np.log(spawners / read_inputs("observed")["assessed"][area]["biomass"])
        parts.append(_centred(trend) / TREND_SD)
        parts.append(np.log(spawners.mean(axis=1) / SCALE_TARGETS[scale][number]) / SCALE_SD)
    from_west = past.removals[:, -SHARE_YEARS:, WEST].sum(axis=1)
    years, official = (
        range(FIRST_YEAR, ANCHOR_YEAR + 1),
        reference_points(recruitment, level, scale),
    )
    regimes = [history.regime_in(recruitment, parameters, year) for year in years]
    unfished = history.dynamic_unfished(past.biology, regimes)[-1]
    anchored = spawning_biomass(past.biology, past.numbers[:, len(years) - 1])
    parts += [
        np.log(unfished / official.dynamic_unfished) / ANCHOR_SD,
        np.log(anchored / official.spawning_biomass) / ANCHOR_SD,
        np.log(from_west[:, WEST] / from_west.sum(axis=1) / WESTERN_SHARE) / SHARE_SD,
        STRAIN_PENALTY * np.log(np.maximum(past.wanted_rate / STRAINED_RATE, 1)),
        parameters.deviations / DEVIATION_SD,
        np.log(parameters.mixing) / MIXING_SD,
    ]
    return np.concatenate([part.reshape(len(vectors), -1) for part in parts], axis=1)


def condition_one(recruitment: str, level: str, scale: str) -> dict[str, Any]:
    kind, model = history.KIND_OF[recruitment], (recruitment, level, scale)

    def jacobian(vector: Array) -> Array:
        """Every step is taken at once, as if each were a replicate."""
        found = _residuals(np.vstack([vector, vector + STEP * np.eye(len(vector))]), *model)
        return ((found[1:] - found[0]) / STEP).T

    start = np.r_[np.log(STARTING_RECRUITS[kind]).ravel(), np.zeros(2 * BLOCKS + 1)]
    fit = least_squares(lambda vector: _residuals(vector[None], *model)[0], start, jacobian)
    if not fit.success:
        raise ArithmeticError(f"the fit of {model} failed: {fit.message}")
    found = _parameters(fit.x, kind)._asdict()
    return {name: np.round(each, 5).tolist() for name, each in found.items()} | {
        "misfit": round(fit.cost, 2)
    }


def condition() -> dict[str, Any]:
    """Recruitment 3 has the past of recruitment 1, so there are 16 fits for the 24 models."""
    models = itertools.product("12", BIOLOGY, SCALE_TARGETS)
    return {fit_name(*model): condition_one(*model) for model in models}
