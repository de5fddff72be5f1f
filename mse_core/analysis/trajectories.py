"""A group's futures through the years."""

import numpy as np
from numpy.typing import NDArray

from mse_core.analysis.estimates import QUANTILES, Values
from mse_core.analysis.groups import Group
from mse_core.studies.declarations import Option, Timeline
from mse_core.studies.records import decode


def codes(group: Group, option: Option, series_id: str) -> NDArray[np.generic]:
    """[future, year], replicate by replicate, so that the first few span the pooled scenarios."""
    return group.stacked(option, series_id).swapaxes(0, 1)[_members(group, option)]


def _members(group: Group, option: Option) -> NDArray[np.bool_]:
    """[replicate, scenario]"""
    return (group.members(option) & group.results.have_trajectories).T


def _weights(group: Group, option: Option) -> Values | None:
    """[future], in the order of `codes`."""
    members = _members(group, option)
    return None if group.weights is None else np.broadcast_to(group.weights, members.shape)[members]


def first_futures(group: Group, option: Option, series_id: str, count: int) -> Values:
    return decode(codes(group, option, series_id)[:count])


def yearly_quantiles(group: Group, option: Option, series_id: str) -> Values:
    """[quantile, year], at `QUANTILES`; nan if the group holds none of this option's futures."""
    if (key := (option.id, series_id)) not in group.yearly:
        group.yearly[key] = _yearly_quantiles(group, option, series_id)
    return group.yearly[key].copy()


def _yearly_quantiles(group: Group, option: Option, series_id: str) -> Values:
    if (weights := _weights(group, option)) is not None:
        by_year = codes(group, option, series_id).T
        order = np.argsort(by_year, axis=1, kind="stable")  # a radix sort, for such small integers
        shares = np.cumsum(weights[order], axis=1) / weights.sum()
        places = np.transpose([(shares < level).sum(axis=1) for level in QUANTILES])
        return decode(np.take_along_axis(by_year, np.take_along_axis(order, places, 1), 1)).T
    by_year = codes(group, option, series_id).T.copy()  # which makes each year's values adjacent
    by_year.sort(axis=1, kind="stable")
    ordered = by_year.T
    if len(ordered) == 0:
        return np.full((len(QUANTILES), ordered.shape[1]), np.nan)
    ranks = np.multiply(QUANTILES, len(ordered) - 1)
    below, above = (decode(ordered[nearest(ranks).astype(int)]) for nearest in (np.floor, np.ceil))
    return np.asarray(below + (above - below) * (ranks % 1)[:, None])


def quadrant_shares(
    group: Group, option: Option, status: tuple[str, str]
) -> dict[tuple[bool, bool], Values]:
    """By (biomass above its target, F above its limit): the share of futures in each year."""
    plenty, overfishing = (decode(codes(group, option, series)) > 1 for series in status)
    weights = np.ones(len(plenty)) if (given := _weights(group, option)) is None else given
    return {
        (high, over): weights @ ((plenty == high) & (overfishing == over)) / (weights.sum() or 1)
        for high in (True, False)
        for over in (False, True)
    }


def shared_timeline(group: Group) -> Timeline:
    """If the pooled scenarios have different pasts, years count from 1 and there is no history."""
    first, *others = map(group.results.comparison.study.timeline, group.scenarios)
    return first if all(other == first for other in others) else Timeline(1, {})
