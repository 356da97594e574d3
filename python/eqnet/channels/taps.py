"""A channel as filters between antennas, for signals in the time domain."""

import numpy as np
from numpy.typing import NDArray

from eqnet.channels.base import Channel
from eqnet.channels.measured import MeasuredChannel
from eqnet.channels.multipath import MultipathChannel
from eqnet.channels.paths import frequency_response, phasors
from eqnet.channels.resampler import HALF_WIDTH, windowed_sinc
from eqnet.kernels.jit import kernel
from eqnet.support.arrays import Complex, Real

MAX_TAPS = 1024
PAUSE = 32  # samples of silence that end a burst
MAX_HOLD = 64  # samples for which moving taps are held
_MEASURED_BAND = 56 / 64  # a file's subcarriers are spread over an 802.11n signal's band
_MEASURED_REACH = 7  # delays that are fitted to them, on each side of the mean


class Taps:
    """Filters (taps, receive, transmit) from a channel. Every path is `HALF_WIDTH` taps late."""

    def __init__(self, channel: Channel, sample_rate: float, delay: float) -> None:
        self._channel = channel
        self._sample_rate = sample_rate
        delays = np.zeros(1)
        if isinstance(channel, MultipathChannel):
            delays = channel.profile.delays * sample_rate
        elif isinstance(channel, MeasuredChannel) and channel.responses.shape[1] > 1:
            count = channel.responses.shape[1]
            self._frequencies = np.linspace(-0.5, 0.5, count) * _MEASURED_BAND
            reach = min(_MEASURED_REACH, (count - 1) // 2)
            delays = np.arange(2.0 * reach + 1)
            basis = np.exp(-2j * np.pi * np.outer(self._frequencies, delays - reach))
            self._fit = np.linalg.pinv(basis, rcond=0.03)
        self.length = int(delays.max() + delay) + 2 * HALF_WIDTH + 1
        if self.length > MAX_TAPS:
            raise ValueError(
                f"the echoes last {delays.max():.0f} samples, and the limit is {MAX_TAPS}; "
                "lower the delay spread or the sample rate"
            )
        distances = np.subtract.outer(np.arange(self.length), delays + delay + HALF_WIDTH)
        self._pulses = windowed_sinc(distances).astype(np.float32)
        self.redraw()

    def redraw(self) -> None:
        """Go on to an independent channel."""
        channel = self._channel
        if isinstance(channel, MultipathChannel):
            self._paths = channel.realise()
            gains = self._paths.gains(0)[0]
        elif isinstance(channel, MeasuredChannel) and channel.responses.shape[1] > 1:
            gains = self._fit_paths(channel.draw(channel.responses.shape[1]))
        else:
            gains = channel.draw(1)
        self.current = np.tensordot(self._pulses, gains, 1).astype(np.complex64)

    def moving(self, steps: NDArray, hold: int) -> Complex:
        """(steps, taps, receive, transmit), at these multiples of `hold` samples."""
        gains = np.ascontiguousarray(self._paths.gains(steps * (hold / self._sample_rate)))
        taps = self._pulses @ gains.view(np.float32).reshape(*gains.shape[:2], -1)
        return taps.view(np.complex64).reshape(len(gains), self.length, *gains.shape[2:])

    def _fit_paths(self, response: Complex) -> NDArray:
        # A measurement carries its receiver's own timing offset, which is no part of the channel.
        slope = np.angle(np.vdot(response[:-1], response[1:]))
        centred = response * np.exp(-1j * slope * np.arange(len(response)))[:, None, None]
        return np.tensordot(self._fit, centred, 1)


class Filter:
    """Sends samples through the taps. They move with Doppler, or else change between bursts."""

    def __init__(
        self, channel: Channel, sample_rate: float, delay: float, redraw: bool, hold: int = MAX_HOLD
    ) -> None:
        self.taps = Taps(channel, sample_rate, delay)
        self._hold = hold
        self._receivers = channel.receivers
        self._moving = channel.options.doppler > 0
        self._redraw = redraw
        self._history = np.zeros((2 * channel.streams, self.taps.length - 1), np.float32)
        self._position = 0
        self._last_sound: float = np.inf  # the first burst keeps the first channel
        self._chunk: tuple[int, Complex] | None = None

    def __call__(self, samples: Complex) -> Complex:
        """(samples, transmit) -> (samples, receive)."""
        parts = np.concatenate([self._history, samples.view(np.float32).T], axis=1)
        parts = np.ascontiguousarray(parts)
        out = np.empty((len(samples), 2 * self._receivers), np.float32)
        if self._moving:
            self._filter_moving(parts, out)
        else:
            starts = self._burst_starts(samples) if self._redraw else []
            for index, (start, stop) in enumerate(
                zip([0, *starts], [*starts, len(out)], strict=True)
            ):
                if index:
                    self.taps.redraw()
                _convolve(parts, self.taps.current[None], 0, stop - start + 1, start, stop, out)
        self._history = parts[:, len(samples) :].copy()
        self._position += len(samples)
        return out.view(np.complex64)

    def response(self, frequencies: NDArray, times: NDArray) -> Complex:
        """(times, frequencies, receive, transmit) for inputs at these samples, less HALF_WIDTH.

        Frequencies are in cycles a sample. Still taps are those of the latest burst.
        """
        rotations = phasors(-np.outer(frequencies, np.arange(self.taps.length) - HALF_WIDTH))
        if self._moving:
            steps = (times + HALF_WIDTH) // self._hold
            return frequency_response(rotations, self.taps.moving(steps, self._hold))
        return frequency_response(rotations, self.taps.current[None]).repeat(len(times), axis=0)

    def _burst_starts(self, samples: Complex) -> list[int]:
        loud = samples[:, 0] != 0
        for column in samples.T[1:]:
            loud |= column != 0
        sounds = np.flatnonzero(loud)
        pauses = np.diff(sounds, prepend=self._last_sound - self._position)
        if len(sounds):
            self._last_sound = self._position + sounds[-1]
        return sounds[pauses > PAUSE].tolist()

    def _filter_moving(self, parts: Real, out: Real) -> None:
        # Taps are worked out in fixed chunks, so that cuts do not even change the rounding.
        steps, start, hold = 128, 0, self._hold
        while start < len(out):
            chunk, offset = divmod(self._position + start, steps * hold)
            if self._chunk is None or self._chunk[0] != chunk:
                self._chunk = chunk, self.taps.moving(chunk * steps + np.arange(steps), hold)
            stop = min(start + steps * hold - offset, len(out))
            _convolve(parts, self._chunk[1], offset, hold, start, stop, out)
            start = stop


@kernel
def _convolve(
    parts: Real, taps: Complex, offset: int, hold: int, start: int, stop: int, out: Real
) -> None:
    """Fill out[start:stop]. Its sample i takes the taps of step (offset + i - start) // hold."""
    _, length, receivers, transmitters = taps.shape
    tile = 512
    real, imag = np.empty(tile, np.float32), np.empty(tile, np.float32)
    while start < stop:
        count = min(tile, stop - start, hold - offset % hold)
        for r in range(receivers):
            real[:count] = 0
            imag[:count] = 0
            for t in range(transmitters):
                for lag in range(length):
                    tap = taps[offset // hold, lag, r, t]
                    if abs(tap.real) + abs(tap.imag) < 1e-9:
                        continue
                    first = start + length - 1 - lag
                    a, b = parts[2 * t, first:], parts[2 * t + 1, first:]
                    for i in range(count):
                        real[i] += a[i] * tap.real - b[i] * tap.imag
                        imag[i] += a[i] * tap.imag + b[i] * tap.real
            for i in range(count):
                out[start + i, 2 * r], out[start + i, 2 * r + 1] = real[i], imag[i]
        start, offset = start + count, offset + count
