"""What holds the ABC back from the value that the rule wants."""

from mse_core.kernels.stages import Array, Lanes, stage, where

AVERAGED_YEARS = 3  # a constant ABC is the mean of up to this many yearly ones (50 CFR 648.20)


@stage
def average(wanted: Lanes, last: Lanes, ofl: Lanes, plain: bool) -> Lanes:
    """Unless it is `plain`, the average never exceeds the OFL, nor undoes a closure."""
    mean = 0.5 * (wanted + last)
    return mean if plain else where(wanted > 0.0, min(mean, ofl), 0.0)


@stage
def limit_change(wanted: Lanes, last: Lanes, ofl: Lanes, limit: float) -> Lanes:
    """The limit never holds an ABC above the OFL, nor delays a closure or its end. 0 is none."""
    held = min(max(wanted, min((1.0 - limit) * last, ofl)), (1.0 + limit) * last)
    return where(limit * wanted * last > 0.0, held, wanted)


@stage
def constant_abc(abcs: Array, first: int, stop: int) -> Lanes:
    """Return the mean of the first yearly ABCs. Closed years stay closed, and are left out."""
    total, open_years = 0.0 * abcs[first], 0.0 * abcs[first]
    for year in range(first, stop):
        counted = (abcs[year] > 0.0) & (open_years < AVERAGED_YEARS)
        total += where(counted, abcs[year], 0.0)
        open_years += where(counted, 1.0, 0.0)
    return total / max(open_years, 1.0)
