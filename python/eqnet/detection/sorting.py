"""Sorting networks: fixed runs of comparisons, which sort every lane at once with no branch."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from eqnet.kernels.jit import inline
from eqnet.kernels.simd import get, put, vmax, vmin
from eqnet.support.arrays import Real


@lru_cache(maxsize=64)
def selection_network(size: int, wanted: int) -> NDArray[np.uint32]:
    """The pairs (comparisons, 2) that bring the least `wanted` of `size` to the front, in order.

    It is Batcher's merge exchange (Knuth, The Art of Computer Programming, vol. 3, 5.2.2, M),
    less the comparisons on which those places do not depend.
    """
    places, stages = np.arange(size), []
    top = p = (1 << (size - 1).bit_length()) // 2
    while p:
        q, r, distance = top, 0, p
        while distance:
            low = places[(places & p == r) & (places + distance < size)]
            stages.append(np.column_stack([low, low + distance]))
            q, r, distance = q // 2, p, q - p
        p //= 2
    needed, kept = places < wanted, [np.zeros((0, 2), int)]
    for pairs in reversed(stages):
        kept.append(pairs[needed[pairs].any(axis=1)])
        needed[kept[-1]] = True
    return np.concatenate(kept[::-1]).astype(np.uint32)


@inline
def exchange(keys: Real, pairs: NDArray[np.uint32], start: int, stop: int) -> None:
    """Run the comparisons from `start` to `stop` on vectors of keys."""
    for index in range(np.uintp(start), np.uintp(stop)):
        low, high = pairs[index, 0], pairs[index, 1]
        a, b = get(keys, low), get(keys, high)
        put(keys, low, vmin(a, b))
        put(keys, high, vmax(b, a))
