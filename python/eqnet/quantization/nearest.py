"""Find the entry of a codebook that is nearest to a symbol's soft bits, by cross-entropy.

The cross-entropy of an entry's LLRs L against soft bits s = tanh(LLR / 2) is, but for a constant,
Σ ln cosh(L / 2) − s L / 2. That is linear in s, so a search costs one product for each bit of each
entry. Training uses the same searches as compression.
"""

import numpy as np
from numpy.typing import NDArray

from eqnet.kernels.jit import kernel
from eqnet.kernels.simd import (
    LANES,
    gather,
    get,
    put,
    rows,
    scatter,
    splat,
    vabs,
    vmax,
    vtanh,
    where,
)
from eqnet.support.arrays import Real

Indices = NDArray[np.int32]

# The sign of each axis, and whether the axes change places.
SYMMETRY_BITS = 3


def scorer(entries: Real) -> Real:
    """From LLRs (..., bits) to the terms (..., 1 + bits) of a score that the nearest maximises."""
    offset = -np.logaddexp(entries / 2, -entries / 2).sum(axis=-1, keepdims=True)
    return np.ascontiguousarray(np.concatenate([offset, entries / 2], axis=-1), np.float32)


@kernel
def fold(llrs: Real, soft: Real, symmetry: Indices) -> None:
    """Use the eight symmetries of square QAM, so that a codebook needs an eighth of the entries.

    llrs: (symbols, bits), whose even bits are of the real axis, each axis's sign first.
    soft: gets the soft bits of one axis and then of the other, with both signs made positive.
    symmetry: (symbols,), gets the three bits that undo this.
    """
    half = llrs.shape[1] // 2
    tile, folded, code = rows(2 * half), rows(2 * half), rows(1)
    for first in range(0, len(llrs), LANES):
        gather(llrs, first, tile)
        signs = where(get(tile, 0) < 0, 4.0, 0.0) + where(get(tile, 1) < 0, 2.0, 0.0)
        lead = splat(0.0)
        for bit in range(half):
            real, imag = vtanh(get(tile, 2 * bit) * 0.5), vtanh(get(tile, 2 * bit + 1) * 0.5)
            if bit == 0:
                real, imag = vabs(real), vabs(imag)
            put(tile, 2 * bit, real)
            put(tile, 2 * bit + 1, imag)
            lead = 2.0 * lead + real - imag  # compares the axes as binary numbers
        for bit in range(half):
            real, imag = get(tile, 2 * bit), get(tile, 2 * bit + 1)
            put(folded, bit, where(lead < 0, imag, real))
            put(folded, half + bit, where(lead < 0, real, imag))
        scatter(folded, soft, first)
        put(code, 0, signs + where(lead < 0, 1.0, 0.0))
        for lane in range(min(LANES, len(llrs) - first)):
            symmetry[first + lane] = code[lane]


@kernel
def nearest(soft: Real, terms: Real, out: Indices) -> None:
    """soft: (symbols, bits). terms: the `scorer` of an even number of entries."""
    bits = soft.shape[1]
    tile, found = rows(bits), rows(1)
    for first in range(0, len(soft), LANES):
        gather(soft, first, tile)
        best, index = splat(-np.inf), splat(0.0)
        for entry in range(0, len(terms), 2):  # two at a time, which share their loads
            one, other = terms[entry], terms[entry + 1]
            a, b = splat(one[0]), splat(other[0])
            for bit in range(bits):
                x = get(tile, bit)
                a += x * one[np.uintp(bit + 1)]
                b += x * other[np.uintp(bit + 1)]
            better = vmax(a, b)
            index = where(better > best, where(b > a, entry + 1, entry), index)
            best = vmax(better, best)
        put(found, 0, index)
        for lane in range(min(LANES, len(soft) - first)):
            out[first + lane] = found[lane]


def listed(entries: Real, labels: Indices | None = None) -> Real:
    """Lay out a short list for each group, with its entries along the lanes.

    entries: (groups, entries, bits) LLRs. labels: (groups, entries), what a search returns for
    each; by default its place in the list. Returns (groups, vectors, 2 + bits, LANES).
    """
    groups, size, _ = entries.shape
    labels = np.broadcast_to(np.arange(size) if labels is None else labels, (groups, size))
    table = np.concatenate([labels[..., None], scorer(entries)], axis=2, dtype=np.float32)
    filled = table[:, np.arange(size + -size % LANES) % size]
    return np.ascontiguousarray(filled.reshape(groups, -1, LANES, table.shape[2]).swapaxes(2, 3))


@kernel
def nearest_listed(soft: Real, column: int, groups: Indices, lists: Real, out: Indices) -> None:
    """Search each symbol's own group in the `listed` entries, on its soft bits from `column` on."""
    _, vectors, height, _ = lists.shape
    scores, labels = rows(LANES).reshape(LANES, LANES), rows(LANES).reshape(LANES, LANES)
    score_tile, label_tile, found = rows(LANES), rows(LANES), rows(1)
    for first in range(0, len(soft), LANES):
        used = min(LANES, len(soft) - first)
        for lane in range(used):
            symbol = np.uintp(first + lane)
            best, label = splat(-np.inf), splat(0.0)
            for vector in range(vectors):
                at = (groups[symbol] * vectors + vector) * height
                score = get(lists, at + 1)
                for bit in range(height - 2):
                    score += get(lists, at + 2 + bit) * soft[symbol, np.uintp(column + bit)]
                label = where(score > best, get(lists, at), label)
                best = vmax(score, best)
            put(scores, lane, best)
            put(labels, lane, label)
        # Each symbol has a winner in every lane. Transposed, 16 symbols pick among theirs at once.
        gather(scores, 0, score_tile)
        gather(labels, 0, label_tile)
        best, label = get(score_tile, 0), get(label_tile, 0)
        for row in range(1, LANES):
            label = where(get(score_tile, row) > best, get(label_tile, row), label)
            best = vmax(get(score_tile, row), best)
        put(found, 0, label)
        for lane in range(used):
            out[first + lane] = found[lane]
