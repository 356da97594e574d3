"""A channel for samples: multipath, motion, interference, noise, and the faults of two radios."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from eqnet.channels.factory import ChannelName, make_channel
from eqnet.channels.faults import Dropper, LateAntenna, oscillation, saturate, unbalance
from eqnet.channels.impairments import AMPLITUDE, Impairments, limit
from eqnet.channels.noise import Noise, Seed, complex_normal, make_generator, noise_variance
from eqnet.channels.options import ChannelOptions
from eqnet.channels.paths import phasors
from eqnet.channels.profiles import Profile
from eqnet.channels.resampler import Resampler
from eqnet.channels.taps import MAX_HOLD, Filter
from eqnet.channels.tdl import TdlChannel
from eqnet.support.arrays import Complex, checked

_SUBCARRIERS, _OCCUPIED = 64, 56
_NOT_FOR_SAMPLES = ("coherence", "estimate_error", "subcarriers", "subcarrier_spacing", "symbols")
# Taps that are held for n samples, under Jakes' spectrum up to f cycles a sample, are off by
# 2π·(f/√2)·(n/√12) RMS. This f·n keeps that 50 dB below the moving paths.
_CYCLES_HELD = 0.0025


class SampleChannel:
    """(samples, transmit) -> (samples, receive), the same however the stream is cut.

    The SNR is that of a subcarrier at one receive antenna, for a transmitter whose antennas each
    have the RMS amplitude `amplitude`. The fading, the motion, the noise and each interferer
    depend on the seed alone, whichever other faults are on.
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
        self._motion = _motion(faults, receivers, transmitters, seed) if faults.moving_hz else None
        self._sending = _alive(transmitters, faults.dead_transmitter, "dead_transmitter")
        self._hearing = _alive(receivers, faults.dead_receiver, "dead_receiver")
        self._lead = int(faults.delay)
        self._resampler = None
        if faults.clock_offset_ppm:
            self._resampler = Resampler(1 + faults.clock_offset_ppm * 1e-6, receivers)
        self._noise, self._walk = Noise(seed), make_generator(seed, purpose=3)
        self._dc_phases = phasors(self._walk.random(receivers))
        self._neighbour = make_generator(seed, purpose=21)
        self.neighbour_direction: Complex = phasors(self._neighbour.random(receivers))
        """(receive,): the phase with which the neighbour reaches each antenna."""
        self._tone_direction = phasors(make_generator(seed, purpose=22).random(receivers))
        self._slips = _slips(faults, receivers)
        self._sent, self._heard, self._phase = 0, 0, 0.0
        self.set_snr(snr_db)

    def set_snr(self, snr_db: float) -> None:
        self._subcarrier_noise_var = noise_variance(snr_db, self._transmitters)

    def __call__(self, samples: ArrayLike) -> Complex:
        """A delay, a clock offset and dropped samples make the output longer or shorter."""
        x = checked(samples, "samples", np.complex64, "samples", self._transmitters)
        y = self._propagate(self._transmit(x))
        heard = self._receive(self._interfere(self._turn(y)))
        self._sent, self._heard = self._sent + len(x), self._heard + len(y)
        return heard

    def flush(self) -> Complex:
        """What is still on its way when the transmitter stops."""
        echoes = max(each.taps.length for each in (self.filter, self._motion) if each)
        count = echoes + 16 + self.impairments.late_samples  # the resampler holds fewer than 16
        return self(np.zeros((count, self._transmitters), np.complex64))

    def response(self, carriers: ArrayLike, times: ArrayLike) -> Complex:
        """The true channel, (times, carriers, receive, transmit), for a receiver that is told it.

        carriers: in subcarrier spacings from the centre. times: numbers of transmitted samples.
        It holds the fading, the motion, the gain steps and the dead antennas, and none of what
        ideal radios would not do. A channel without Doppler is that of the latest burst.
        """
        frequencies, times = np.ravel(carriers) / _SUBCARRIERS, np.ravel(times)
        h = self.filter.response(frequencies, times)
        if self._motion:
            h = self._mix(h, self._motion.response(frequencies, times))
        return h * (self._gains(times)[:, None, None, :] * self._hearing[:, None])

    def noise_covariance(self) -> Complex:
        """(receive, receive): noise and neighbour on a subcarrier, for symbols of unit energy."""
        direction, level_db = (
            self.neighbour_direction * self._hearing,
            self.impairments.neighbour_db,
        )
        power = 0 if level_db is None else self._transmitters * 10 ** (level_db / 10)
        noise = self._subcarrier_noise_var * np.eye(self._receivers)
        return (noise + power * np.outer(direction, direction.conj())).astype(np.complex64)

    def _transmit(self, x: Complex) -> Complex:
        faults = self.impairments
        x = unbalance(x, faults.tx_iq_gain_db, faults.tx_iq_phase_deg)
        if faults.clip_db is not None:
            x = limit(x, self._amplitude * 10 ** (faults.clip_db / 20))
        if faults.gain_step_db or faults.dead_transmitter:
            x = x * self._gains(self._sent + np.arange(len(x)))
        return x

    def _propagate(self, x: Complex) -> Complex:
        y = self._mix(self.filter(x), self._motion(x)) if self._motion else self.filter(x)
        if self._lead:
            y = np.concatenate([np.zeros((self._lead, self._receivers), np.complex64), y])
            self._lead = 0
        return self._resampler(y) if self._resampler else y

    def _turn(self, y: Complex) -> Complex:
        faults = self.impairments
        if not (faults.carrier_offset or faults.phase_noise_deg):
            return y
        turns = (self._heard + np.arange(len(y))) * (faults.carrier_offset / _SUBCARRIERS)
        if faults.phase_noise_deg:
            steps = self._walk.standard_normal(len(y)) * (faults.phase_noise_deg / 360 / 80**0.5)
            walk = np.cumsum(np.concatenate([[self._phase], steps]))
            turns += walk[1:]
            self._phase = walk[-1]
        return y * phasors(turns)[:, None]

    def _interfere(self, y: Complex) -> Complex:
        faults = self.impairments
        if faults.tone_db is not None:
            tone = oscillation(self._heard, len(y), np.array(faults.tone_frequency / _SUBCARRIERS))
            y += tone * (self._tone_direction * self._level(faults.tone_db))
        if faults.neighbour_db is not None:
            level = self._level(faults.neighbour_db) * (_SUBCARRIERS / _OCCUPIED) ** 0.5
            y += complex_normal(self._neighbour, (len(y), 1)) * (self.neighbour_direction * level)
        return y

    def _receive(self, y: Complex) -> Complex:
        faults = self.impairments
        if faults.antenna_offset_hz:
            offsets = np.arange(self._receivers) * (faults.antenna_offset_hz / faults.sample_rate)
            y *= oscillation(self._heard, len(y), offsets)
        if faults.dead_receiver:
            y *= self._hearing
        noise_var = self._subcarrier_noise_var * self._amplitude**2 * _SUBCARRIERS / _OCCUPIED
        y = unbalance(self._noise.add(y, noise_var), faults.iq_gain_db, faults.iq_phase_deg)
        if faults.dc_offset_db is not None:
            y += self._dc_phases * np.float32(self._level(faults.dc_offset_db))
        if faults.rx_clip_db is not None:
            y = saturate(y, self._level(faults.rx_clip_db))
        if faults.iq_swap:
            y = 1j * y.conj()
        y *= np.float32(10 ** (faults.gain_db / 20))
        for slip in self._slips:
            y = slip(y)
        return y

    def _level(self, decibels: float) -> float:
        """An amplitude that is so far above that of the mean received signal."""
        return self._amplitude * self._transmitters**0.5 * 10 ** (decibels / 20)

    def _gains(self, times: NDArray) -> NDArray:
        """(times, transmit): the gain of each transmit antenna at these samples."""
        faults = self.impairments
        stepped = times[:, None] // faults.gain_step_every % 2
        return np.where(stepped, self._sending * 10 ** (faults.gain_step_db / 20), self._sending)

    def _mix(self, still: Complex, moving: Complex) -> Complex:
        share = self.impairments.moving_share
        return (1 - share) ** 0.5 * still + share**0.5 * moving


