"""A channel for samples: multipath, noise, and the faults of two radios."""

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from eqnet.channels.factory import ChannelName, make_channel
from eqnet.channels.noise import Noise, Seed, make_generator, noise_variance
from eqnet.channels.options import ChannelOptions
from eqnet.channels.paths import phasors
from eqnet.channels.resampler import Resampler
from eqnet.channels.taps import Filter
from eqnet.support.arrays import Complex, checked
from eqnet.support.documents import Document

AMPLITUDE = 0.25
"""The RMS amplitude on a transmit antenna. It leaves 12 dB for peaks below a DAC's full scale."""
_SUBCARRIERS, _OCCUPIED = 64, 56
_NOT_FOR_SAMPLES = ("coherence", "estimate_error", "subcarriers", "subcarrier_spacing", "symbols")


class Impairments(Document):
    """What lies between two radios, besides fading and noise. The defaults are ideal."""

    carrier_offset: float = Field(default=0.0, ge=-32, le=32)
    """In subcarrier spacings, 1/64 of the sample rate."""
    clock_offset_ppm: float = Field(default=0.0, ge=-1000, le=1000)
    """Above 0, the transmitter's sample clock is the faster one."""
    phase_noise_deg: float = Field(default=0.0, ge=0, le=90)
    """The RMS step of a random walk over 80 samples, one OFDM symbol."""
    dc_offset_db: float | None = Field(default=None, le=60)
    """The receiver's DC, against the mean received signal."""
    iq_gain_db: float = Field(default=0.0, ge=-20, le=20)
    """The receiver's Q branch against its I branch."""
    iq_phase_deg: float = Field(default=0.0, ge=-45, le=45)
    clip_db: float | None = Field(default=None, ge=-40, le=100)
    """The transmit amplifier's largest amplitude, above the RMS."""
    delay: float = Field(default=0.0, ge=0, le=1e7)
    """In samples, with fractions."""
    gain_db: float = Field(default=0.0, ge=-200, le=200)
    """On signal and noise alike."""
    sample_rate: float = Field(default=20e6, gt=0, le=1e10)
    """Hz. It turns a profile's delays and Doppler into samples."""
    redraw: bool = True
    """Without Doppler, give each burst a new channel. 32 samples of silence end a burst."""


class SampleChannel:
    """(samples, transmit) -> (samples, receive), the same however the stream is cut.

    The SNR is that of a subcarrier at one receive antenna, for a transmitter whose antennas each
    have the RMS amplitude `amplitude`.
    """

    def __init__(
        self,
        channel: ChannelName,
        receivers: int,
        transmitters: int,
        snr_db: float,
        impairments: Impairments | None = None,
        seed: Seed = 0,
        amplitude: float = AMPLITUDE,
    ) -> None:
        if not 0 < amplitude < np.inf:
            raise ValueError(f"amplitude must be above 0, not {amplitude}")
        self.impairments = faults = impairments or Impairments()
        self._transmitters, self._receivers, self._amplitude = transmitters, receivers, amplitude
        fading = make_channel(channel, receivers, transmitters, seed)
        for option in _NOT_FOR_SAMPLES:
            if getattr(fading.options, option) != ChannelOptions.model_fields[option].default:
                raise ValueError(f'"{option}" has no effect on a channel of samples')
        self.filter = Filter(fading, faults.sample_rate, faults.delay % 1, faults.redraw)
        self._lead = int(faults.delay)
        self._resampler = None
        if faults.clock_offset_ppm:
            self._resampler = Resampler(1 + faults.clock_offset_ppm * 1e-6, receivers)
        self._noise, self._walk = Noise(seed), make_generator(seed, purpose=3)
        self._dc_phases = phasors(self._walk.random(receivers))
        self._position, self._phase = 0, 0.0
        self.set_snr(snr_db)

    def set_snr(self, snr_db: float) -> None:
        variance = noise_variance(snr_db, self._transmitters) * self._amplitude**2
        self._noise_var = variance * _SUBCARRIERS / _OCCUPIED

    def __call__(self, samples: ArrayLike) -> Complex:
        """A delay and a clock offset make the output longer or shorter than the input."""
        x = checked(samples, "samples", np.complex64, "samples", self._transmitters)
        faults = self.impairments
        if faults.clip_db is not None:
            x = limit(x, self._amplitude * 10 ** (faults.clip_db / 20))
        y = self.filter(x)
        if self._lead:
            y = np.concatenate([np.zeros((self._lead, self._receivers), np.complex64), y])
            self._lead = 0
        if self._resampler:
            y = self._resampler(y)
        y = self._noise.add(self._turn(y), self._noise_var)
        if faults.iq_gain_db or faults.iq_phase_deg:
            skew = np.radians(faults.iq_phase_deg)
            y.imag = 10 ** (faults.iq_gain_db / 20) * (
                y.imag * np.cos(skew) - y.real * np.sin(skew)
            )
        if faults.dc_offset_db is not None:
            level = self._amplitude * self._transmitters**0.5 * 10 ** (faults.dc_offset_db / 20)
            y += self._dc_phases * np.float32(level)
        y *= np.float32(10 ** (faults.gain_db / 20))
        return y

    def flush(self) -> Complex:
        """What is still on its way when the transmitter stops."""
        return self(np.zeros((self.filter.taps.length + 16, self._transmitters), np.complex64))

    def _turn(self, y: Complex) -> Complex:
        faults = self.impairments
        if not (faults.carrier_offset or faults.phase_noise_deg):
            return y
        turns = (self._position + np.arange(len(y))) * (faults.carrier_offset / _SUBCARRIERS)
        self._position += len(y)
        if faults.phase_noise_deg:
            steps = self._walk.standard_normal(len(y)) * (faults.phase_noise_deg / 360 / 80**0.5)
            walk = np.cumsum(np.concatenate([[self._phase], steps]))
            turns += walk[1:]
            self._phase = walk[-1]
        return y * phasors(turns)[:, None]


def limit(samples: Complex, peak: float) -> Complex:
    """Bring every larger amplitude down to `peak`, at the same phase."""
    peak32 = np.float32(peak)
    return samples * (peak32 / np.maximum(np.abs(samples), peak32))
