"""The assessment's objective in plain NumPy. It takes complex numbers, for exact derivatives."""

import numpy as np


def selectivity(curve, ages):
    age = np.arange(ages)
    rising = 1 / (1 + np.exp(-(age - curve[0]) / np.exp(curve[1])))
    return rising if len(curve) == 2 else rising / (1 + np.exp((age - curve[2]) / np.exp(curve[3])))


def predict(model, data, parameters, years):
    """The penalty, and [year, source, age] predictions with [year, source] totals."""
    fleets, curve_size = model.gear.fleet_curves.shape
    ages = len(model.biology.catch_weight)
    cuts = np.cumsum([fleets * curve_size, 2, 1, 1, ages - 1])
    curves, survey, log_q, mean, initial, yearly = np.split(parameters, cuts)
    curves, yearly = curves.reshape(fleets, -1), yearly.reshape(years, 1 + fleets)
    penalty = (
        np.sum((curves - model.gear.fleet_curves) ** 2) / 2**2
        + np.sum((survey - model.gear.survey_curve) ** 2) / 2**2
        + np.sum((yearly[:, 0] - mean) ** 2) / 2**2
        + np.sum((initial[::-1] - np.log(model.history.initial_numbers[1:])) ** 2) / 3**2
    ) / 2

    selected = np.array([selectivity(curve, ages) for curve in curves])
    seen = np.exp(log_q) * selectivity(survey, ages)
    older, at_age, totals = np.exp(initial[::-1]), [], []
    for year, (log_recruits, *log_f) in enumerate(yearly):
        numbers = np.r_[np.exp(log_recruits), older]
        f = np.exp(log_f)[:, None] * selected
        z = model.biology.natural_mortality + data.sampled[year, :fleets] @ f
        caught = f / z * numbers * (1 - np.exp(-z))
        at_age.append([*caught, seen * numbers])
        totals.append([*caught @ model.biology.catch_weight, seen @ numbers])
        survivors = numbers * np.exp(-z)
        older = np.r_[survivors[:-2], survivors[-2:].sum()]
    return penalty, np.array(at_age), np.array(totals)


def log_peak_f(parameters, model, years):
    """[year, fleet] at the age where the fleet's mean curve is highest."""
    fleets, curve_size = model.gear.fleet_curves.shape
    ages, curves = len(model.biology.catch_weight), parameters[: fleets * curve_size]
    at_peak = [
        selectivity(curve, ages)[selectivity(mean, ages).argmax()]
        for curve, mean in zip(curves.reshape(fleets, -1), model.gear.fleet_curves, strict=True)
    ]
    return parameters[-years * (1 + fleets) :].reshape(years, -1)[:, 1:] + np.log(at_peak)


def excess_f(parameters, model, data, years):
    excess = log_peak_f(parameters, model, years) - np.log(5)
    return data.sampled[:years, :-1] * (excess.real > 0) * excess


def objective(parameters, model, data, years):
    penalty, at_age, totals = predict(model, data, parameters, years)
    residuals = (np.log(totals) - data.log_total[:years]) / model.sampling.sigma
    shares = at_age / at_age.sum(axis=2, keepdims=True)
    return (
        penalty
        + 50 * np.sum(excess_f(parameters, model, data, years) ** 2)
        + np.sum(data.sampled[:years] * residuals**2) / 2
        - np.sum(data.aged[:years] * np.log(shares))
    )


def jacobian(function, parameters):
    """By complex steps; the parameter is the last axis."""
    steps = 1e-30j * np.eye(len(parameters))
    return np.stack([np.imag(function(parameters + step)) / 1e-30 for step in steps], axis=-1)


def gradient(parameters, model, data, years):
    return jacobian(lambda each: objective(each, model, data, years), parameters)


def information(parameters, model, data, years):
    """Expected information, as one dense matrix."""

    def log_shares_and_totals(each):
        _, at_age, totals = predict(model, data, each, years)
        return np.log(np.dstack([at_age / at_age.sum(axis=2, keepdims=True), totals]))

    def penalty_slope(each):
        return jacobian(lambda point: predict(model, data, point, years)[0], each)

    slopes, sampled = jacobian(log_shares_and_totals, parameters), data.sampled[:years]
    weights = np.exp(log_shares_and_totals(parameters)) * model.sampling.sample_size[:, None]
    weights[..., -1] = model.sampling.sigma**-2.0
    base = penalty_slope(parameters)
    penalties = [penalty_slope(parameters + step) - base for step in np.eye(len(parameters))]
    bound = jacobian(lambda each: excess_f(each, model, data, years), parameters)
    return (
        np.einsum("ysa,ysai,ysaj->ij", weights * sampled[..., None], slopes, slopes)
        + 100 * np.einsum("yfi,yfj->ij", bound, bound)
        + penalties
    )
