"""Clustered delay lines: CDL-A to CDL-E of TR 38.901 section 7.7.1."""

import numpy as np
from numpy.typing import NDArray

from eqnet.channels.multipath import MultipathChannel
from eqnet.channels.paths import Paths, phasors
from eqnet.support.arrays import Complex

# Table 7.5-3: the rays of a cluster whose RMS spread is one degree.
_OFFSETS = np.outer(
    [0.0447, 0.1413, 0.2492, 0.3715, 0.5129, 0.6797, 0.8844, 1.1481, 1.5195, 2.1551], [1, -1]
).ravel()
_TRANSMIT_SLANTS = np.radians([45, -45])
_RECEIVE_SLANTS = np.radians([0, 90])


class CdlChannel(MultipathChannel):
    """A downlink between lines of isotropic antennas along y. The receiver moves along x."""

    def realise(self) -> Paths:
        rays, shifts = self._rays()
        phases = self._phases(1, rays.shape[1])[:, 0]
        amplitudes = rays * phases[:, :, None, None]
        return Paths(self.profile.delays, amplitudes, self.options.doppler * shifts)

    def _independent_gains(self, count: int) -> Complex:
        # These share one coupling of the angles, which makes them one matrix product.
        rays, _ = self._rays()
        paths, per_path = rays.shape[:2]
        gains = self._phases(count, per_path) @ rays.reshape(paths, per_path, -1)
        return gains.swapaxes(0, 1).reshape(count, paths, self.receivers, self.streams)

    def _phases(self, count: int, rays: int) -> Complex:
        """(paths, count, rays)."""
        phases = self._random_phasors(len(self.profile.powers), count, rays)
        if self.profile.line_of_sight:
            phases[0] = phases[0, :, :1]
        return phases

    def _rays(self) -> tuple[Complex, NDArray]:
        """Amplitudes (paths, rays, receive, streams) without their phases, and Doppler shares."""
        aod, aoa, zod, zoa = (self._angles(name) for name in ("aod", "aoa", "zod", "zoa"))
        arriving = self._steering(self.receivers, np.sin(zoa) * np.sin(aoa))
        leaving = self._steering(self.streams, np.sin(zod) * np.sin(aod))
        amplitude = np.sqrt(self.profile.powers / len(_OFFSETS))
        if self.profile.line_of_sight:
            amplitude[0] /= np.sqrt(len(_OFFSETS))  # its rays add in phase
        arriving *= amplitude.astype(np.float32)[:, None, None]
        rays = arriving[..., :, None] * leaving[..., None, :]
        shifts = np.sin(zoa) * np.cos(aoa)
        if self.options.polarization == "single":
            return rays, shifts
        # Each of the four ways from one polarization to another has a phase of its own.
        rays = rays[:, :, None] * self._polarization_gains()[:, None]
        return rays.reshape(len(rays), -1, self.receivers, self.streams), shifts.repeat(4, axis=1)

    def _angles(self, name: str) -> NDArray:
        """(paths, rays) in radians, in a random order inside each cluster."""
        centres = np.array(self.profile.angles[name])
        offsets = self._rng.permuted(np.tile(_OFFSETS, (len(centres), 1)), axis=1)
        if self.profile.line_of_sight:
            offsets[0] = 0
        return np.radians(centres[:, None] + self.profile.spreads[name] * offsets)

    def _steering(self, antennas: int, along_array: NDArray) -> Complex:
        places = np.arange(antennas) // (2 if self.options.polarization == "cross" else 1)
        return phasors(along_array[..., None] * places * (self.options.antenna_spacing or 0.5))

    def _polarization_gains(self) -> NDArray:
        """(paths, 4, receive, streams): equation 7.5-22, scaled to unit mean power."""
        leak = 10 ** (-self.profile.cross_polar_db / 20)
        coupling = np.tile([[1, leak], [leak, 1]], (len(self.profile.powers), 1, 1))
        if self.profile.line_of_sight:
            coupling[0] = [[1, 0], [0, -1]]
        receive = np.resize(_RECEIVE_SLANTS, self.receivers)
        transmit = np.resize(_TRANSMIT_SLANTS, self.streams)
        gains = np.einsum(
            "pab,ar,bt->pabrt",
            coupling,
            np.array([np.cos(receive), np.sin(receive)]),
            np.array([np.cos(transmit), np.sin(transmit)]),
        ).reshape(-1, 4, self.receivers, self.streams)
        power = self.profile.powers @ (gains**2).sum(axis=1).mean(axis=(1, 2))
        return (gains / np.sqrt(power)).astype(np.float32)
