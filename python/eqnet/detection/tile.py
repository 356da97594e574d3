"""Bring 16 channel uses at a time into triangular form: z = R x + noise of unit variance.

Every array here holds vectors (`eqnet.kernels.simd`). Complex numbers take two, real part first.
"""

from typing import NamedTuple

from eqnet.kernels.jit import inline, stage
from eqnet.kernels.simd import (
    LANES,
    count,
    gather,
    get,
    load,
    put,
    rows,
    scatter,
    splat,
    vabs,
    vmax,
    vsqrt,
    where,
)
from eqnet.support.arrays import Real

# A noiseless simulation passes a variance of 0, so the SNR is capped rather than divided by it.
MAX_SNR = 1e8
TINY = 1e-20
_MAX_FLOAT = 3e38
MAX_ENERGY = 1e24

# Rows of Tile.state.
SNR, GAIN, CHANNEL_OK, USABLE = range(4)


class Tile(NamedTuple):
    """r: (streams, streams) complex, upper triangular with a real diagonal. z: (streams,) complex.

    With `regularised` of 1, H is stacked on the identity first: R is then that of the MMSE problem.
    """

    r: Real
    z: Real
    state: Real
    q: Real
    incoming: Real
    channel: Real
    receive: int
    streams: int
    regularised: int
    max_snr: float


@inline
def make_tile(y: Real, h: Real, regularised: int, max_snr: float) -> Tile:
    """y: (uses, 2 · receive) and h: (uses, 2 · receive · streams), complex numbers as pairs."""
    receive, streams = y.shape[1] // 2, h.shape[1] // y.shape[1]
    channel = rows(h.shape[1] + 1)
    put(channel, h.shape[1], -1.0)  # no variance, so the first channel is a new one
    return Tile(
        rows(2 * streams * streams),
        rows(2 * streams),
        rows(4),
        rows(2 * (receive + streams) * (streams + 1)),
        rows(h.shape[1] + 1),
        channel,
        receive,
        streams,
        regularised + 0 * streams,  # a plain integer, so that each value does not compile anew
        max_snr,
    )


@stage
def load_tile(tile: Tile, y: Real, h: Real, noise_var: Real, first: int) -> None:
    """Load the uses from `first` on."""
    load_channel(tile, h, noise_var, first)
    whiten_samples(tile, y, first)
    _project(tile, tile.streams, tile.z, 0, 2)


@stage
def load_channel(tile: Tile, h: Real, noise_var: Real, first: int) -> None:
    """Make Q and R, unless the channel is that of the tile before."""
    if whiten_channel(tile, h, noise_var, first):
        for column in range(tile.streams):
            _project(tile, column, tile.r, 2 * column, 2 * tile.streams)
            _normalise(tile, column)


@stage
def whiten_channel(tile: Tile, h: Real, noise_var: Real, first: int) -> bool:
    """Returns whether the channel is a new one. If so, `q` now holds it, over the noise."""
    incoming, channel, entries = tile.incoming, tile.channel, h.shape[1]
    gather(h, first, incoming)
    if len(noise_var) == 1:
        put(incoming, entries, noise_var[0])
    elif first + LANES <= len(noise_var):
        put(incoming, entries, load(noise_var, first))
    else:
        for lane in range(LANES):
            incoming[entries * LANES + lane] = noise_var[min(first + lane, len(noise_var) - 1)]
    same = get(incoming, entries) == get(channel, entries)
    for entry in range(entries + 1):
        same = same & (get(incoming, entry) == get(channel, entry))
        put(channel, entry, get(incoming, entry))
    changed = count(same) < LANES
    if changed:
        _scale_channel(tile)
    return changed


@stage
def store_tile(tile: Tile, values: Real, out: Real, first: int) -> int:
    """Write a tile's results to `out`, (uses, values), with 0 for erased uses. Counts those."""
    usable = get(tile.state, USABLE) > 0
    erased = 0
    if count(usable) < LANES:
        for column in range(out.shape[1]):
            put(values, column, where(usable, get(values, column), 0.0))
        for lane in range(min(LANES, len(out) - first)):
            erased += tile.state[USABLE * LANES + lane] == 0
    scatter(values, out, first)
    return erased


