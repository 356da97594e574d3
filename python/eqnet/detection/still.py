"""LMMSE for a frame whose channel stands still, so that each carrier needs one filter."""

import numpy as np
from numpy.typing import ArrayLike

from eqnet.constellations import Constellation, make_constellation
from eqnet.detection import classical, linear
from eqnet.detection.base import as_rows
from eqnet.detection.pam import HUGE, axis_bits, innermost_level, maxlog_llrs
from eqnet.detection.tile import (
    CHANNEL_OK,
    GAIN,
    MAX_ENERGY,
    MAX_SNR,
    Tile,
    load_channel,
    make_tile,
)
from eqnet.kernels.jit import inline, kernel, stage
from eqnet.kernels.simd import LANES, count, gather, get, put, rows, scatter, splat, vmax, where
from eqnet.support.arrays import (
    MAX_STREAMS,
    Real,
    checked,
    checked_noise_var,
    output_array,
    whole_number,
)


class StillLmmse:
    """Max-log soft bits of a frame of OFDM symbols. Several threads may call it at once.

    >>> detector = StillLmmse(1, "qpsk")
    >>> y, h = np.full((3, 2, 1), 0.5 - 0.5j), np.ones((2, 1, 1))
    >>> llrs, erased = detector(y, h, 1.0)
    >>> llrs.shape, np.sign(llrs[0, 0]).tolist(), erased
    ((6, 1, 2), [-1.0, 1.0], 0)
    """

    def __init__(self, streams: int, modulation: str | Constellation) -> None:
        self.streams = whole_number(streams, "streams", 1, MAX_STREAMS)
        self._constellation = make_constellation(modulation)

    def __call__(
        self, y: ArrayLike, h: ArrayLike, noise_var: ArrayLike, out: Real | None = None
    ) -> tuple[Real, int]:
        """Returns LLRs (symbols · carriers, streams, bits), and how many uses were erased.

        y: (symbols, carriers, receive). h: (carriers, receive, streams). noise_var: a number, or
        (symbols,). The filters are made for the least noise, and the LLRs count each symbol's own.
        """
        y = checked(y, "y", np.complex64, "symbols", "carriers", "receive")
        symbols, carriers, receive = y.shape
        h = checked(h, "h", np.complex64, carriers, receive, self.streams)
        channel = self._rows(h, 0.0)[1]
        variance = checked_noise_var(noise_var, symbols)
        samples = y.reshape(-1, receive).view(np.float32)
        levels, bits = self._constellation.levels, self._constellation.bits_per_symbol
        llrs = output_array(out, len(samples), self.streams * bits)
        if levels is not None:
            erased = _detect(samples, channel, variance, levels, llrs) if len(llrs) else 0
        else:
            each = np.repeat(np.broadcast_to(variance, symbols), carriers)
            general = classical.lmmse(self.streams, self._constellation, "maxlog")
            erased = general(samples, np.tile(channel, (symbols, 1)), each, llrs)
        return llrs.reshape(len(samples), self.streams, bits), erased

    def sinr(self, h: ArrayLike, noise_var: ArrayLike) -> Real:
        """After the filter, as (carriers, streams). noise_var: a number, or (carriers,)."""
        h = checked(h, "h", np.complex64, "carriers", "receive", self.streams)
        equalised = np.empty((len(h), 3 * self.streams), np.float32)
        linear.equalise(*self._rows(h, noise_var), equalised)
        variance = equalised[:, 2::3]
        return np.divide(1, variance, out=np.zeros_like(variance), where=variance > 0)

    def _rows(self, h: np.ndarray, noise_var: ArrayLike) -> tuple[Real, ...]:
        return as_rows(np.zeros(h.shape[:2], np.complex64), h, noise_var, self.streams)


