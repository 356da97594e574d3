"""Fit a vector quantizer's codebooks, by Lloyd's algorithm with cross-entropy as the distance.

Under that distance the best entry for a set of soft bits is still their mean (Banerjee et al.,
"Clustering with Bregman divergences", 2005). Each codebook starts from the one of half its size.
"""

import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy.special import entr

from eqnet.models.store import pack_arrays
from eqnet.quantization.nearest import Indices, fold, listed, nearest, nearest_listed, scorer
from eqnet.quantization.vector import (
    COARSE_BITS,
    CODEBOOKS,
    MIN_CELL_BITS,
    STEP,
    Details,
    shortlist_length,
)
from eqnet.support.arrays import Real
from eqnet_training.eqnet.data import make_data
from eqnet_training.loop import Run, Trained
from eqnet_training.vector.recipe import Recipe

# Gives the index of each symbol's nearest entry, among (groups, entries, bits) LLRs.
Search = Callable[[Real], Indices]

_SUREST = np.tanh(12 / 2)  # an LLR of 12 is wrong once in 160,000, which the data can still show
_CELL_SYMBOLS = 600_000  # over a thousand for each of 512 cells
_AXIS_ROUNDS = 8  # the small codebooks within a cell settle quickly


def train(recipe: Recipe, run: Run) -> Trained:
    rng = np.random.default_rng(run.seed_for("codebooks"))
    parts = [
        make_data(link, partial(run.seed_for, at), run.console.print)
        for at, link in enumerate(recipe.link_recipes())
    ]
    bits = recipe.link_recipes()[0].bits
    llrs = rng.permutation(np.concatenate([part.llrs.reshape(-1, bits) for part in parts]))
    started = time.process_time()
    soft = np.empty_like(llrs)
    fold(llrs, soft, np.empty(len(llrs), np.int32))

    cells = _fit_cells(recipe, soft[:_CELL_SYMBOLS], rng)
    run.console.print(f"cells: {cells.shape[0] // 2} fitted")
    largest = cells[len(cells) // 2 :]
    axes = np.stack([_fit_axis(recipe, soft, largest, axis, rng) for axis in (0, 1)])
    stored = {"cells": cells, "axes": axes}
    arrays = {name: np.round(each / STEP).astype(np.int16) for name, each in stored.items()}
    arrays["shortlists"] = _shortlists(recipe, soft, cells)
    run.seconds += time.process_time() - started
    span = min(part.snr_db[0] for part in parts), max(part.snr_db[1] for part in parts)
    details = Details(cell_bits=recipe.cell_bits, axis_bits=recipe.axis_bits).model_dump()
    link = {"modulation": recipe.modulation}
    return Trained({CODEBOOKS: pack_arrays(**arrays)}, link, span, details)


def _fit_cells(recipe: Recipe, soft: Real, rng: np.random.Generator) -> Real:
    """(2 · 2**cell_bits, bits), with the codebook of w bits from 2**w on."""
    groups = np.zeros(len(soft), np.int32)
    first = _as_llrs(soft.mean(axis=0, dtype=float))[None, None]
    search = partial(_nearest_cells, soft)
    grown = _grow(soft, groups, first, search, recipe.cell_bits, recipe.rounds, MIN_CELL_BITS, rng)
    return np.concatenate([np.zeros_like(first), first, *grown], axis=1)[0]


def _fit_axis(recipe: Recipe, soft: Real, cells: Real, axis: int, rng: np.random.Generator) -> Real:
    """(cells, 2 · 2**axis_bits, bits / 2), laid out within each cell as the cells are."""
    groups, found = _nearest_cells(soft, cells[None]), np.empty(len(soft), np.int32)

    def search(entries: Real) -> Indices:
        nearest_listed(soft, axis * entries.shape[2], groups, listed(entries), found)
        return found

    first, own = np.hsplit(cells, 2)[axis][:, None], np.hsplit(soft, 2)[axis]
    grown = _grow(own, groups, first, search, recipe.axis_bits, _AXIS_ROUNDS, 0, rng)
    return np.concatenate([np.zeros_like(first), first, *grown], axis=1)


def _shortlists(recipe: Recipe, soft: Real, cells: Real) -> np.ndarray:
    """For each large codebook and each coarse cell, the cells that its symbols most often take."""
    coarse, widths = cells[1 << COARSE_BITS : 2 << COARSE_BITS], recipe.cell_bits - COARSE_BITS
    lists = np.empty(
        (max(widths, 0), 1 << COARSE_BITS, shortlist_length(recipe.cell_bits)), np.int16
    )
    for width, each in enumerate(lists, COARSE_BITS + 1):
        fine = cells[1 << width : 2 << width]
        pairs = _nearest_cells(soft, coarse[None]) << width | _nearest_cells(soft, fine[None])
        counts = np.bincount(pairs, minlength=len(coarse) << width).reshape(len(coarse), -1)
        counts[0, 0] = len(soft)  # an erasure must find the cell of zeros
        closeness = np.column_stack([np.ones(len(coarse)), np.tanh(coarse / 2)]) @ scorer(fine).T
        each[:] = np.lexsort((-closeness, -counts))[:, : each.shape[1]]
    return lists


def _nearest_cells(soft: Real, entries: Real) -> Indices:
    found = np.empty(len(soft), np.int32)
    nearest(soft, scorer(entries[0]), found)
    return found


def _grow(
    soft: Real,
    groups: Indices,
    entries: Real,
    search: Search,
    widths: int,
    rounds: int,
    marked_from: int,
    rng: np.random.Generator,
) -> Iterator[Real]:
    """Yield (groups, 2**w, bits) for w from 1 to `widths`, with a codebook for each group.

    From `marked_from` bits on, the very first entry is held at 0, to restore an erasure as one.
    """
    columns = np.ascontiguousarray(soft.T, float)
    entropy = (entr(0.5 + 0.5 * soft) + entr(0.5 - 0.5 * soft)).sum(axis=1, dtype=float)
    found = np.zeros(len(soft), np.int32)
    for width in range(1, widths + 1):
        terms = scorer(entries)[groups, found]
        distance = -terms[:, 0] - (terms[:, 1:] * soft).sum(axis=1, dtype=float) - entropy
        entries = np.concatenate([entries, _seeds(soft, groups, distance, entries, rng)], axis=1)
        for _ in range(rounds):
            found = search(entries)
            entries = _means(columns, groups * entries.shape[1] + found, entries)
            if width >= marked_from:
                entries[0, 0] = 0
        yield entries


def _seeds(
    soft: Real, groups: Indices, distance: np.ndarray, entries: Real, rng: np.random.Generator
) -> Real:
    """As many new entries as there are. As in k-means++, a symbol's chance is its distance."""
    order = np.argsort(groups, kind="stable")
    odds = np.concatenate([[0], np.cumsum(distance[order].clip(1e-9))])
    ends = odds[np.searchsorted(groups[order], np.arange(len(entries) + 1))]
    count = entries.shape[1]
    shares = (np.arange(count) + rng.random((len(entries), count))) / count
    drawn = np.searchsorted(odds, ends[:-1, None] + np.diff(ends)[:, None] * shares) - 1
    return _as_llrs(soft[order[drawn.clip(0, len(soft) - 1)]])


def _means(columns: np.ndarray, places: Indices, entries: Real) -> Real:
    """The mean of the symbols at each entry. An entry that has none stays as it is."""
    size = entries[..., 0].size
    counts = np.bincount(places, minlength=size)[:, None]
    sums = np.stack([np.bincount(places, column, size) for column in columns], axis=1)
    means = _as_llrs(sums / np.maximum(counts, 1))
    return np.where(counts > 0, means, entries.reshape(size, -1)).reshape(entries.shape)


def _as_llrs(soft: np.ndarray) -> Real:
    return (2 * np.arctanh(np.clip(soft, -_SUREST, _SUREST, dtype=float))).astype(np.float32)