@inline
def _height(tile: Tile) -> int:
    return 2 * (tile.receive + tile.regularised * tile.streams)


@inline
def _scale_channel(tile: Tile) -> None:
    channel, q, streams, height = tile.channel, tile.q, tile.streams, _height(tile)
    entries = 2 * tile.receive * streams
    variance = get(channel, entries)
    ok, peak = variance < _MAX_FLOAT, splat(1e-30)
    for entry in range(entries):
        size = vabs(get(channel, entry))
        ok, peak = ok & (size < _MAX_FLOAT), vmax(size, peak)
    # Dividing by the peak first keeps every square in range, whatever the gain.
    scale, power = 1.0 / peak, splat(0.0)
    for entry in range(entries):
        power += (get(channel, entry) * scale) * (get(channel, entry) * scale)
    power *= 1.0 / tile.receive
    variance = vmax(variance * scale * scale, power * (1.0 / tile.max_snr))
    heard = ok & (peak > 1e-30)
    gain = where(heard, scale / vsqrt(variance), 0.0)
    put(tile.state, SNR, where(heard, power / variance, 0.0))
    put(tile.state, GAIN, gain)
    put(tile.state, CHANNEL_OK, where(ok, 1.0, 0.0))
    for column in range(streams):
        for row in range(tile.receive):
            source, target = 2 * (row * streams + column), column * height + 2 * row
            put(q, target, where(heard, get(channel, source) * gain, 0.0))
            put(q, target + 1, where(heard, get(channel, source + 1) * gain, 0.0))
        for part in range(2 * tile.receive, height):
            put(q, column * height + part, 1.0 if part == 2 * (tile.receive + column) else 0.0)


@stage
def whiten_samples(tile: Tile, y: Real, first: int) -> None:
    """Put y over the noise in the last column of `q`."""
    gather(y, first, tile.incoming)
    incoming, q, height = tile.incoming, tile.q, _height(tile)
    gain, energy = get(tile.state, GAIN), splat(0.0)
    for part in range(2 * tile.receive):
        energy += (get(incoming, part) * gain) * (get(incoming, part) * gain)
    usable = (energy < MAX_ENERGY) & (get(tile.state, CHANNEL_OK) > 0)
    put(tile.state, USABLE, where(usable, 1.0, 0.0))
    start = tile.streams * height
    for part in range(2 * tile.receive):
        put(q, start + part, where(usable, get(incoming, part) * gain, 0.0))
    for part in range(2 * tile.receive, height):
        put(q, start + part, 0.0)


@inline
def _project(tile: Tile, column: int, result: Real, start: int, stride: int) -> None:
    """Modified Gram-Schmidt: take each earlier column out of this one, and note how much."""
    q, height = tile.q, _height(tile)
    own = column * height
    for earlier in range(column):
        basis = earlier * height
        length = 2 * (tile.receive + tile.regularised * (earlier + 1))  # zeros follow
        real, imag = splat(0.0), splat(0.0)
        for part in range(0, length, 2):
            a, b = get(q, basis + part), get(q, basis + part + 1)
            c, d = get(q, own + part), get(q, own + part + 1)
            real += a * c + b * d
            imag += a * d - b * c
        for part in range(0, length, 2):
            a, b = get(q, basis + part), get(q, basis + part + 1)
            put(q, own + part, get(q, own + part) - a * real + b * imag)
            put(q, own + part + 1, get(q, own + part + 1) - a * imag - b * real)
        put(result, start + earlier * stride, real)
        put(result, start + earlier * stride + 1, imag)


@inline
def _normalise(tile: Tile, column: int) -> None:
    q, height = tile.q, _height(tile)
    energy = splat(TINY)
    for part in range(column * height, (column + 1) * height):
        energy += get(q, part) * get(q, part)
    norm = vsqrt(energy)
    put(tile.r, 2 * column * (tile.streams + 1), norm)
    scale = 1.0 / norm
    for part in range(column * height, (column + 1) * height):
        put(q, part, get(q, part) * scale)