@kernel
def _detect(y: Real, h: Real, noise_var: Real, levels: Real, out: Real) -> int:
    """Carriers lie along the lanes. A symbol's last tile runs over into the next symbol, whose
    first tile then writes those uses again."""
    tile, carriers = make_tile(y, h, 1, MAX_SNR), len(h)
    least = np.full(1, HUGE, np.float32)
    for variance in noise_var:
        least[0] = variance if variance < least[0] else least[0]
    filters = rows(-(-carriers // LANES) * _filter_rows(tile))
    for first in range(0, carriers, LANES):
        load_channel(tile, h, least, first)
        _make_filter(tile, least[0], filters, first // LANES * _filter_rows(tile))
    return _filter_frame(tile, y, carriers, noise_var, filters, levels, rows(out.shape[1] + 1), out)


@inline
def _filter_rows(tile: Tile) -> int:
    """For each stream its weights, interference and noise gain; then whether H was finite."""
    return tile.streams * (2 * tile.receive + 2) + 1


@stage
def _make_filter(tile: Tile, noise_var: float, filters: Real, row: int) -> None:
    """The unbiased filter is R⁻¹ Qᴴ, scaled. The rows of Q that lie under H hold that inverse."""
    q, parts = tile.q, 2 * tile.receive
    height = parts + 2 * tile.streams
    for stream in range(tile.streams):
        error = splat(0.0)
        for column in range(stream, tile.streams):
            entry = column * height + parts + 2 * stream
            a, b = get(q, entry), get(q, entry + 1)
            error += a * a + b * b
            for part in range(0, parts, 2):
                c, d = get(q, column * height + part), get(q, column * height + part + 1)
                put(filters, row + part, get(filters, row + part) + a * c + b * d)
                put(filters, row + part + 1, get(filters, row + part + 1) + b * c - a * d)
        heard = 1.0 - error > linear.MIN_SINR
        scale, noise_gain = where(heard, get(tile.state, GAIN) / (1.0 - error), 0.0), splat(0.0)
        for part in range(row, row + parts):
            put(filters, part, get(filters, part) * scale)
            noise_gain += get(filters, part) * get(filters, part)
        interference = vmax(error / (1.0 - error) - noise_gain * noise_var, 0.1 / MAX_SNR)
        put(filters, row + parts, where(heard, interference, linear.UNHEARD_VARIANCE))
        put(filters, row + parts + 1, noise_gain)
        row += parts + 2
    put(filters, row, get(tile.state, CHANNEL_OK))


@stage
def _filter_frame(
    tile: Tile,
    y: Real,
    carriers: int,
    noise_var: Real,
    filters: Real,
    levels: Real,
    llrs: Real,
    out: Real,
) -> int:
    samples, parts, bits, width = tile.incoming, y.shape[1], axis_bits(levels), out.shape[1]
    innermost, erased = innermost_level(levels), 0
    for symbol in range(len(y) // carriers):
        variance, row = noise_var[min(symbol, len(noise_var) - 1)], 0
        for first in range(0, carriers, LANES):
            gather(y, symbol * carriers + first, samples)
            energy = splat(0.0 * variance)  # NaN unless the variance is finite
            for stream in range(tile.streams):
                real, imag = splat(0.0), splat(0.0)
                for part in range(0, parts, 2):
                    a, b = get(filters, row + part), get(filters, row + part + 1)
                    c, d = get(samples, part), get(samples, part + 1)
                    real, imag = real + a * c - b * d, imag + a * d + b * c
                sinr = 1.0 / (get(filters, row + parts) + get(filters, row + parts + 1) * variance)
                maxlog_llrs(real, imag, sinr, innermost, bits, llrs, 2 * stream * bits)
                energy += (real * real + imag * imag) * sinr
                row += parts + 2
            usable = (energy < MAX_ENERGY) & (get(filters, row) > 0)
            row += 1
            if count(usable) < LANES:
                for column in range(width):
                    put(llrs, column, where(usable, get(llrs, column), 0.0))
                put(llrs, width, where(usable, 0.0, 1.0))
                for lane in range(min(LANES, carriers - first)):
                    erased += llrs[width * LANES + lane] > 0
            scatter(llrs, out, symbol * carriers + first)
    return erased
