"""The numba type of an array of lanes, whose indices never count from the end.

numba tests every index for being negative, which costs the fit a fifth of its time. A kernel must
therefore write `array[len(array) - 1]`, and never `array[-1]`.
"""

import operator
from typing import Any

from numba import types
from numba.extending import lower_builtin, models, register_model
from numba.np import arrayobj


class LaneArrayType(types.Array):
    def __init__(self, dtype: Any, ndim: int, layout: Any = "C") -> None:
        super().__init__(dtype, ndim, layout, name=f"LaneArray({ndim}d, {layout})", aligned=False)

    def copy(  # type: ignore[override]
        self, dtype: Any = None, ndim: Any = None, layout: Any = None, readonly: Any = None
    ) -> "LaneArrayType":
        """numba calls this for the type of a row or a slice."""
        return LaneArrayType(self.dtype, self.ndim if ndim is None else ndim, layout or self.layout)


register_model(LaneArrayType)(models.ArrayModel)


def _unsigned(signature: Any) -> Any:
    """The same call with unsigned indices, for which numba makes no test."""
    array, index, *value = signature.args
    if isinstance(index, types.Tuple | types.UniTuple):
        index = types.Tuple([types.uintp if each == types.intp else each for each in index.types])
    elif index == types.intp:
        index = types.uintp
    return signature.return_type(array, index, *value)


def _without_test(numba_version: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return numba_version(context, builder, _unsigned(signature), values)

    return lower


for _index, _get in (
    (types.Integer, arrayobj.getitem_arraynd_intp),
    (types.BaseTuple, arrayobj.getitem_array_tuple),
):
    lower_builtin(operator.getitem, LaneArrayType, _index)(_without_test(_get))
    lower_builtin(operator.setitem, LaneArrayType, _index, types.Any)(
        _without_test(arrayobj.setitem_array)
    )
