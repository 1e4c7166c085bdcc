"""Compiles kernels, and names the arrays that they take."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
import polars as pl
from numpy.typing import NDArray

Ints = NDArray[np.int32]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compiles on first use, and caches the code beside the source or in the user's cache folder.

    The cache notices edits to the kernel's own file only, so a kernel calls no kernel of another.
    """
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # No folder is writable, so every process compiles for itself.
        return cast(Function, numba.njit(**options)(function))


def column(frame: pl.DataFrame, name: str) -> NDArray[Any]:
    """A column as a writable array. A read-only one would compile a second copy of the kernel."""
    return frame[name].to_numpy(writable=True)
