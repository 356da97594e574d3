"""Successive-cancellation list decoding of polar codes, with the paths along the vector lanes.

Tal and Vardy, "List decoding of polar codes", IEEE Transactions on Information Theory 61(5), 2015,
with the path metric of Balatsoukas-Stimming, Bastani Parizi and Burg, "LLR-based successive
cancellation list decoding of polar codes", IEEE Transactions on Signal Processing 63(19), 2015.

The tree's node of width w keeps its LLRs in rows w to 2w of `llr`, and the bits of its finished
left sibling in the same rows of `left`, as ±1. When the list branches no rows move: `origin`
records for each level which column a path descends from. Inside, a negative number means bit 1.
"""

import numpy as np
from numpy.typing import NDArray

from eqnet.coding.base import Flags
from eqnet.kernels.jit import inline, kernel
from eqnet.kernels.simd import (
    LANES,
    Vec,
    load,
    splat,
    store,
    vabs,
    vcopysign,
    vexp,
    vlog,
    vmax,
    vmin,
)
from eqnet.support.arrays import Bits, Real

Numbers = NDArray[np.int64]
Origins = NDArray[np.uint32]


@kernel
def transform(words: Bits) -> None:
    """Multiply each row by the polar matrix, which is its own inverse, in place."""
    size = words.shape[1]
    for word in range(len(words)):
        half = 1
        while half < size:
            for start in range(0, size, 2 * half):
                for i in range(start, start + half):
                    words[word, i] ^= words[word, i + half]
            half *= 2


@inline
def _softplus_tail(x: Vec) -> Vec:
    return vlog(1.0 + vexp(-vmin(vabs(x), 30.0)))


@inline
def _follow(rows: Real, level: int, origin: Origins, paths: int, spare: Real) -> None:
    """Move a level's rows to the columns that their paths have now."""
    for row in range(1 << level, 2 << level):
        for path in range(paths):
            spare[path] = rows[row, origin[level, path]]
        for path in range(paths):
            rows[row, path] = spare[path]


@inline
def _descend(llr: Real, left: Real, level: int, right: bool, paths: int) -> None:
    """Work out the LLRs of a node of `level` from those of its parent."""
    width, pitch = 1 << level, llr.shape[1]
    for row in range(width, 2 * width):
        for lane in range(0, paths, LANES):
            a = load(llr, (row + width) * pitch + lane)
            b = load(llr, (row + 2 * width) * pitch + lane)
            if right:
                value = b + a * load(left, row * pitch + lane)
            else:
                x, y = vabs(a), vabs(b)
                size = vmin(x, y) + _softplus_tail(x + y) - _softplus_tail(x - y)
                value = vcopysign(vmax(size, 0), a * b)
            store(llr, row * pitch + lane, value)


@inline
def _smallest(values: Real, count: int, keep: int, work: Real) -> np.float32:
    """The largest of the `keep` smallest among the first `count` values, by quickselect."""
    for i in range(count):
        work[i] = values[i]
    low, high = 0, count - 1
    while low < high:
        pivot, i, j = work[(low + high) // 2], low, high
        while i <= j:
            while work[i] < pivot:
                i += 1
            while work[j] > pivot:
                j -= 1
            if i <= j:
                work[i], work[j] = work[j], work[i]
                i, j = i + 1, j - 1
        if keep - 1 <= j:
            high = j
        elif keep - 1 >= i:
            low = i
        else:
            break
    return work[keep - 1]


@kernel
def _search(channel: Real, syndromes: Numbers, limit: int, word: Bits) -> bool:
    """Write the likeliest codeword that passes the CRC, or else the likeliest, and say which."""
    size, pitch = len(channel), -(-limit // LANES) * LANES
    depth = round(np.log2(size))
    llr, left = np.zeros((2 * size, pitch), np.float32), np.zeros((2 * size, pitch), np.float32)
    for i in range(size):
        llr[size + i].fill(-channel[i])
    origin, moved = np.zeros((depth + 1, pitch), np.uint32), np.zeros(pitch, np.uint32)
    parent, decided = np.zeros(pitch, np.uint32), np.ones(pitch, np.float32)
    crc, grown = np.zeros(pitch, np.int64), np.zeros(pitch, np.int64)
    cost, spare = np.zeros(pitch, np.float32), np.zeros(2 * pitch, np.float32)
    children = np.zeros(2 * pitch, np.float32)
    paths = 1

    for bit in range(size):
        top = depth - 1 if bit == 0 else round(np.log2(bit & -bit))
        if bit and top + 1 < depth:
            _follow(llr, top + 1, origin, paths, spare)
        for level in range(top, -1, -1):
            _descend(llr, left, level, bit > 0 and level == top, paths)
        # From here on `origin` serves the node's LLRs while in its left half, and so on down.
        for level in range(1, top + 2):
            for path in range(paths):
                origin[level, path] = path

        for lane in range(0, paths, LANES):
            value = load(llr, pitch + lane)
            base = load(cost, lane) + _softplus_tail(value)
            store(cost, lane, base + vmax(-value, 0))
            store(spare, lane, base + vmax(value, 0))
            store(decided, lane, splat(1))
        if syndromes[bit]:
            for path in range(paths):
                children[2 * path], children[2 * path + 1] = cost[path], spare[path]
            keep = min(2 * paths, limit)
            worst = _smallest(children, 2 * paths, keep, spare)
            ties = keep
            for child in range(2 * paths):
                ties -= children[child] < worst
            kept = 0
            for child in range(2 * paths):
                if children[child] < worst or (children[child] == worst and ties > 0):
                    ties -= children[child] == worst
                    parent[kept], cost[kept] = child >> 1, children[child]
                    decided[kept] = 1 - 2 * (child & 1)
                    grown[kept] = crc[child >> 1] ^ (child & 1) * syndromes[bit]
                    kept += 1
            paths, crc, grown = kept, grown, crc
            for level in range(1, depth + 1):
                for path in range(paths):
                    moved[path] = origin[level, parent[path]]
                for path in range(paths):
                    origin[level, path] = moved[path]

        # This bit finishes as many right halves as it ends in ones. Join each to its left half.
        finished = round(np.log2(~bit & (bit + 1)))
        end = 2 << finished
        for path in range(paths):
            left[end - 1, path] = decided[path]
        for level in range(finished):
            width = 1 << level
            for i in range(width):
                for path in range(paths):
                    sibling = left[width + i, origin[level + 1, path]]
                    left[end - 2 * width + i, path] = sibling * left[end - width + i, path]

    best = 0
    for path in range(paths):
        if (crc[path] != 0, cost[path]) < (crc[best] != 0, cost[best]):
            best = path
    for i in range(size):
        word[i] = left[size + i, best] < 0
    return crc[best] == 0


@kernel
def decode_list(llr: Real, syndromes: Numbers, lists: Numbers, words: Bits, ok: Flags) -> None:
    """Decode (words, size) LLRs to codewords, trying each of `lists` until the CRC passes."""
    for word in range(len(llr)):
        for limit in lists:
            ok[word] = _search(llr[word], syndromes, limit, words[word])
            if ok[word]:
                break
