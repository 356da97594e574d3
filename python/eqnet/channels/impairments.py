"""The description of what lies between two radios."""

import numpy as np
from pydantic import Field

from eqnet.support.arrays import Complex
from eqnet.support.documents import Document

AMPLITUDE = 0.25
"""The RMS amplitude on a transmit antenna. It leaves 12 dB for peaks below a DAC's full scale."""


class Impairments(Document):
    """What lies between two radios, besides fading and noise. The defaults are ideal.

    Antennas are numbered from 1, as in the receiver's messages.
    """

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
    """Hz. It turns a profile's delays, and every frequency in Hz, into samples."""
    redraw: bool = True
    """Without Doppler, give each burst a new channel. 32 samples of silence end a burst."""

    moving_hz: float = Field(default=0.0, ge=0, le=1e5)
    """The largest Doppler shift of moving paths, which join the channel and make it Rician."""
    moving_share: float = Field(default=0.2, ge=0, le=1)
    """Their share of the received power."""
    moving_echoes: int = Field(default=1, ge=1, le=16)
    """How many there are, all equally strong. One fades the whole band together."""
    moving_delay: float = Field(default=5.0, ge=0, le=900)
    """In samples: the last of several, which are evenly spaced from the channel's first path."""

    tone_db: float | None = Field(default=None, le=60)
    """A steady tone on every receive antenna, against the mean received signal."""
    tone_frequency: float = Field(default=9.4, ge=-32, le=32)
    """In subcarrier spacings. The default lies between two, where it leaks into all."""
    neighbour_db: float | None = Field(default=None, le=60)
    """White noise from one direction, against the mean received signal on a subcarrier."""

    iq_swap: bool = False
    """The receiver's I and Q are exchanged, which mirrors the spectrum."""
    tx_iq_gain_db: float = Field(default=0.0, ge=-20, le=20)
    """The transmitter's Q branch against its I branch."""
    tx_iq_phase_deg: float = Field(default=0.0, ge=-45, le=45)
    rx_clip_db: float | None = Field(default=None, ge=-40, le=100)
    """The converters' limit on I and on Q, above the RMS amplitude of the mean received signal."""
    gain_step_db: float = Field(default=0.0, ge=-60, le=60)
    """The signal's gain goes from 0 dB to this and back. The noise stays."""
    gain_step_every: int = Field(default=6000, ge=1, le=10**12)
    """Samples between two steps."""
    antenna_offset_hz: float = Field(default=0.0, ge=-1e6, le=1e6)
    """Each receive antenna hears the carrier this much higher than the one before it."""

    drop_samples: int = Field(default=0, ge=0, le=10**7)
    """Samples that all receive antennas lose together, again and again, with no tag."""
    drop_every: int = Field(default=27_000, ge=1, le=10**12)
    """Samples that arrive between two losses."""
    late_samples: int = Field(default=0, ge=0, le=10**6)
    """How far the last receive antenna falls behind the others."""
    late_from: int = Field(default=27_000, ge=0, le=10**12)
    """The received sample at which it does."""
    dead_receiver: int = Field(default=0, ge=0)
    """The receive antenna that hears only its own noise, or 0."""
    dead_transmitter: int = Field(default=0, ge=0)
    """The transmit antenna that sends nothing, or 0."""


def limit(samples: Complex, peak: float) -> Complex:
    """Bring every larger amplitude down to `peak`, at the same phase."""
    peak32 = np.float32(peak)
    return samples * (peak32 / np.maximum(np.abs(samples), peak32))
