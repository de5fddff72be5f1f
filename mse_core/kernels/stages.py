"""What model code is written with. Nothing here imports numba, which is slow to load.

A stage is a plain Python function that a kernel may call. Called from Python it takes floats or,
if it uses only the functions here, NumPy arrays with a value for each replicate.
"""

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

import numpy as np

# For annotations: a value that differs between replicates, and an array of them.
Lanes: TypeAlias = float
Mask: TypeAlias = bool
Array: TypeAlias = np.ndarray[Any, Any]
Function = TypeVar("Function", bound=Callable[..., Any])

# Stages that numba has not been told of yet, and whether each is inlined.
pending: list[tuple[Callable[..., Any], bool]] = []


def stage(function: Function) -> Function:
    """Let the kernels that are defined after `function` call it."""
    pending.append((function, False))
    return function


def inlined(function: Function) -> Function:
    """Mark a stage so small that a call would cost more than its arithmetic."""
    pending.append((function, True))
    return function


def where(condition: Mask, chosen: Lanes, otherwise: Lanes) -> Lanes:
    found: Any = np.where(condition, chosen, otherwise)
    return found[()]


def any_lane(condition: Mask) -> bool:
    return bool(np.any(condition))


def invert(condition: Mask) -> Mask:
    return np.logical_not(condition)


def median_draw(x: Lanes) -> Lanes:
    """Return the median of a projection's draws. In the loop, each lane projects just one."""
    return float(np.median(x))


def exp(x: Lanes) -> Lanes:
    return np.exp(x)
