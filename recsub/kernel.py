"""Compiles kernels, and names the arrays that they take."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar, cast

import numba
import numpy as np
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

    The cache notices edits to the kernel's own file only, so a kernel calls nothing in another.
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


def column(frame: "pl.DataFrame", name: str) -> NDArray[Any]:
    """A column as a writable array. A read-only one would compile a second copy of the kernel."""
    return frame[name].to_numpy(writable=True)
