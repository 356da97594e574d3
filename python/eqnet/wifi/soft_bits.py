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
        y, h, noise_var = field.by_use()
        y, h, noise_var = y.reshape(-1, y.shape[2]), h.reshape(-1, *h.shape[2:]), noise_var.ravel()
        if mode.bits_per_carrier > 1:
            modulation = MODULATIONS[mode.bits_per_carrier]
            return self._detector(self._method, mode.streams, modulation)(y, h, noise_var)
        # The detectors are for QAM. But with each antenna's I and Q as two real antennas, BPSK
        # is the in-phase half of QPSK, and has few enough combinations to try them all.
        real = [np.concatenate([each.real, each.imag], axis=1) for each in (y, h * np.sqrt(2))]
        llr = self._detector("exact", mode.streams, "qpsk")(real[0], real[1], noise_var)
        return llr[..., 0].copy()
