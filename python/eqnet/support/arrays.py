"""Array types, and the checks that every numerical entry point makes on its arguments."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Bits = NDArray[np.uint8]
Complex = NDArray[np.complex64]
Real = NDArray[np.float32]

MAX_STREAMS = 64


def checked(value: ArrayLike, name: str, dtype: DTypeLike, *axes: int | str) -> NDArray[Any]:
    """Return a contiguous array of `dtype`. An axis is its length, or a word for any length."""
    return kernel_ready(shaped(value, name, dtype, *axes))


def shaped(value: ArrayLike, name: str, dtype: DTypeLike, *axes: int | str) -> NDArray[Any]:
    """The same in any layout, for an array that is about to be copied anyway."""
    given = np.asarray(value)
    kinds = "biufc" if np.dtype(dtype).kind == "c" else "biuf"
    if given.dtype.kind not in kinds:
        raise ValueError(f"{name} must hold {np.dtype(dtype).name} numbers, not {given.dtype}")
    if given.ndim != len(axes) or any(
        not isinstance(want, str) and want != have
        for want, have in zip(axes, given.shape, strict=True)
    ):
        expected = ", ".join(map(str, axes))
        raise ValueError(f"{name} must have the shape ({expected}), not {given.shape}")
    if given.dtype != dtype:
        with np.errstate(over="ignore"):  # what overflows becomes infinite, and so an erasure
            given = given.astype(dtype)
    return given


def kernel_ready(array: NDArray[Any]) -> NDArray[Any]:
    """Return a contiguous array. numba compiles again for a read-only one, so that is copied."""
    flags = array.flags
    if flags.c_contiguous and flags.writeable and flags.aligned:
        return array
    return np.array(array, order="C")


def checked_noise_var(noise_var: ArrayLike, count: int) -> Real:
    """Return the noise variance as (1,) or (count,). NaN passes: it erases its use."""
    given = np.atleast_1d(noise_var)
    if given.shape not in ((1,), (count,)):
        raise ValueError(
            f"noise_var must be a number or have the shape ({count},), not {given.shape}"
        )
    variance = checked(given, "noise_var", np.float32, len(given))
    if given[0] < 0 if len(given) == 1 else (given < 0).any():
        raise ValueError(f"noise_var must be 0 or more, not {np.nanmin(given):g}")
    return variance


def finite_noise_var(noise_var: float) -> float:
    """Return one noise variance for a whole stream, where NaN would erase all of it."""
    if not np.isfinite(checked_noise_var(noise_var, 1)[0]):
        raise ValueError(f"noise_var must be finite, not {noise_var}")
    return noise_var


def output_array(out: Real | None, *shape: int) -> Real:
    """Return a new float32 array of `shape`, or a view of the caller's `out` in that shape."""
    if out is None:
        return np.empty(shape, np.float32)
    flags = out.flags
    if out.dtype != np.float32 or not (flags.c_contiguous and flags.writeable):
        raise ValueError("out must be a contiguous, writeable float32 array")
    return out.reshape(shape)


def whole_number(value: Any, name: str, lowest: int, highest: int) -> int:
    """Return `value` as an int within the limits."""
    if isinstance(value, bool) or not isinstance(value, int | np.integer):
        raise ValueError(f"{name} must be a whole number, not {value!r}")
    if not lowest <= value <= highest:
        raise ValueError(f"{name} must be from {lowest} to {highest}, not {value}")
    return int(value)
