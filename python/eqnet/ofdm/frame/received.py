"""One received frame, as detectors and plots want it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from eqnet.ofdm.estimation.field import Field, Known
from eqnet.ofdm.frame.header import CARRIERS, Header
from eqnet.ofdm.frame.mapping import ORDER, from_grid, places, to_grid
from eqnet.ofdm.payload import Payload
from eqnet.support.arrays import Complex, Real


@dataclass(frozen=True)
class Frame:
    """One received frame."""

    header: Header
    position: int
    """Its first sample in the stream."""
    field: Field
    """Its data symbols under the quick estimate, with the SNR and the offsets."""
    payload: Payload | None = None
    """Its samples, from which better estimates are made."""

    @property
    def best(self) -> Field:
        """`field` on a still channel, and else an estimate that follows the channel."""
        return self.payload.best() if self.payload else self.field

    def uses(
        self, field: Field | None = None, chosen: NDArray | None = None
    ) -> tuple[Complex, Complex, Real]:
        """y (uses, receive), h (uses, receive, streams) and noise_var (uses,), for a detector.

        field: an estimate other than the best. chosen: the numbers of the uses, if not all.
        """
        header, field = self.header, field or self.best
        wanted = places(header)[slice(header.count * header.slots) if chosen is None else chosen]
        symbols, h = wanted // CARRIERS, field.h.reshape(-1, *field.h.shape[-2:])
        h = h.take(wanted if field.h.ndim == 4 else wanted - symbols * CARRIERS, axis=0)
        noise_var = field.noise_var.take(wanted if field.noise_var.ndim == 2 else symbols)
        return from_grid(field.y, wanted), h, noise_var

    def packets(self) -> tuple[Complex, Complex, Real]:
        """y (packets, receive, slots), h (packets, receive, streams) and noise_var (packets,)."""
        shape = self.header.count, self.header.slots
        y, h, noise_var = self.uses()
        y, h = y.reshape(*shape, -1), h.reshape(*shape, *h.shape[1:])
        return y.swapaxes(1, 2), h.mean(axis=1), noise_var.reshape(shape).mean(axis=1)

    def in_order(self) -> tuple[Complex, Complex, Real]:
        """`field` with each symbol's subcarriers in the order of the blocks' uses."""
        field = self.field
        y = from_grid(field.y, places(self.header)).reshape(field.y.shape)
        return y, field.h[ORDER], field.noise_var

    def known(self, mean: Complex, variance: Real) -> Known:
        """What was sent, (uses, streams) and (uses,), laid out as an estimator takes it."""
        where = places(self.header)
        doubt = np.zeros(len(where), np.float32)
        doubt[where[: len(variance)]] = variance
        return Known(to_grid(mean, self.header), doubt.reshape(-1, CARRIERS))

    def measurements(self) -> dict[str, float]:
        """Conditioning is H's largest over its smallest singular value: the band's median."""
        field = self.best
        values = np.linalg.svd(self.field.h[2::4], compute_uv=False) + 1e-10
        ratio = np.sort(values[:, 0] / values[:, -1])[len(values) // 2]
        return {
            "snr_db": field.snr_db,
            "carrier_offset": field.carrier_offset,
            "clock_offset_ppm": field.clock_offset * 1e6,
            "conditioning_db": float(20 * np.log10(ratio)),
        }

    def equalised(self, points: int) -> Complex:
        """The first symbols by zero forcing, all streams in a row, for a constellation plot."""
        header = self.header
        y, h, _ = self.uses(None, np.arange(min(points // header.streams, header.count)))
        matched = np.nan_to_num(h).conj().swapaxes(1, 2)
        gram = matched @ matched.conj().swapaxes(1, 2) + 1e-5 * np.eye(header.streams)
        values = np.linalg.solve(gram, matched @ np.nan_to_num(y, posinf=0, neginf=0)[..., None])
        return values.ravel().astype(np.complex64)

    def gains_db(self) -> Real:
        """|H| as (receive, streams, subcarriers)."""
        return 20 * np.log10(np.abs(self.field.h.transpose(1, 2, 0)) + 1e-5)
