"""A numba number that holds one double for each of eight replicates.

Model code reads as scalar mathematics. Given ordinary arrays it runs one replicate; given
`LaneArray`s it runs eight at once, as LLVM vectors, on any CPU. A branch on data is written with
`where`, and a loop runs while `any_lane` needs it, with the finished lanes held still. No
operation mixes lanes, so a replicate's result never depends on its neighbours.
"""

import math
import operator
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typeconv.castgraph import Conversion
from numba.extending import (
    lower_builtin,
    lower_cast,
    models,
    overload,
    register_model,
    type_callable,
    typeof_impl,
)

from mse_core.kernels import elementary
from mse_core.kernels.elementary import VECTOR, WIDTH
from mse_core.kernels.indexing import LaneArrayType
from mse_core.kernels.stages import Array, any_lane, exp, invert, median_draw, where

BYTES = WIDTH * 8
ELEMENT = np.dtype([("lanes", np.float64, (WIDTH,))])


class LaneArray(np.ndarray[Any, Any]):
    """An array whose every element is one value per lane."""


def zeros(*shape: int) -> Array:
    """A new `LaneArray`, aligned so that no element straddles two cache lines."""
    size = math.prod(shape) * BYTES
    memory = np.zeros(size + BYTES, np.uint8)
    start = -memory.ctypes.data % BYTES
    return memory[start : start + size].view(ELEMENT).reshape(shape).view(LaneArray)


def doubles(array: Array) -> Array:
    """View a `LaneArray` as doubles, with the lanes as a last axis."""
    return array.view(np.ndarray)["lanes"]


def pack(values: Array) -> Array:
    """Turn [replicate, ...] doubles into [pack, ...] lanes; the replicates must fill the packs."""
    packs = len(values) // WIDTH
    packed = zeros(packs, *values.shape[1:])
    doubles(packed)[...] = np.moveaxis(values.reshape(packs, WIDTH, *values.shape[1:]), 1, -1)
    return packed


def unpack(array: Array) -> Array:
    """View one pack's `LaneArray` as [replicate, ...] doubles."""
    return np.moveaxis(doubles(array), -1, 0)


class LanesType(types.Type):
    def can_convert_from(self, context: Any, other: Any) -> Any:
        return Conversion.safe if _is_number(other) else None


class MaskType(types.Type):
    pass


lanes_type = LanesType("Lanes")
mask_type = MaskType("Mask")


@register_model(LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, VECTOR)


@register_model(MaskType)
class _MaskModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, ir.VectorType(ir.IntType(1), WIDTH))


@typeof_impl.register(LaneArray)
def _array_type(array: LaneArray, context: Any) -> Any:
    if not array.flags.c_contiguous:
        raise ValueError("a kernel needs its lane arrays contiguous")
    return _array_type_of(array.ndim)


@cache
def _array_type_of(dimensions: int) -> Any:
    """Every call of a kernel asks for the types of about a hundred arrays."""
    return LaneArrayType(lanes_type, dimensions)


def _is_number(numba_type: Any) -> bool:
    return isinstance(numba_type, types.Float | types.Integer)


@lower_cast(types.Number, LanesType)
def _broadcast(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    double = context.cast(builder, value, source, types.float64)
    first = builder.insert_element(VECTOR(None), double, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))


def _register(function: Any, arguments: tuple[Any, ...], result: Any, emit: Any) -> None:
    """Teach numba `function` on lanes. A plain number stands for the same value in every lane."""

    def result_type(*given: Any) -> Any:
        fits = all(
            found == wanted or (wanted == lanes_type and _is_number(found))
            for found, wanted in zip(given, arguments, strict=True)
        )
        vectored = any(found in (lanes_type, mask_type) for found in given)
        return result(*arguments) if fits and vectored else None

    # numba reads a typer's signature, so each needs its exact number of arguments.
    typers: dict[int, Callable[..., Any]] = {
        1: lambda a: result_type(a),
        2: lambda a, b: result_type(a, b),
        3: lambda a, b, c: result_type(a, b, c),
    }
    type_callable(function)(lambda context: typers[len(arguments)])

    @lower_builtin(function, *(type(argument) for argument in arguments))
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *values)


def _arithmetic(instruction: str) -> Any:
    return lambda builder, a, b: getattr(builder, instruction)(a, b, flags=elementary.FUSED)


def _comparison(symbol: str) -> Any:
    return lambda builder, a, b: builder.fcmp_ordered(symbol, a, b)


def _extreme(symbol: str) -> Any:
    return lambda builder, a, b: builder.select(builder.fcmp_ordered(symbol, b, a), b, a)


def _any(builder: Any, mask: Any) -> Any:
    return cgutils.is_not_null(builder, builder.bitcast(mask, ir.IntType(WIDTH)))


_ONE = (lanes_type,)
_TWO = (lanes_type, lanes_type)
for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    for _operator in (getattr(operator, _name), getattr(operator, f"i{_name}")):
        _register(_operator, _TWO, lanes_type, _arithmetic(_instruction))
for _name, _symbol in {"lt": "<", "le": "<=", "gt": ">", "ge": ">="}.items():
    _register(getattr(operator, _name), _TWO, mask_type, _comparison(_symbol))
_register(min, _TWO, lanes_type, _extreme("<"))
_register(max, _TWO, lanes_type, _extreme(">"))
_register(operator.neg, _ONE, lanes_type, ir.IRBuilder.fneg)
_register(abs, _ONE, lanes_type, elementary.absolute)
_register(math.sqrt, _ONE, lanes_type, elementary.square_root)
_register(math.exp, _ONE, lanes_type, elementary.exponential)
_register(exp, _ONE, lanes_type, elementary.exponential)
_register(math.log, _ONE, lanes_type, elementary.logarithm)
_register(math.erfc, _ONE, lanes_type, elementary.complementary_error)
_register(operator.and_, (mask_type, mask_type), mask_type, ir.IRBuilder.and_)
_register(operator.or_, (mask_type, mask_type), mask_type, ir.IRBuilder.or_)
_register(invert, (mask_type,), mask_type, ir.IRBuilder.not_)
_register(median_draw, _ONE, lanes_type, lambda builder, x: x)
_register(any_lane, (mask_type,), types.boolean, _any)
_register(where, (mask_type, *_TWO), lanes_type, ir.IRBuilder.select)


# On a single replicate, the helpers are ordinary Python.
@overload(exp)
def _scalar_exp(x):
    return (lambda x: math.exp(x)) if _is_number(x) else None


@overload(median_draw)
def _scalar_median(x):
    return (lambda x: x) if _is_number(x) else None


@overload(where)
def _scalar_where(condition, chosen, otherwise):
    if isinstance(condition, types.Boolean):
        return lambda condition, chosen, otherwise: chosen if condition else otherwise
    return None


@overload(any_lane)
def _scalar_any(condition):
    return (lambda condition: condition) if isinstance(condition, types.Boolean) else None


@overload(invert)
def _scalar_invert(condition):
    return (lambda condition: not condition) if isinstance(condition, types.Boolean) else None
