"""The Link Monitor's Qt widget."""

import time
from collections import deque
from collections.abc import Callable
from typing import Any

import numpy as np
from gnuradio.eqnet.monitor.history import Rates
from gnuradio.eqnet.monitor.wording import summary, verdict
from gnuradio.eqnet.runtime.reports import PERIOD_SECONDS
from PyQt5 import QtCore, QtWidgets

# isort: split
import pyqtgraph  # it takes the Qt that is already loaded, which must be GNU Radio's

_SECONDS_SHOWN = 30
# Okabe and Ito's colours, which most colour-blind people tell apart.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999")
_STREAM_STYLES = (
    QtCore.Qt.PenStyle.SolidLine,
    QtCore.Qt.PenStyle.DashLine,
    QtCore.Qt.PenStyle.DotLine,
    QtCore.Qt.PenStyle.DashDotLine,
)
_GOOD, _BAD = "#d9f0e3", "#fde3cf"

Snapshot = tuple[dict[str, Any], dict[str, int], Rates]


class Panel(QtWidgets.QWidget):
    """Redraws itself from `snapshot()`, on Qt's thread. An antenna has one colour in all plots."""

    def __init__(self, snapshot: Callable[[], Snapshot], sample_rate: float) -> None:
        super().__init__()
        self._snapshot, self._sample_rate = snapshot, sample_rate
        self._trend: deque[tuple[float, float, float]] = deque(
            maxlen=round(_SECONDS_SHOWN / PERIOD_SECONDS)
        )
        self._drawn: dict[str, Any] = {}
        self.summary, self.verdict = _label(), _label()
        self._canvas = pyqtgraph.GraphicsLayoutWidget()
        self._canvas.setBackground("w")
        self._canvas.setMinimumSize(720, 400)
        layout = QtWidgets.QVBoxLayout(self)
        layout.addWidget(self.summary)
        layout.addWidget(self._canvas, stretch=1)
        layout.addWidget(self.verdict)
        self._add_plots()
        self._timer = QtCore.QTimer(self)
        self._timer.timeout.connect(self.refresh)
        self._timer.start(round(1000 * PERIOD_SECONDS))
        # As Python ends, PyQt deletes what is left while it walks its table of objects. Dying
        # plots run Python code that adds to that table, and now and then that crashes.
        QtWidgets.QApplication.instance().aboutToQuit.connect(self.deleteLater)

    def refresh(self) -> None:
        report, totals, rates = self._snapshot()
        text, well = verdict(report, rates)
        self.summary.setText(summary(report, totals, self._sample_rate))
        self.verdict.setText(text)
        self.verdict.setStyleSheet(
            f"color: black; padding: 6px; background: {_GOOD if well else _BAD}"
        )
        if "constellation" in report and report is not self._drawn:
            self._drawn = report
            self.points.setData(report["constellation"].real, report["constellation"].imag)
            self._draw_channel(report["channel_db"], report["antennas"], report["streams"])
        self._draw_snr(report.get("antenna_snr_db", ()))
        decodes = "attempts" in report or "constellation" not in report  # unlike a deframer
        for plot in (self._goodput, self._errors):
            plot.setVisible(decodes)
        self._canvas.ci.layout.setRowMaximumHeight(1, QtWidgets.QWIDGETSIZE_MAX if decodes else 0)
        if "attempts" in report:
            self._draw_trend(rates)

    def _add_plots(self) -> None:
        symbols = self._plot("Symbols after zero forcing", "In phase", "Quadrature", 0, 0, 2, 1)
        symbols.setAspectLocked()
        symbols.setRange(xRange=(-1.5, 1.5), yRange=(-1.5, 1.5))
        self.points = pyqtgraph.ScatterPlotItem(size=3, pen=None, brush=(0, 60, 110, 150))
        symbols.addItem(self.points)
        self._channel = self._plot("Channel of each antenna pair", "Subcarrier", "Gain (dB)", 0, 1)
        self._channel.addLegend(offset=(5, -5), labelTextColor="k", colCount=4)
        self.channel_curves: dict[tuple[int, int], Any] = {}
        self._snr = self._plot("SNR of each antenna", "Receive antenna", "SNR (dB)", 0, 2)
        self._snr.setYRange(0, 40)
        self.bars = pyqtgraph.BarGraphItem(x=[1], height=[0], width=0.6)
        self._snr.addItem(self.bars)
        self._goodput = self._plot("Goodput", "Seconds", "kbit/s", 1, 1)
        errors = self._errors = self._plot("Attempts that fail", "Seconds", "%", 1, 2)
        errors.setYRange(0, 100)
        self.goodput_curve = _curve(self._goodput, _COLOURS[2])
        self.error_curve = _curve(errors, "k")
        for trend in (self._goodput, errors):
            trend.setXRange(-_SECONDS_SHOWN, 0)
        for column, share in enumerate((5, 5, 3)):
            self._canvas.ci.layout.setColumnStretchFactor(column, share)

    def _plot(self, title: str, x: str, y: str, *cell: int) -> Any:
        plot = self._canvas.addPlot(*cell)
        plot.setTitle(title, color="k")
        plot.hideButtons()
        for side, name in (("bottom", x), ("left", y)):
            axis = plot.getAxis(side)
            axis.setTextPen("k")
            axis.setLabel(name)
            axis.enableAutoSIPrefix(False)
        return plot

    def _draw_channel(self, gains_db: np.ndarray, antennas: int, streams: int) -> None:
        gains_db = gains_db.reshape(antennas, streams, -1)
        if list(self.channel_curves) != list(np.ndindex(antennas, streams)):
            self._channel.clear()
            self.channel_curves = {}
            for antenna, stream in np.ndindex(antennas, streams):
                # Past 2 x 2 a legend would cover the curves.
                name = f"{stream + 1}→{antenna + 1}" if antennas * streams <= 4 else None
                self.channel_curves[antenna, stream] = _curve(
                    self._channel, _colour(antenna), stream, name
                )
        half = gains_db.shape[-1] // 2
        for pair, curve in self.channel_curves.items():
            curve.setData(np.r_[-half:0, 1 : half + 1], gains_db[pair])
        top = 10 * np.ceil(gains_db.max() / 10)  # in steps, so that the axis holds still
        self._channel.setYRange(top - 50, top)

    def _draw_snr(self, snr_db: Any) -> None:
        if numbers := list(range(1, len(snr_db) + 1)):
            brushes = [_colour(number - 1) for number in numbers]
            self.bars.setOpts(x=numbers, height=snr_db, brushes=brushes)
            self._snr.getAxis("bottom").setTicks([[(number, str(number)) for number in numbers]])
            self._snr.setXRange(0.5, len(numbers) + 0.5)
            self._snr.setYRange(min(0, *snr_db), max(40, *snr_db))

    def _draw_trend(self, rates: Rates) -> None:
        now = time.monotonic()
        self._trend.append((now, 100 * rates.errors, rates.goodput / 1000))
        times, errors, goodput = np.transpose(self._trend)
        self.goodput_curve.setData(times - now, goodput)
        self._goodput.setYRange(0, max(1.1 * goodput.max(), 1))
        if np.isfinite(errors).any():
            self.error_curve.setData(times - now, errors, connect="finite")


def _curve(plot: Any, colour: str, style: int = 0, name: str | None = None) -> Any:
    # Without antialiasing, pyqtgraph 0.13.1 raises an error on a wide curve of one point.
    pen = pyqtgraph.mkPen(colour, width=1.5, style=_STREAM_STYLES[style])
    return plot.plot(pen=pen, name=name, antialias=True)


def _colour(antenna: int) -> str:
    return _COLOURS[antenna % len(_COLOURS)]


def _label() -> QtWidgets.QLabel:
    label = QtWidgets.QLabel()
    label.setTextFormat(QtCore.Qt.TextFormat.PlainText)  # a report may come from the network
    label.setWordWrap(True)
    return label
