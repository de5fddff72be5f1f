"""Compiling a long kernel on two cores.

numba compiles in Python, on one core. So a second process compiles the kernel's longest stage, and
leaves it in the disk cache, while this one compiles the rest. The kernel calls that stage through a
pointer, which is set once both are done. If the second process fails, this one compiles both.
"""

import ctypes
import hashlib
import importlib
import inspect
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, cast, get_args, get_type_hints

import llvmlite.binding
import numpy as np
import psutil
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher
from numba.extending import intrinsic, overload

from mse_core.kernels.compiler import STAGE_OPTIONS, KernelCache, compiled
from mse_core.kernels.indexing import LaneArrayType
from mse_core.kernels.lanes import lanes_type, mask_type
from mse_core.kernels.stages import Array, Function, Lanes, Mask

ANNOTATED: dict[Any, Any] = {
    int: types.int64,
    np.int64: types.int64,
    Lanes: lanes_type,
    Mask: mask_type,
    Array: LaneArrayType(lanes_type, 1),
}


def kernel_beside(function: Callable[..., Any]) -> Callable[[Function], Function]:
    """Make a kernel as `kernel` does, with its stage `function` compiled on another core."""

    def decorate(entry_point: Function) -> Function:
        made = compiled(entry_point, KernelInTwo, nogil=True)
        made.stage = SeparateStage(function, entry_point)
        return cast(Function, made)

    return decorate


class KernelInTwo(CPUDispatcher):
    stage: "SeparateStage"

    def compile(self, sig: Any) -> Any:
        with global_compiler_lock, self.stage.compiling_for(sig):
            return super().compile(sig)

    def add_overload(self, cres: Any) -> None:
        self.stage.set_pointer()  # before another thread can call the kernel
        super().add_overload(cres)


class SeparateStage:
    def __init__(self, function: Callable[..., Any], kernel: Callable[..., Any]) -> None:
        self.function, self.kernel = function, kernel
        self.dispatcher = compiled(function, no_cpython_wrapper=True)
        self.pointers: dict[Any, ctypes.c_void_p] = {}  # by the types of the arguments
        self.code: dict[Any, Any] = {}  # likewise
        self.signature: Any = None
        self.helper: subprocess.Popen[bytes] | None = None

        @overload(function, jit_options=STAGE_OPTIONS, strict=False)
        def choose(*given: Any) -> Any:
            """A call with other types than were foreseen is compiled like any other stage."""
            if given not in self.pointers:
                return function
            call = call_through(self.symbol(given), self.signature)
            return lambda *given: call(given)

    def symbol(self, arguments: Any) -> str:
        return f"mse_{self.function.__name__}_{hashlib.sha256(str(arguments).encode()).hexdigest()}"

    def foresee(self, kernel_types: Any) -> Any:
        """An argument has the type of the kernel's of the same name, or else of its annotation."""
        given = dict(zip(inspect.signature(self.kernel).parameters, kernel_types, strict=True))
        hints = get_type_hints(self.function)
        result = types.Tuple([ANNOTATED[each] for each in get_args(hints.pop("return"))])
        return result(*(given.get(name, ANNOTATED.get(hint)) for name, hint in hints.items()))

    @contextmanager
    def compiling_for(self, kernel_types: Any) -> Iterator[None]:
        self.signature = self.foresee(kernel_types)
        arguments, cache = self.signature.args, self.dispatcher._cache
        pointer = self.pointers.setdefault(arguments, ctypes.c_void_p())
        llvmlite.binding.add_symbol(self.symbol(arguments), ctypes.addressof(pointer))
        if arguments not in self.code and isinstance(cache, KernelCache):
            if found := cache.load_overload(self.signature, self.dispatcher.targetctx):
                self.code[arguments] = found
            elif sys.executable:  # a Python that is embedded in another program may have none
                with suppress(OSError):
                    self.start_helper()
        try:
            yield
        finally:
            if self.helper:
                self.helper.kill()
                self.helper.wait()
                self.helper = None

    def start_helper(self) -> None:
        self.helper = subprocess.Popen(
            [sys.executable, "-P", "-c", f"import {__name__} as module; module.help_compile()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        )
        with cast(Any, self.helper.stdin) as pipe:
            request = os.getpid(), self.kernel.__module__, self.kernel.__name__, self.signature
            pickle.dump(request, pipe)

    def set_pointer(self) -> None:
        arguments = self.signature.args
        if arguments not in self.code:
            if self.helper:
                self.helper.wait()
            self.code[arguments] = self.dispatcher.get_compile_result(self.signature)
        code = self.code[arguments]
        address = code.library.get_pointer_to_function(code.fndesc.llvm_func_name)
        self.pointers[arguments].value = address


def call_through(symbol: str, signature: Any) -> Any:
    """Return a function, of a tuple of arguments, that calls the address held at `symbol`."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        convention, result, arguments = context.call_conv, signature.return_type, signature.args
        kind = convention.get_function_type(result, arguments).as_pointer()
        address = builder.load(ir.GlobalVariable(builder.module, kind, symbol))
        given = cgutils.unpack_tuple(builder, values[0])
        status, returned = convention.call_function(builder, address, result, arguments, given)
        with cgutils.if_unlikely(builder, status.is_error):
            convention.return_status_propagate(builder, status)
        return returned

    return intrinsic(lambda context, given: (signature.return_type(given), emit))


def help_compile() -> None:
    """Run in the second process, which ends if the first does."""
    parent, module, name, signature = pickle.load(sys.stdin.buffer)

    def end_with(process: psutil.Process) -> None:
        process.wait()
        os._exit(1)

    threading.Thread(target=end_with, args=(psutil.Process(parent),), daemon=True).start()
    getattr(importlib.import_module(module), name).stage.dispatcher.compile(signature)
    os._exit(0)  # freeing numba's objects would take a second
