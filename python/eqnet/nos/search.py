"""The looped K-best search through a superposition code (Bian et al., section IV).

While a share ρ of the layers is undecided they count as Gaussian noise, R = N₀I + ρHHᴴ; the paper's
score has ρ = 0 throughout. With A = HᴴR⁻¹H and B = HᴴR⁻¹Y, a partial sum U scores Re⟨U, AU − 2B⟩,
and adding the codeword c adds 2·Re⟨c, AU − B⟩ + Re⟨ccᴴ, A⟩. That is one dot product between a
survivor's `probe` and a column of a table that never changes, with codewords along the lanes.

A matrix of (streams, slots) is held flat: all its real parts, then all its imaginary parts.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eqnet.kernels.jit import inline, kernel, stage
from eqnet.kernels.simd import LANES, load, splat, store, vmin, where
from eqnet.support.arrays import Complex, Real

Words = NDArray[np.int16]
Numbers = NDArray[np.int64]
Wide = NDArray[np.complex128]

_BLOCK = 2 * LANES  # codewords scored together
_GROUP = 4  # survivors scored together
_NEVER = np.float32(1e30)
UNDECIDED = -1


class Tables(NamedTuple):
    codewords: Real  # (layers, words, size), flat
    columns: Real  # (layers, blocks, features, _BLOCK): c, ccᴴ, and a bias that bars the padding
    keys: Numbers  # (layers, words): random numbers, whose XOR identifies a survivor
    syndromes: Numbers  # (layers, words): numbers whose XOR is 0 for a packet that passes its CRC


def make_tables(codebook: Complex, syndromes: Numbers) -> Tables:
    """codebook: (layers, words, streams, slots)."""
    layers, words = codebook.shape[:2]
    flat = np.stack([codebook.real, codebook.imag], axis=2).reshape(layers, words, -1)
    outer = codebook @ codebook.conj().swapaxes(2, 3)
    # For Hermitian matrices, the sum of the real and the imaginary part keeps the inner product.
    features = np.concatenate([flat, (outer.real + outer.imag).reshape(layers, words, -1)], axis=2)
    padded = np.pad(features, ((0, 0), (0, -words % _BLOCK), (0, 1)))
    padded[:, words:, -1] = _NEVER
    columns = padded.reshape(layers, -1, _BLOCK, padded.shape[2]).swapaxes(2, 3)
    keys = np.random.default_rng(0).integers(1, 1 << 62, (layers, words))
    return Tables(np.ascontiguousarray(flat), np.ascontiguousarray(columns), keys, syndromes)


@stage
def _whiten(y: Complex, h: Complex, loading: float, work: Wide, a: Complex, b: Real) -> None:
    """Solve (I + loading · HᴴH) [A B] = Hᴴ [H Y]. With loading ρ / N₀, both come times N₀."""
    streams, slots = h.shape[1], y.shape[1]
    work.fill(0)
    for i in range(streams):
        for antenna in range(len(h)):
            weight = np.complex128(h[antenna, i]).conjugate()
            for j in range(streams):
                work[i, streams + j] += weight * h[antenna, j]
            for slot in range(slots):
                work[i, 2 * streams + slot] += weight * y[antenna, slot]
        for j in range(streams):
            work[i, j] = loading * work[i, streams + j] + (i == j)
    for pivot in range(streams if loading else 0):
        scale = 1 / work[pivot, pivot].real
        for j in range(pivot, work.shape[1]):
            work[pivot, j] *= scale
        for i in range(streams):
            factor = work[i, pivot]
            for j in range(pivot, work.shape[1] if i != pivot else 0):
                work[i, j] -= factor * work[pivot, j]
    for i in range(streams):
        for j in range(streams):
            a[i, j] = work[i, streams + j]
        for slot in range(slots):
            value = work[i, 2 * streams + slot]
            b[i * slots + slot], b[(streams + i) * slots + slot] = value.real, value.imag


@stage
def _probe(sums: Real, a: Complex, b: Real, count: int, probes: Real) -> None:
    """For each survivor: 2(AU − B), then A, a 1 for the bias, and its own score."""
    streams, size = len(a), sums.shape[1] - LANES
    slots = size // (2 * streams)
    for k in range(count):
        u, probe = k * sums.shape[1], k * probes.shape[1]
        for part in range(2):
            for i in range(streams):
                # A store runs over into the next row, which is written later.
                for lane in range(0, slots, LANES):
                    place = (part * streams + i) * slots + lane
                    total = -load(b, place)
                    for j in range(streams):
                        same = load(sums, u + (part * streams + j) * slots + lane)
                        other = load(sums, u + ((1 - part) * streams + j) * slots + lane)
                        total += same * a[i, j].real + other * (a[i, j].imag * (2 * part - 1))
                    store(probes, probe + place, total * 2)
        own = np.float32(0)
        for i in range(size):
            own += sums[k, i] * (np.float32(0.5) * probes[k, i] - b[i])
        for i in range(streams):
            for j in range(streams):
                probes[k, size + i * streams + j] = a[i, j].real + a[i, j].imag
        probes[k, size + streams**2], probes[k, size + streams**2 + 1] = 1, own


@inline
def _lowest(values: Real, start: int, count: int, spare: Real) -> int:
    """Where the least of `count` values lies, counted from `start`. `count` is whole vectors."""
    least, place = load(values, start), splat(0)
    for lane in range(LANES, count, LANES):
        value = load(values, start + lane)
        place, least = where(value < least, lane, place), vmin(value, least)
    store(spare, 0, least)
    store(spare, LANES, place)
    best, lowest = 0, spare[0]
    for lane in range(1, LANES):
        best, lowest = (lane if spare[lane] < lowest else best), min(spare[lane], lowest)
    return int(spare[LANES + best]) + best


@stage
def _expand(columns: Real, probes: Real, members: Numbers, count: int, scores: Real) -> None:
    """Score one layer's codewords for `count` members, into the rows of `scores` in that order."""
    blocks, features, width = len(columns), columns.shape[1], scores.shape[1]
    for block in range(blocks):
        for first in range(0, count, _GROUP):
            p, q = members[first], members[min(first + 1, count - 1)]
            r, s = members[min(first + 2, count - 1)], members[min(first + 3, count - 1)]
            p, q, r, s = np.uint64(p), np.uint64(q), np.uint64(r), np.uint64(s)
            p0 = p1 = splat(probes[p, features])
            q0 = q1 = splat(probes[q, features])
            r0 = r1 = splat(probes[r, features])
            s0 = s1 = splat(probes[s, features])
            full = count - first > 2  # the compiler makes a shorter loop for half a group
            for i in range(features):
                place = (block * features + i) * _BLOCK
                low, high = load(columns, place), load(columns, place + LANES)
                p0, p1 = p0 + low * probes[p, i], p1 + high * probes[p, i]
                q0, q1 = q0 + low * probes[q, i], q1 + high * probes[q, i]
                if full:
                    r0, r1 = r0 + low * probes[r, i], r1 + high * probes[r, i]
                    s0, s1 = s0 + low * probes[s, i], s1 + high * probes[s, i]
            for row, (low, high) in enumerate(((p0, p1), (q0, q1), (r0, r1), (s0, s1))):
                store(scores, (first + row) * width + block * _BLOCK, low)
                store(scores, (first + row) * width + block * _BLOCK + LANES, high)


