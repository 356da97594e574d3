"""The thorough estimate: H at every symbol and subcarrier, from all that is known to be sent."""

import numpy as np
from numpy.typing import NDArray

from eqnet.kernels.blas import one_blas_thread
from eqnet.ofdm.capture import Capture
from eqnet.ofdm.estimation.channel_fit import Basis, ChannelFit, make_basis
from eqnet.ofdm.estimation.delays import delay_functions
from eqnet.ofdm.estimation.distortion import Distortion
from eqnet.ofdm.estimation.drift import clock_step, common_phases
from eqnet.ofdm.estimation.field import Field, Known
from eqnet.ofdm.estimation.motion import measure_motion
from eqnet.ofdm.estimation.noise import measure_noise
from eqnet.ofdm.estimation.observation import observe
from eqnet.ofdm.estimation.products import row_products, through
from eqnet.ofdm.estimation.summary import make_field
from eqnet.ofdm.numerology import FFT_SIZE, RADIANS
from eqnet.ofdm.outline import Outline
from eqnet.support.arrays import Complex, Real

_MOST_FITS = 3
_SETTLED = 1.25  # a fit after which the noise is within 1 dB of what it assumed need not be redone
_SNAPSHOT = 16  # rows of decoded symbols that give one more look at the delays


class Tracker:
    """Each `estimate` fits the whole frame anew. What it learned of the radios carries over."""

    def __init__(self, capture: Capture, outline: Outline) -> None:
        with np.errstate(all="ignore"), one_blas_thread():
            seen = observe(capture, outline)
        self._outline, self._seen, self._data = outline, seen, slice(seen.sounding.stop, None)
        self._heard, self._noise, self._phases = seen.heard, seen.noise, seen.drift.phases
        length = capture.samples.shape[1]
        self._distortion = Distortion(seen.mirrors, seen.tones, outline.streams, length)
        self._h: Complex | None = None
        self._power, self._clock = 1.0, seen.drift.clock

    def estimate(self, known: Known | None = None) -> Field:
        """From the training symbols, the header and the pilots, and from `known` data."""
        sent, doubt = self._sent(known)
        with np.errstate(all="ignore"), one_blas_thread():
            for _ in range(_MOST_FITS):
                h, error, change = self._fit(sent, doubt)
                if change < _SETTLED:
                    break
            if self._distortion.transmitted.any():
                sent = np.where(doubt[..., None] > 0, self._equalised(h), sent)
            heard = self._distortion.remove(self._heard, h, sent)
            return make_field(self._seen, self._outline, heard, h, error, self._noise, self._clock)

    def _sent(self, known: Known | None) -> tuple[Complex, NDArray]:
        """The mean of what each row held, and its variance."""
        outline, sent = self._outline, self._seen.sent.copy()
        doubt, data = np.zeros(sent.shape[:2], np.float32), outline.layout.data
        doubt[self._data, data] = np.inf if known is None else known.variance
        if known is not None:
            sent[self._data, data] = known.mean * outline.shifts[data]
        return sent, doubt

    def _fit(self, sent: Complex, doubt: NDArray) -> tuple[Complex, NDArray, float]:
        """Fit H, learn all else from what that leaves, and fit again.

        Returns H, its error, and the factor by which the noise differs from what was assumed.
        """
        noise, distortion = self._noise, self._distortion
        heard = distortion.remove(self._heard, self._h, sent)
        sure = (doubt == 0) & np.isfinite(noise.rows)[:, None]
        basis = self._basis(heard, sent, sure)
        weights = 1 / (noise.levels + doubt * np.float32(self._power))
        fit = ChannelFit(sent, weights, basis)
        expected = through(h := fit(heard), sent)

        white, wanted = noise.whiten(heard), noise.whiten(expected)
        distortion.learn(fit, heard - expected, weights, noise, h, sent)
        self._steady(white, wanted, weights)
        astray = self._follow_clock(fit, white, wanted, weights) if len(basis.counts) > 1 else 0
        heard = distortion.remove(self._heard, h, sent)
        self._h = h = fit(heard)

        residual, error = (heard - through(h, sent)) * sure[..., None], fit.error()
        unabsorbed = np.maximum(1 - weights * (error - basis.left_out), 0.1) * sure
        self._noise = measure_noise(residual, unabsorbed, noise, self._seen.segments)
        before, after = (
            row_products(left, left, weights * sure)[1].sum() + 1e-30
            for left in (white - wanted, noise.whiten(residual))
        )
        found = after / (unabsorbed.sum() * heard.shape[2])  # 1 if the noise was right
        return h, error + astray, max(found, 1 / found, before / after)

    def _basis(self, heard: Complex, sent: Complex, sure: NDArray) -> Basis:
        outline, noise, data = self._outline, self._noise, self._data
        pilots = outline.layout.pilots
        white = noise.whiten(heard[data, pilots]) * noise.carriers[pilots, None] ** -0.5
        motion = measure_motion(white, sent[data, pilots], noise.rows[data])
        motion = motion._replace(power=motion.power * float(noise.carriers[pilots].min()))

        raw, variances = self._snapshots(heard, sent, sure)
        size = raw.shape[-1]
        self._power = max(float(np.mean(abs(raw) ** 2) - variances.mean()), 0.1)
        if outline.smooth:
            scaled = (raw / np.sqrt(variances)[:, None, None]).reshape(-1, size)
            delays, shares = delay_functions(scaled, outline.layout)
        else:
            delays, shares = np.sqrt(size) * np.eye(size, dtype=complex), np.full(size, 1 / size)
        times = self._seen.times / (FFT_SIZE + outline.guard)
        return make_basis(times, motion, delays, shares, self._power, outline.streams)

    def _snapshots(self, heard: Complex, sent: Complex, sure: NDArray) -> tuple[Complex, NDArray]:
        """Unsmoothed H (snapshots, antenna pairs, carriers), whitened, and each one's variance.

        An echo that had faded during the training symbols shows in those of decoded rows.
        """
        noise, rows = self._noise, self._seen.sounding
        count = rows.stop - rows.start
        raws = [np.einsum("tka,tks->ksa", heard[rows], sent[rows].conj()) / count]
        variances = [min(noise.rows[rows].mean(), 1e6) / count]
        decoded = rows.stop + np.flatnonzero(sure[self._data].all(axis=1))
        if self._h is not None and len(decoded) >= _SNAPSHOT:
            for start in np.unique(np.linspace(0, len(decoded) - _SNAPSHOT, 3).astype(int)):
                part = decoded[start : start + _SNAPSHOT]
                left = heard[part] - through(self._h[part], sent[part])
                step = np.einsum("tka,tks->ksa", left, sent[part].conj()) / _SNAPSHOT
                raws.append(self._h[part].mean(axis=0) + step)
                variances.append(np.mean(abs(noise.whiten(left)) ** 2) / _SNAPSHOT + 1e-6)
        raw = noise.whiten(np.array(raws, np.complex64))
        return raw.reshape(*raw.shape[:2], -1).swapaxes(1, 2), np.array(variances)

    def _steady(self, heard: Complex, expected: Complex, weights: NDArray) -> None:
        """Take out the phase noise, and what is left of the gain steps."""
        phases, segments = (
            common_phases(heard, expected, weights, self._phases, self._data.start),
            self._seen.segments,
        )
        gains, self._phases = self._phases * phases.conj(), phases
        if segments.any():
            matches, sizes = row_products(heard, expected, weights)
            matches *= gains
            for segment in np.unique(segments):
                inside = segments == segment
                # Only a small rest is believed: ten times the noise pulls it towards none.
                rest = (matches[inside] - sizes[inside]).sum() / (sizes[inside].sum() + 10)
                gains[inside] /= 1 + rest * (abs(rest) < 0.5)
        self._turn(gains[:, None])

    def _follow_clock(
        self, fit: ChannelFit, heard: Complex, expected: Complex, weights: NDArray
    ) -> Real:
        """Moving echoes mislead the pilots about the clock. Returns the error of its doubt."""
        slopes = np.outer(RADIANS * self._seen.times, self._outline.layout.carriers).astype(
            np.float32
        )
        change = expected * (1j * slopes[..., None])
        step, variance = clock_step(fit, change, heard - expected, weights, self._clock)
        self._clock += step
        angles = slopes * np.float32(-step)
        self._turn(np.cos(angles) + 1j * np.sin(angles))
        return slopes**2 * np.float32(variance * self._power * self._outline.streams)

    def _turn(self, gains: NDArray) -> None:
        turns = gains.astype(np.complex64)[..., None]
        self._heard = self._heard * turns
        self._distortion.turn(turns)

    def _equalised(self, h: Complex) -> Complex:
        """Linear MMSE estimates of all symbols, which are good enough to cancel their images by."""
        noise = self._noise
        heard = noise.whiten(self._distortion.remove(self._heard, None, self._seen.sent))
        white = noise.whiten(h)
        gram = np.einsum("tksa,tkua->tksu", white.conj(), white) + np.eye(
            h.shape[2], dtype=np.float32
        )
        matched = np.einsum("tksa,tka->tks", white.conj(), heard)
        first = np.linalg.solve(gram, matched[..., None])[..., 0]
        return first - first[:, ::-1].conj() * self._distortion.transmitted
