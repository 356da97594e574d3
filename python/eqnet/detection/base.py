"""What every detector does around its kernel."""

import threading
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from eqnet.constellations import Constellation
from eqnet.support.arrays import Real, checked, checked_noise_var, output_array

MAX_RECEIVERS = 1024
_CHUNK = 32768

# (y, h, noise_var, out) or (y, h, noise_var, out, prior) -> erased uses. The first three are the
# arrays of `as_rows`, and the others are (uses, streams · bits).
Kernel = Callable[..., int]
NO_PRIOR = np.zeros((0, 0), np.float32)


def as_rows(y: ArrayLike, h: ArrayLike, noise_var: ArrayLike, streams: int) -> tuple[Real, ...]:
    """Check a detector's inputs, and view y and h as one row of real numbers for each use."""
    y = checked(y, "y", np.complex64, "uses", "receive")
    uses, receive = y.shape
    if not streams <= receive <= MAX_RECEIVERS:
        raise ValueError(
            f"{streams} streams need from {streams} to {MAX_RECEIVERS} receive antennas, "
            f"but y has the shape {y.shape}"
        )
    h = checked(h, "h", np.complex64, uses, receive, streams).reshape(uses, receive * streams)
    return y.view(np.float32), h.view(np.float32), checked_noise_var(noise_var, uses)


def in_chunks(kernel: Kernel) -> Kernel:
    """Bound the working memory of a kernel that makes arrays as long as its input."""

    def detect(y: Real, h: Real, noise_var: Real, out: Real, *prior: Real) -> int:
        if len(y) <= _CHUNK:
            return kernel(y, h, noise_var, out, *prior)
        parts = (slice(at, at + _CHUNK) for at in range(0, len(y), _CHUNK))
        arrays = (y, h, noise_var, out, *prior)
        return sum(
            kernel(*(each if len(each) == 1 else each[part] for each in arrays)) for part in parts
        )

    return detect


def handing_over(first: Kernel, later: Kernel) -> Kernel:
    """Join a kernel that takes no priors to one that does the passes which have them."""
    return lambda y, h, noise_var, out, *prior: (later if prior else first)(
        y, h, noise_var, out, *prior
    )


class Detector:
    """Soft bits from y = H x + noise. Several threads may call one detector at once.

    erasures: how many uses so far held NaN or infinity, and got LLRs of 0.
    method: its name among `DETECTORS`, which for "auto" is the one that was picked.
    identity: the method, its options and its model's fingerprint.
    """

    def __init__(
        self, identity: str, streams: int, constellation: Constellation, kernel: Kernel
    ) -> None:
        self.identity = identity
        self.method = identity.split()[0]
        self.streams = streams
        self.bits_per_symbol = constellation.bits_per_symbol
        self.erasures = 0
        self._kernel = kernel
        self._lock = threading.Lock()

    def __call__(
        self,
        y: ArrayLike,
        h: ArrayLike,
        noise_var: ArrayLike,
        out: Real | None = None,
        prior: ArrayLike | None = None,
    ) -> Real:
        """Return ln P(1)/P(0) as (uses, streams, bits), in `out` where that is given.

        y: (uses, receive). h: (uses, receive, streams). noise_var: a number, or (uses,).
        prior: (uses, streams, bits), what a decoder believes. The result is then extrinsic: each
        bit's own prior is left out. Priors are held within ±20, and NaN counts as 0.
        """
        samples, channel, variance = as_rows(y, h, noise_var, self.streams)
        uses, width = len(samples), self.streams * self.bits_per_symbol
        llrs = output_array(out, uses, width)
        arrays = [samples, channel, variance, llrs]
        if prior is not None:
            believed = checked(prior, "prior", np.float32, uses, self.streams, self.bits_per_symbol)
            if np.may_share_memory(believed, llrs):
                believed = believed.copy()
            arrays.append(believed.reshape(uses, width))
        if erased := self._kernel(*arrays):
            with self._lock:
                self.erasures += erased
        return llrs.reshape(uses, self.streams, self.bits_per_symbol)
