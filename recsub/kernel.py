"""Compiles kernels, and names the arrays that they take."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba import extending
from numpy.typing import NDArray

if TYPE_CHECKING:
    import polars as pl

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Flags = NDArray[np.bool_]
Function = TypeVar("Function", bound=Callable[..., Any])


# Without the runtime (`_nrt`) a kernel cannot allocate, and counts no references to its arrays.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compiles on first use, and caches the code beside the source or in the user's cache folder.

    The cache notices edits to the kernel's own file only, so a kernel calls nothing in another,
    but for `word_at` and `prefetch`. After editing those, delete the cache.
    """
    try:
        compiled = numba.njit(cache=True, nogil=True, **_OPTIONS)(function)
    except RuntimeError:  # No folder is writable, so every process compiles for itself.
        return cast(Function, numba.njit(nogil=True, **_OPTIONS)(function))
    _load_without_compiler(getattr(compiled, "_cache", None))
    return cast(Function, compiled)


def _load_without_compiler(cache: Any) -> None:
    """Before it loads cached code, numba imports all that it could compile, SciPy included.

    That is a quarter of a small solve, and code without the runtime needs none of it. These are
    numba's private names, so a version that lacks them just loads in its own way.
    """
    if not hasattr(cache, "_load_overload"):
        return

    def load(signature: object, context: object) -> object:
        try:
            return cache._load_overload(signature, context)
        except OSError:  # As for code that is not cached: it is compiled.
            return None

    cache.load_overload = load


def inline(function: Function) -> Function:
    """A part of a kernel. It is compiled into its callers, and Python cannot call it."""
    options = {**_OPTIONS, "forceinline": True, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(**options)(function))


def _intrinsic(function: Callable[..., Any]) -> Callable[..., Any]:
    """An operation that numba lacks. The function gives its types, and builds it for LLVM."""
    return cast(Callable[..., Any], extending.intrinsic(function))


def _address(context: Any, builder: Any, kind: Any, *call: Any) -> Any:
    signature, values = call
    array = context.make_array(signature.args[0])(context, builder, values[0])
    return builder.bitcast(builder.gep(array.data, [values[1]]), kind.as_pointer())


@_intrinsic
def word_at(_: Any, data: Any, start: Any) -> Any:
    """In a kernel: the 8 bytes from `start` on as one number, with the first one lowest."""

    def build(context: Any, builder: Any, *call: Any) -> Any:
        return builder.load(_address(context, builder, ir.IntType(64), *call), align=1)

    return numba.int64(data, numba.int64), build


@_intrinsic
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """In a kernel: starts to bring an element into the cache. Any index is safe."""

    def build(context: Any, builder: Any, *call: Any) -> None:
        # For reading, to be kept near, and data rather than code.
        values = [_address(context, builder, ir.IntType(8), *call), *map(ir.IntType(32), (0, 3, 1))]
        kind = ir.FunctionType(ir.VoidType(), [value.type for value in values])
        builder.call(builder.module.declare_intrinsic("llvm.prefetch.p0", fnty=kind), values)

    return numba.void(array, numba.int64), build


def column(frame: "pl.DataFrame", name: str) -> NDArray[Any]:
    """A column as a writable array. A read-only one would compile a second copy of the kernel."""
    return frame[name].to_numpy(writable=True)
