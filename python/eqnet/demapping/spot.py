"""An LLRnet that trains itself on the symbols that it receives."""

import logging
import math
import threading

import numpy as np

from eqnet.constellations import Constellation
from eqnet.demapping.base import Demapper
from eqnet.demapping.classical import ClassicalDemapper
from eqnet.demapping.fitting import SNR_MARGIN_DB, Fit, FitOptions, fit_network
from eqnet.demapping.llrnet import NetworkDemapper
from eqnet.support.arrays import Complex, Real

_log = logging.getLogger("eqnet")
_SNR_RANGE_DB = (-20, 60)


class SpotDemapper(Demapper):
    """Demaps by the target method until a fit has passed its test, and by that fit near its SNR.

    Each SNR is fitted once and its network is kept, so an SNR that comes back costs nothing.
    fits: every fit so far, by its SNR in dB.
    """

    def __init__(self, constellation: Constellation, options: FitOptions, clip: float | None):
        settings = options.model_dump(exclude_defaults=True)
        super().__init__(f"llrnet fitted {settings}", constellation, clip)
        self.options = options
        self.fits: dict[float, Fit] = {}
        self._fallback = ClassicalDemapper(options.target, constellation)
        self._demappers: dict[float, Demapper] = {}
        self._collected = np.empty(0, np.complex64)
        self._collecting = threading.Lock()
        self._thread: threading.Thread | None = None

    def demap(self, y: Complex, noise_var: Real, out: Real, limit: float) -> int:
        variance = float(np.median(noise_var[:: 1 + len(noise_var) // 64])) * self._scale**2
        snr_db = -10 * math.log10(variance) if 0 < variance < math.inf else math.nan
        if self._wants_fit(snr_db):
            self._collect(y, snr_db)
        return (self._near(snr_db) or self._fallback).demap(y, noise_var, out, limit)

    def warm_up(self) -> None:
        self._fallback.warm_up()
        briefest = FitOptions(symbols=20, units=2)
        symbols = np.resize(self.constellation.points, briefest.symbols)
        fit = fit_network(self.constellation, symbols, self._scale**-2, briefest)
        NetworkDemapper("", self.constellation, fit.network, None).warm_up()

    def wait(self) -> None:
        """Let a fit in the background finish."""
        if self._thread is not None:
            self._thread.join()

    def _near(self, snr_db: float) -> Demapper | None:
        known = self._demappers.copy()
        nearest = min(known, key=lambda fitted: abs(fitted - snr_db), default=math.nan)
        return known[nearest] if abs(nearest - snr_db) < SNR_MARGIN_DB else None

    def _wants_fit(self, snr_db: float) -> bool:
        allowed = self.options.retrain or not self.fits
        return allowed and _SNR_RANGE_DB[0] <= snr_db <= _SNR_RANGE_DB[1] and not self._near(snr_db)

    def _collect(self, y: Complex, snr_db: float) -> None:
        wanted = self.options.symbols
        with self._collecting:
            if (self._thread and self._thread.is_alive()) or not self._wants_fit(snr_db):
                return
            # At random: an even stride could meet only some of the points of a periodic signal.
            spread = np.random.default_rng(self.options.seed).permutation(y)[: 2 * wanted]
            usable = spread[(spread != 0) & (np.abs(spread) < 1e3 / self._scale)]
            self._collected = np.concatenate([self._collected, usable])[:wanted]
            if len(self._collected) < wanted:
                return
            symbols, self._collected = self._collected, self._collected[:0]
            if self.options.background:
                self._thread = threading.Thread(target=self._fit, args=(symbols, snr_db))
                self._thread.start()
            else:
                self._fit(symbols, snr_db)

    def _fit(self, y: Complex, snr_db: float) -> None:
        noise_var = 10 ** (-snr_db / 10) / self._scale**2
        fit = fit_network(self.constellation, y, noise_var, self.options)
        self.fits[snr_db] = fit
        if fit.passed:
            self._demappers[snr_db] = NetworkDemapper("", self.constellation, fit.network, None)
        else:
            self._demappers[snr_db] = self._fallback
            _log.info("LLRnet failed its test at %.1f dB: %s goes on", snr_db, self.options.target)
