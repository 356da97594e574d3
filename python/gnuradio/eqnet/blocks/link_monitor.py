import threading
import time
from typing import Any

import pmt
from gnuradio.eqnet.monitor.history import History, Rates
from gnuradio.eqnet.runtime.block import Block


class link_monitor(Block):
    """Shows the `report` messages of `ofdm_receiver` or `ofdm_deframer` in one Qt widget.

    It has the constellation, the channel of each antenna pair, each antenna's SNR, the error rate,
    the goodput and the diagnosis. With a `sample_rate` it also gives the Doppler spread in Hz.
    """

    def __init__(self, sample_rate: float = 0.0) -> None:
        if not 0 <= sample_rate < float("inf"):
            raise ValueError(f"sample_rate must be 0 or a sample rate, not {sample_rate}")
        super().__init__()
        self._sample_rate, self._history = sample_rate, History()
        self._lock = threading.Lock()
        self._panel: Any = None
        self.listen("report", self._hear)

    def widget(self) -> Any:
        """The `QWidget`, to place in a layout. Call it on Qt's thread."""
        from gnuradio.eqnet.monitor.panel import Panel, QtWidgets

        if QtWidgets.QApplication.instance() is None:  # Qt would abort the process
            raise RuntimeError("link_monitor needs a QApplication before it can make its widget")
        self._panel = self._panel or Panel(self.snapshot, self._sample_rate)
        return self._panel

    def snapshot(self) -> tuple[dict[str, Any], dict[str, int], Rates]:
        """The latest report, the totals so far and the recent rates. It needs no Qt."""
        with self._lock:
            history = self._history
            return history.latest, dict(history.totals), history.rates(time.monotonic())

    def _hear(self, message: Any) -> None:
        report = pmt.to_python(message)
        if not (isinstance(report, dict) and "frames" in report):
            raise ValueError("its input must be the report port of an OFDM receiver or deframer")
        with self._lock:
            self._history.add(report, time.monotonic())
