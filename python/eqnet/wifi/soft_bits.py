"""A demapper for frames of one stream, and a MIMO detector for those of several."""

from functools import cache

import numpy as np

from eqnet.demapping import make_demapper
from eqnet.detection import DETECTORS, make_detector
from eqnet.ofdm.estimation.field import Field
from eqnet.support.arrays import Real
from eqnet.support.names import choose
from eqnet.wifi.signal_fields import MODULATIONS, WifiRate


class SoftBits:
    def __init__(self, demapper: str, detector: str) -> None:
        self._demappers = {
            bits: make_demapper(demapper, name) for bits, name in MODULATIONS.items()
        }
        self._method = choose(detector, DETECTORS, "detector")
        self._detector = cache(make_detector)

    def __call__(self, field: Field, mode: WifiRate) -> Real:
        """LLRs in the order of symbols, subcarriers, streams and bits."""
        if mode.streams == 1:
            symbols, noise_var = field.combined()
            return self._demappers[mode.bits_per_carrier](symbols.ravel(), noise_var.ravel())
        y, h, noise_var = (each.reshape(-1, *each.shape[2:]) for each in field.by_use())
        if mode.bits_per_carrier > 1:
            modulation = MODULATIONS[mode.bits_per_carrier]
            return self._detector(self._method, mode.streams, modulation)(y, h, noise_var)
        # The detectors are for QAM. But with each antenna's I and Q as two real antennas, BPSK
        # is the in-phase half of QPSK, and has few enough combinations to try them all.
        y, h = (np.concatenate([each.real, each.imag], axis=1) for each in (y, h))
        llr = self._detector("exact", mode.streams, "qpsk")(y, h * np.sqrt(2), noise_var)
        return llr[..., 0].copy()