class _Children(NamedTuple):
    """For each survivor: the layer that it extends, its children's scores, and the best of them."""

    layer: Numbers
    scores: Real
    best: Real
    # Scratch.
    members: Numbers
    trial: Real
    spare: Real


@stage
def _score_children(
    columns: Real, probes: Real, words: Words, count: int, only: int, children: _Children
) -> None:
    """Give each survivor the undecided layer, of all or `only` one, that has its best child."""
    chosen, scores, best, members, trial, spare = children
    width = scores.shape[1]
    best.fill(_NEVER)
    for layer in range(len(columns)):
        waiting = 0
        for k in range(count):
            if words[k, layer] == UNDECIDED and (only < 0 or only == layer):
                members[waiting] = k
                waiting += 1
        if waiting:
            _expand(columns[layer], probes, members, waiting, trial)
        for row in range(waiting):
            k, least = members[row], trial[row, _lowest(trial, row * width, width, spare)]
            if least < best[k]:
                best[k], chosen[k] = least, layer
                for lane in range(0, width, LANES):
                    store(scores, k * width + lane, load(trial, row * width + lane))


@stage
def _select(
    keys: Numbers, identity: Numbers, children: _Children, seen: Numbers, picks: Numbers
) -> int:
    """Fill `picks` with the parent and word of the best distinct children, best first."""
    layer, scores, best, _, _, spare = children
    width, count = scores.shape[1], 0
    seen.fill(0)
    while count < len(picks):
        parent = _lowest(best, 0, len(best), spare)
        if not best[parent] < _NEVER / 2:
            break
        word = _lowest(scores, parent * width, width, spare)
        scores[parent, word] = _NEVER
        best[parent] = scores[parent, _lowest(scores, parent * width, width, spare)]
        key = identity[parent] ^ keys[layer[parent], word]
        slot = key % len(seen)
        while seen[slot] and seen[slot] != key:
            slot = (slot + 1) % len(seen)
        if not seen[slot]:
            seen[slot] = key
            picks[count, 0], picks[count, 1] = parent, word
            count += 1
    return count


