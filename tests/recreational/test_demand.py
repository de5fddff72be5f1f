"""The exact expectations, against plain simulations of trips and of anglers."""

import numpy as np
import pytest

from mse_core.recreational import anglers, demand, effort, population
from mse_core.recreational.fishery import World
from mse_core.recreational.inputs import INCHES, STATES, read_inputs
from mse_core.recreational.past_years import catch_at_age, hindcast
from mse_core.recreational.regulations import amend, built_in
from tests.recreational import twin

TRIPS = 60_000
NJ = list(STATES).index("NJ")


def simulate_trips(random, mean, dispersion, lengths, bags):
    """Fish by fish. `bags` are (bag, shortest, longest); returns the lengths kept and released."""
    offered = random.poisson(
        random.gamma(1 / dispersion, mean * dispersion, TRIPS) if dispersion else mean, TRIPS
    )
    sizes = iter(random.choice(INCHES, offered.sum(), p=lengths) + random.random(offered.sum()))
    for count in offered:
        room, kept, released = [bag for bag, _, _ in bags], [], []
        for _ in range(count):
            size = next(sizes)
            fits = [n for n, (_, low, high) in enumerate(bags) if low <= size < high and room[n]]
            (kept if fits else released).append(size)
            if fits:
                room[fits[0]] -= 1
                if not any(room):
                    break
        yield kept, released


def new_jersey(limits, numbers):
    """Open all year."""
    coast = amend(built_in("alt1"), {"NJ": [{"opens": "01-01", "closes": "12-31", **limits}]}, "")
    world = World(own_calibration=True)
    year = demand.go_fishing(world.conditions(world.efforts((coast,)), numbers, 0))
    return type(year)(*(each[0, NJ] for each in year)), effort.calibrate(True, False)


def choose(state, root_kept, root_released):
    place, roots = list(STATES).index(state), zip(root_kept, root_released, strict=True)
    return twin.Choice(
        *np.transpose([anglers.choose(anglers.all_anglers(), place, *each) for each in roots])
    )


@pytest.mark.parametrize("option", ["alt3", "alt6", "alt7", "rules_2022", "rules_2024"])
def test_the_kernel_matches_its_plain_twin(option):
    numbers = effort.typical_stock(False) * np.random.default_rng(3).lognormal(0, 0.8, (3, 2, 8))
    world, calibration = World(shifting=True), effort.calibrate(False, False)
    ours = demand.go_fishing(world.conditions(world.efforts((built_in(option),)), numbers, 9))
    plain = twin.go_fishing(
        calibration, effort.spread_effort(calibration, built_in(option)), numbers, 9
    )
    for found, expected in zip(ours, plain, strict=True):
        np.testing.assert_allclose(found, expected, rtol=1e-5, atol=1e-6 * np.abs(expected).max())


@pytest.mark.parametrize(
    ("limits", "bags", "stock_size"),
    [
        ({"bag": 3, "min_inches": 16.5}, [(3, 16.5, 99)], 1.5),
        ({"bag": 2, "min_inches": 14, "max_inches": 17.5}, [(2, 14, 17.5)], 1),
        (
            {
                "bag": 1,
                "min_inches": 13,
                "max_inches": 16,
                "second_bag": 2,
                "second_min_inches": 16,
            },
            [(1, 13, 16), (2, 16, 99)],
            2,
        ),
        ({"bag": 0, "min_inches": 18}, [], 1),
        ({"bag": 4, "min_inches": 15}, [(4, 15, 99)], 0.1),
    ],
    ids=["minimum", "slot", "two bags", "no bag", "poisson"],
)
def test_expectations_match_a_trip_by_trip_simulation(limits, bags, stock_size):
    numbers = stock_size * effort.typical_stock(False).repeat(2, axis=0)
    year, calibration = new_jersey(limits, numbers)
    abundance = population.length_biology().by_inch(numbers) / calibration.reference_stock
    mean, dispersion, lengths = (each[0] for each in twin.catch_rates("NJ", abundance, 0))
    assert mean == pytest.approx(2.9386 * stock_size)
    assert (dispersion == 0) == (stock_size < 0.12)

    trips = list(simulate_trips(np.random.default_rng(1), mean, dispersion, lengths, bags))
    kept, released = np.array([[len(fish) for fish in trip] for trip in trips]).T
    for exact, simulated in [
        (year.successful_trips, kept > 0),
        (year.kept.sum(), kept),
        (year.released.sum(), released),
    ]:
        assert exact / year.trips == pytest.approx(
            simulated.mean(), abs=4 * simulated.std() / TRIPS**0.5
        )
    for fate, exact in enumerate((year.kept, year.released)):
        counts = np.histogram([size for trip in trips for size in trip[fate]], np.r_[INCHES, 32])[0]
        assert (np.abs(counts - TRIPS * exact / year.trips) <= 6 * np.sqrt(counts + 1)).all()
    goes = choose("NJ", *np.sqrt([kept, released]).mean(axis=1, keepdims=True)).goes
    assert year.trips == pytest.approx(goes[0] * calibration.occasions[NJ].sum(), rel=0.002)


