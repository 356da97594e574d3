"""How numerical loops are compiled."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba

from eqnet.kernels.sources import source_hash

# Everything but the assumption that numbers are finite: kernels must see NaN to erase it.
_FAST_MATH = {"nsz", "arcp", "contract", "afn", "reassoc"}


def kernel(function: Callable[..., Any]) -> Any:
    """Compile on first use, release the GIL, and keep the machine code for the next run."""
    compiled = numba.njit(function, nogil=True, fastmath=_FAST_MATH, error_model="numpy")
    with suppress(RuntimeError):  # no writeable folder: compile in every run
        compiled.enable_caching()
        # numba would look at the kernel's own file alone, and miss a change in a helper's.
        compiled._cache._cache_file._source_stamp = source_hash(Path(inspect.getfile(function)))
    return compiled


def inline(function: Callable[..., Any]) -> Any:
    """Compile a helper of kernels into its callers."""
    return numba.njit(
        function,
        fastmath=_FAST_MATH,
        error_model="numpy",
        forceinline=True,
        no_cpython_wrapper=True,
        no_cfunc_wrapper=True,
    )


def stage(function: Callable[..., Any]) -> Any:
    """Compile a large step of kernels, which allocates nothing and returns no array.

    That lets it go without counting references, which costs an atomic operation for each array.
    """
    return numba.njit(
        function,
        fastmath=_FAST_MATH,
        error_model="numpy",
        no_cpython_wrapper=True,
        no_cfunc_wrapper=True,
        _nrt=False,
    )