@kernel
def search(
    tables: Tables,
    y: Complex,
    h: Complex,
    noise_var: Real,
    whitened: bool,
    per_branch: bool,
    loops: int,
    found: Words,
) -> None:
    """Fill `found`, (packets, K, layers), with each packet's K survivors, best first.

    After the last layer, `loops` more steps each take out a survivor's oldest codeword and choose
    it again. y and h are finite and of about unit size. Places beyond the survivors hold -1.
    """
    codewords, columns, keys, _ = tables
    layers, size, limit = len(codewords), codewords.shape[2], found.shape[1]
    streams, width = h.shape[2], columns.shape[1] * _BLOCK
    work = np.zeros((streams, 2 * streams + y.shape[2]), np.complex128)
    a, b = np.zeros((streams, streams), np.complex64), np.zeros(size + LANES, np.float32)
    probes = np.zeros((limit, columns.shape[2] + LANES), np.float32)
    children = _Children(
        np.zeros(limit, np.int64),
        np.zeros((limit, width), np.float32),
        np.zeros(-(-limit // LANES) * LANES, np.float32),
        np.zeros(limit, np.int64),
        np.zeros((limit + _GROUP, width), np.float32),
        np.zeros(2 * LANES, np.float32),
    )
    seen, picks = np.zeros(2 * limit, np.int64), np.zeros((limit, 2), np.int64)
    # The survivors, and room for the next ones: U, the words, their order of decoding, the key.
    sums = np.zeros((limit, size + LANES), np.float32)
    words, order = np.zeros((limit, layers), np.int16), np.zeros((limit, layers), np.int16)
    identity = np.zeros(limit, np.int64)
    new_sums, new_words, new_order = sums.copy(), words.copy(), order.copy()
    new_identity = identity.copy()

    for packet in range(len(y)):
        count = 1
        sums[0].fill(0)
        words[0].fill(UNDECIDED)
        identity[0] = 0
        for step in range(layers + loops):
            if step == 0 or (whitened and step < layers):
                undecided = (layers - 1 - step) / layers if whitened else 0.0
                _whiten(y[packet], h[packet], undecided / noise_var[packet], work, a, b)
            for k in range(count if step >= layers else 0):
                layer = order[k, step % layers]
                word, words[k, layer] = words[k, layer], UNDECIDED
                identity[k] ^= keys[layer, word]
                for i in range(size):
                    sums[k, i] -= codewords[layer, word, i]
            _probe(sums, a, b, count, probes)
            only = -1
            if not per_branch and 0 < step < layers - 1:
                _score_children(columns, probes, words, 1, only, children)
                only = children.layer[0]
            _score_children(columns, probes, words, count, only, children)

            count = _select(keys, identity, children, seen, picks)
            for k in range(count):
                parent, word = picks[k, 0], picks[k, 1]
                layer = children.layer[parent]
                for i in range(size):
                    new_sums[k, i] = sums[parent, i] + codewords[layer, word, i]
                for i in range(layers):
                    new_words[k, i], new_order[k, i] = words[parent, i], order[parent, i]
                new_words[k, layer], new_order[k, step % layers] = word, layer
                new_identity[k] = identity[parent] ^ keys[layer, word]
            sums, new_sums, words, new_words = new_sums, sums, new_words, words
            order, new_order, identity, new_identity = new_order, order, new_identity, identity

        for k in range(limit):
            for i in range(layers):
                found[packet, k, i] = words[k, i] if k < count else UNDECIDED
