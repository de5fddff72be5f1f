"""Elementary functions on a vector of doubles, as LLVM instructions.

LLVM would split its own `exp` and `log` into one library call per lane. These polynomials stay in
vector registers, and agree with the library to a few units in the last place.
"""

import math
import struct
from typing import Any

from llvmlite import ir
from numba.core import cgutils

WIDTH = 8
DOUBLE = ir.DoubleType()
VECTOR = ir.VectorType(DOUBLE, WIDTH)
BITS = ir.VectorType(ir.IntType(64), WIDTH)
FUSED = ("contract",)  # lets a * b + c become one instruction

MANTISSA_BITS = 52
EXPONENT_BIAS = 1023
# ln 2 in two parts; the first has trailing zero bits, so that multiples of it are exact.
LN2_HIGH = math.floor(math.log(2) * 2**32) / 2**32
LN2_LOW = 1.9082149292705877e-10
# Adding this to a small double leaves the nearest integer in the low bits of the sum.
ROUNDER = 1.5 * 2.0**MANTISSA_BITS
LARGEST_EXPONENT = 700.0


def _doubles(value: float) -> Any:
    return VECTOR([value] * WIDTH)


def _integers(value: int) -> Any:
    return BITS([value] * WIDTH)


def _bits_of(value: float) -> int:
    return int(struct.unpack("q", struct.pack("d", value))[0])


def _multiply_add(builder: Any, a: Any, b: Any, c: Any) -> Any:
    return builder.fadd(builder.fmul(a, b, flags=FUSED), c, flags=FUSED)


def _polynomial(builder: Any, x: Any, coefficients: list[float]) -> Any:
    """Estrin's scheme: pairs of terms are independent, so the CPU overlaps them."""
    terms = [_doubles(coefficient) for coefficient in coefficients]
    while len(terms) > 1:
        terms = [
            _multiply_add(builder, terms[i + 1], x, terms[i]) if i + 1 < len(terms) else terms[i]
            for i in range(0, len(terms), 2)
        ]
        x = builder.fmul(x, x)
    return terms[0]


def _call(builder: Any, name: str, x: Any) -> Any:
    signature = ir.FunctionType(x.type, [x.type])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), [x])


def absolute(builder: Any, x: Any) -> Any:
    return _call(builder, f"llvm.fabs.v{WIDTH}f64", x)


def square_root(builder: Any, x: Any) -> Any:
    return _call(builder, f"llvm.sqrt.v{WIDTH}f64", x)


def complementary_error(builder: Any, x: Any) -> Any:
    """Rarely needed, so one library call per lane will do."""
    for lane in map(ir.IntType(32), range(WIDTH)):
        x = builder.insert_element(
            x, _call(builder, "erfc", builder.extract_element(x, lane)), lane
        )
    return x


def exponential(builder: Any, x: Any) -> Any:
    """exp(x) = 2^k exp(r), with |r| <= ln(2) / 2. Saturates beyond +-700; keeps nan."""
    for symbol, limit in ((">", LARGEST_EXPONENT), ("<", -LARGEST_EXPONENT)):
        x = builder.select(builder.fcmp_ordered(symbol, x, _doubles(limit)), _doubles(limit), x)
    rounded = _multiply_add(builder, x, _doubles(1 / math.log(2)), _doubles(ROUNDER))
    k = builder.fsub(rounded, _doubles(ROUNDER))
    r = _multiply_add(builder, k, _doubles(-LN2_HIGH), x)
    r = _multiply_add(builder, k, _doubles(-LN2_LOW), r)
    exponent = builder.add(builder.bitcast(rounded, BITS), _integers(EXPONENT_BIAS))
    power = builder.bitcast(builder.shl(exponent, _integers(MANTISSA_BITS)), VECTOR)
    series = _polynomial(builder, r, [1 / math.factorial(n) for n in range(13)])
    return builder.fmul(series, power)


def logarithm(builder: Any, x: Any) -> Any:
    """log(2^k m) = k ln 2 + 2 atanh(s), with s = (m - 1) / (m + 1) and m within sqrt(2) of 1.

    Gives nan unless x is positive and finite.
    """
    bits = builder.bitcast(x, BITS)
    offset = builder.sub(bits, _integers(_bits_of(math.sqrt(0.5))))
    exponent = builder.ashr(offset, _integers(MANTISSA_BITS))
    m = builder.bitcast(builder.sub(bits, builder.shl(exponent, _integers(MANTISSA_BITS))), VECTOR)
    shifted = builder.bitcast(builder.add(exponent, _integers(_bits_of(ROUNDER))), VECTOR)
    k = builder.fsub(shifted, _doubles(ROUNDER))
    s = builder.fdiv(builder.fsub(m, _doubles(1.0)), builder.fadd(m, _doubles(1.0)))
    series = _polynomial(builder, builder.fmul(s, s), [2 / (2 * n + 1) for n in range(10)])
    result = _multiply_add(builder, s, series, builder.fmul(k, _doubles(math.log(2))))
    valid = builder.and_(
        builder.fcmp_ordered(">", x, _doubles(0.0)),
        builder.fcmp_ordered("<", x, _doubles(math.inf)),
    )
    return builder.select(valid, result, _doubles(math.nan))