@pytest.mark.parametrize("state", ["MA", "NJ", "DE", "NC"])
def test_the_quadrature_matches_a_simulation_of_anglers(state):
    random, count = np.random.default_rng(2), 400_000
    angler = read_inputs("anglers")["states"][state]
    tastes = {
        name: random.normal(*each, count)
        for name, each in read_inputs("anglers")["preferences"][angler["preferences"]].items()
    }
    cost = random.normal(*angler["trip_cost"], (10, count)).mean(axis=0)
    rest = np.exp(tastes["other_fishing"]) + np.exp(tastes["opt_out"])

    def simulated(kept, released):
        roots = {"fluke_kept": kept, "fluke_released": released, **angler["others"]}
        fluke = np.exp(
            tastes["cost"] * cost + sum(tastes[name] * root for name, root in roots.items())
        )
        goes = fluke / (fluke + rest)
        return goes.mean(), (goes * cost).mean(), np.mean(np.log(fluke + rest) / -tastes["cost"])

    goes, spends, welfare = choose(state, np.array([0.1, 0.9]), np.array([1.3, 0.6]))
    poor, good = simulated(0.1, 1.3), simulated(0.9, 0.6)
    assert [goes[1], spends[1], welfare[1] - welfare[0]] == pytest.approx(
        [*good[:2], good[2] - poor[2]], rel=0.01
    )


def test_the_own_calibration_fits_2019():
    assert np.abs(hindcast(own=True).coastwide_errors()).max() < 0.07


def test_the_source_reference_stock_is_that_of_january_2019():
    january = effort.typical_stock(False).sum()
    assert sum(read_inputs("anglers")["source_reference_stock"]) == pytest.approx(
        january, rel=0.001
    )
    assert population.length_biology().by_inch(effort.typical_stock(False)).sum() == pytest.approx(
        january, rel=0.005
    )


def test_predicted_ages_follow_the_observed_ones():
    for fleet, predicted in catch_at_age().items():
        seen = read_inputs("stock")["fleets"][fleet]["catch_at_age"]
        mean_ages = [np.average(range(8), weights=each) for each in (predicted, seen)]
        # The source's selectivities take heavier fish than were seen, and so fewer: see the docs.
        assert 0.7 < predicted.sum() / sum(seen) < 1
        assert abs(np.diff(mean_ages)) < 1


def test_part_of_a_half_month_counts_pro_rata():
    def harvest(closes):
        return new_jersey(
            {"bag": 3, "min_inches": 18, "closes": closes}, effort.typical_stock(False)
        )[0].kept.sum()

    assert harvest("07-05") - harvest("06-30") == pytest.approx(
        (harvest("07-15") - harvest("06-30")) / 3
    )
    assert harvest("12-31") == harvest("11-30") > harvest("11-15")


def test_stand_ins_multiply_the_neighbouring_half_month_as_the_source_does():
    calibration = effort.calibrate(False, False)
    massachusetts = effort.spread_effort(calibration, built_in("alt3"))[0]
    occasions = read_inputs("anglers")["states"]["MA"]["occasions"]
    assert list(massachusetts.occasions.values()) == [sum(occasions) + 3 * occasions[0]]
