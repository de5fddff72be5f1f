"""Compiling a model's entry points, with the stages that they call."""

import gc
import hashlib
import logging
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from typing import Any, cast

import llvmlite.binding
import numba
from numba.core.caching import FunctionCache
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.registry import CPUDispatcher
from numba.extending import register_jitable

from mse_core.folders import private_folder
from mse_core.kernels import lanes  # noqa: F401  (it teaches numba the functions of `stages`)
from mse_core.kernels.stages import Function, pending

# Kernels allocate nothing, so reference counting is off. Division by zero gives inf or nan.
OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
COMPILING = "Compiling the model. This is done once after installing, in up to half a minute."

# Loops over a handful of ages run slower unrolled, and take half as long again to compile. The
# setting holds for the whole process, and changes no result.
llvmlite.binding.set_option("", "--unroll-runtime=false")


class StageLibrary(JITCodeLibrary):
    """A stage's code, which is only ever linked into a kernel.

    numba would optimise each stage and turn it into machine code, and then do both again for each
    caller in turn. This leaves that to the kernel, where it is done once.
    """

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    @property
    def codegen(self) -> Any:
        """With no machine code, there is nowhere to put the function's environment."""
        return SimpleNamespace(set_env=lambda name, environment: None)


class StageCompiler(Compiler):
    def define_pipelines(self) -> Any:
        self.state.library = StageLibrary(self.state.targetctx.codegen(), "stage")
        return super().define_pipelines()


STAGE_OPTIONS: Any = OPTIONS | {"pipeline_class": StageCompiler}


class KernelCompiler(Compiler):
    def compile_extra(self, func: Any) -> Any:
        """Compiling makes millions of objects, and collecting them meanwhile would slow it."""
        logging.getLogger(__name__).info(COMPILING)
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            return super().compile_extra(func)
        finally:
            if was_collecting:
                gc.enable()


class KernelCache(FunctionCache):
    """A power cut or a full disk can damage numba's files. The kernel is then compiled again."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # unpickling damaged bytes can raise almost anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):
            super().save_overload(sig, data)


def kernel(function: Function) -> Function:
    """Compile an entry point: serial, free of the GIL, and cached on disk where possible."""
    return cast(Function, compiled(function, nogil=True))


def compiled(function: Callable[..., Any], kind: Any = CPUDispatcher, **options: Any) -> Any:
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return function
    while pending:
        called, inline = pending.pop()
        register_jitable(forceinline=inline, **STAGE_OPTIONS)(called)
    options |= OPTIONS | {"nopython": True}
    dispatcher = kind(function, targetoptions=options, pipeline_class=KernelCompiler)
    if folder := compiled_folder(function.__module__.split(".")[1]):
        # numba reads this setting when a cache is made, so other users of numba are unaffected.
        previous = numba.config.CACHE_DIR  # type: ignore[attr-defined]
        numba.config.CACHE_DIR = str(folder)  # type: ignore[attr-defined]
        try:
            with suppress(RuntimeError):  # numba finds no folder that it can write to
                dispatcher._cache = KernelCache(function)
        finally:
            numba.config.CACHE_DIR = previous  # type: ignore[attr-defined]
    return dispatcher


@cache
def compiled_folder(model: str) -> Path | None:
    """A folder named for a model's sources, or None if none can be written.

    numba notices a change only in the entry point's own file, and would run stale stages.
    """
    digest = hashlib.sha256()
    shared = ("kernels/**/*.py", "loop/advice/**/*.py", "equations.py")
    for pattern in (*shared, f"{model}/**/*.py"):
        for source in sorted(Path(__file__).parent.parent.glob(pattern)):
            digest.update(source.read_bytes())
    name = digest.hexdigest()[:16]
    try:
        if chosen := os.environ.get("NUMBA_CACHE_DIR"):
            folder = Path(chosen) / name
            folder.mkdir(parents=True, exist_ok=True)
        else:
            folder = private_folder("kernels", name)
    except OSError:
        return None
    return folder if os.access(folder, os.W_OK) else None