def _motion(faults: Impairments, receivers: int, transmitters: int, seed: Seed) -> Filter:
    """Rayleigh paths of unit power in all, which move on for ever."""
    echoes, rate = faults.moving_echoes, faults.sample_rate
    delays = np.linspace(0, faults.moving_delay, echoes) / rate
    profile = Profile(delays, np.full(echoes, 1 / echoes), line_of_sight=False)
    own_seed = make_generator(seed, purpose=20).integers(2**63, size=2).tolist()
    options = ChannelOptions(name="tdl-a", doppler=faults.moving_hz)
    paths = TdlChannel(options, receivers, transmitters, own_seed, profile)
    hold = int(np.clip(_CYCLES_HELD * rate / faults.moving_hz, 1, MAX_HOLD))
    return Filter(paths, rate, faults.delay % 1, False, hold)


def _alive(antennas: int, dead: int, name: str) -> NDArray:
    """(antennas,): 1 for each antenna that works."""
    if dead > antennas:
        raise ValueError(f"{name} must be an antenna from 1 to {antennas}, or 0, not {dead}")
    return (np.arange(1, antennas + 1) != dead).astype(np.float32)


def _slips(faults: Impairments, receivers: int) -> list[Callable[[Complex], Complex]]:
    slips: list[Callable[[Complex], Complex]] = []
    if faults.late_samples:
        slips.append(LateAntenna(receivers - 1, faults.late_samples, faults.late_from))
    if faults.drop_samples:
        slips.append(Dropper(faults.drop_samples, faults.drop_every))
    return slips
