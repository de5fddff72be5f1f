import numpy as np
import pytest

from mse_core.recreational import cycle, effort, fishery, population
from mse_core.recreational.abcs import set_abcs
from mse_core.recreational.fishery import World
from mse_core.recreational.futures import draw_futures
from mse_core.recreational.regulations import built_in
from mse_core.streams import Streams
from mse_core.studies.recreational.abc_rules import rule_of

RECRUITS = 50_290
biology = population.length_biology()


def years_of(future):
    world, rule = fishery.World(), rule_of("study").in_loop(0.6)
    return list(cycle.project(world, rule, built_in("alt1"), None, future))


def test_2019_has_the_expected_biomass_and_the_recorded_catch():
    numbers = effort.typical_stock(False)
    fished = biology.fished_at_length(numbers)
    taken = [
        biology.weight_taken(each, fished).sum()
        for each in fishery.recorded_patterns(numbers, False).values()
    ]
    assert biology.spawning_biomass(numbers)[0] == pytest.approx(59_800, rel=0.002)
    assert taken == pytest.approx([4109, 783, 3537, 1379])


@pytest.mark.parametrize("share_of_limit", [0, 1])
def test_constant_fishing_settles_at_its_equilibrium(share_of_limit):
    numbers = effort.typical_stock(False)
    exploited = biology.exploitation(sum(fishery.recorded_patterns(numbers, False).values()))
    exploited *= share_of_limit * cycle.limit_multiplier(biology, exploited)
    for _ in range(200):
        numbers = biology.aged(numbers, exploited)
        numbers[..., 0] = biology.mean_recruits(biology.spawning_biomass(numbers), RECRUITS) / 2
    unfished = RECRUITS * biology.unfished_spawners
    expected = biology.target_biomass(RECRUITS) if share_of_limit else unfished
    assert biology.spawning_biomass(numbers)[0] == pytest.approx(expected, rel=1e-4)


def test_the_commercial_fleets_take_their_share_of_an_abc_that_holds_for_two_years():
    years = years_of(draw_futures(World(), Streams(1, "test", range(30))))
    for first, second in zip(years[::2], years[1::2], strict=True):
        np.testing.assert_array_equal(first.abc, second.abc)
    for year in years:
        commercial = (
            year.total_catch - year.harvest.sum(axis=(1, 2)) - year.dead_discards.sum(axis=1)
        )
        np.testing.assert_allclose(commercial[~year.capped], 0.55 * year.abc[~year.capped])
        assert (commercial[year.capped] < 0.55 * year.abc[year.capped]).all()


def test_the_error_in_the_ofl_has_the_stated_spread_and_memory():
    errors = np.log(draw_futures(World(), Streams(1, "test", range(20_000))).ofl_error)
    np.testing.assert_allclose(errors.std(axis=0), 0.5545, atol=0.012)
    assert np.corrcoef(errors[:, -2:].T)[0, 1] == pytest.approx(0.707, abs=0.015)


def test_the_study_s_abc_is_a_fixed_share_of_the_ofl():
    abcs = np.zeros(2)
    set_abcs(rule_of("study").in_loop(0.6), np.ones(2), np.array([0.2, 2]), -np.ones(2), abcs)
    assert abcs == pytest.approx(0.8689, abs=1e-4)
