"""A k-means++ codebook for each latent at every width, and how to share out any number of bits."""

from collections.abc import Callable, Sequence

import numpy as np

from eqnet.quantization.codebook import MAX_WIDTH, nearest_level_codebook
from eqnet.support.arrays import Real

_SEEDING_SAMPLES = 16384
_LLOYD_ROUNDS = 2000


def kmeans(values: np.ndarray, size: int, rng: np.random.Generator) -> np.ndarray:
    """`size` rising levels for sorted values: k-means++ seeding, then Lloyd's rounds."""
    some = rng.choice(values, _SEEDING_SAMPLES)
    levels, distance = np.empty(size), np.ones(len(some))
    for index in range(size):
        odds = np.cumsum(distance)
        levels[index] = some[np.searchsorted(odds, rng.random() * odds[-1])]
        distance = np.minimum(distance if index else np.inf, np.square(some - levels[index]))
    levels.sort()
    sums = np.concatenate([[0], np.cumsum(values, dtype=float)])
    for _ in range(_LLOYD_ROUNDS):
        cuts = np.r_[0, np.searchsorted(values, (levels[1:] + levels[:-1]) / 2), len(values)]
        counts = np.diff(cuts)
        moved = np.where(counts > 0, np.diff(sums[cuts]) / np.maximum(counts, 1), levels)
        if np.array_equal(moved, levels):
            break
        levels = moved
    return np.sort(levels)


def fit_levels(latents: Real, seed: int) -> Real:
    """(latents, 2**(MAX_WIDTH + 1)), with the levels of w bits from 2**w on."""
    rng = np.random.default_rng(seed)
    levels = np.zeros((latents.shape[1], 2 << MAX_WIDTH), np.float32)
    for row, values in zip(levels, np.sort(latents.T.astype(float)), strict=True):
        for width in range(1, MAX_WIDTH + 1):
            row[1 << width : 2 << width] = kmeans(values, 1 << width, rng)
    return levels


def rounded(latents: Real, levels: Real, widths: Sequence[int]) -> Real:
    chosen = [row[1 << width : 2 << width] for row, width in zip(levels, widths, strict=True)]
    return nearest_level_codebook(chosen).rounded(latents)


def share_bits(
    latents: Real, levels: Real, trained: Sequence[int], loss: Callable[[Real], float]
) -> np.ndarray:
    """The widths for each total, from 1 bit a latent up: (totals, latents).

    From the trained widths, each bit is taken or given where that costs the least.
    """
    count = len(trained)
    by_width = [rounded(latents, levels, [width] * count) for width in range(1, MAX_WIDTH + 1)]
    cost = np.array(
        [
            [loss(np.where(np.arange(count) == at, each, latents)) for each in by_width]
            for at in range(count)
        ]
    )
    table = np.zeros((count * (MAX_WIDTH - 1) + 1, count), np.uint8)
    for step, end in ((-1, 1), (1, MAX_WIDTH)):
        widths = np.array(trained)
        table[widths.sum() - count] = widths
        while len(free := np.flatnonzero(widths != end)):
            change = cost[free, widths[free] - 1 + step] - cost[free, widths[free] - 1]
            widths[free[change.argmin()]] += step
            table[widths.sum() - count] = widths
    return table
