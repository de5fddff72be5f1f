"""The Beverton-Holt curve, which every model here uses, in terms of its steepness h."""

from typing import Any


def beverton_holt(spawners: Any, unfished_recruits: Any, unfished_spawners: Any, h: Any) -> Any:
    """R = 4 h R0 S / (S0 (1 - h) + S (5h - 1)), for numbers or arrays."""
    return (
        4
        * h
        * unfished_recruits
        * spawners
        / (unfished_spawners * (1 - h) + spawners * (5 * h - 1))
    )
