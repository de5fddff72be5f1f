"""The third stage of advice: what holds the ABC back from the value that the rule wants."""

from mse_core.kernels.stages import Lanes, stage, where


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
