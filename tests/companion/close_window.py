"""Open and close a window with plots, in the order that Companion's scripts tear it down."""

import ctypes
import gc

from gnuradio import blocks, eqnet, gr, qtgui
from PyQt5 import Qt, sip


class Inner(gr.hier_block2):
    def __init__(self):
        super().__init__("inner", gr.io_signature(1, 1, gr.sizeof_float), gr.io_signature(0, 0, 0))
        self.plot = qtgui.histogram_sink_f(64, 16, -1, 1, "inner", 1, None)
        self.connect(self, self.plot)


class Window(gr.top_block, Qt.QWidget):
    def __init__(self):
        gr.top_block.__init__(self, "window")
        Qt.QWidget.__init__(self)
        self.plot, self.inner = qtgui.time_sink_f(64, 1, "outer", 1, None), Inner()
        layout = Qt.QVBoxLayout(self)
        for plot in (self.plot, self.inner.plot):
            layout.addWidget(sip.wrapinstance(plot.qwidget(), Qt.QWidget))
        self.panel = eqnet.link_monitor().widget()
        layout.addWidget(self.panel)
        demapper = eqnet.soft_demapper("qpsk", "maxlog")
        self.connect(blocks.vector_source_c([1j] * 100), demapper, self.plot)
        self.connect(demapper, self.inner)


def show():
    application = Qt.QApplication([])
    window = Window()
    window.run()
    window.show()
    Qt.QTimer.singleShot(0, window.close)
    application.exec_()
    return window


window = show()
assert sip.isdeleted(window.panel)  # or it would be deleted as Python ends, which can crash

# Zero the freed memory, so that any use of a deleted widget crashes every time.
libc = ctypes.CDLL(None)
libc.malloc.restype = ctypes.c_void_p
for size in range(4096, 8, -16):
    for _ in range(100):
        ctypes.memset(libc.malloc(size), 0, size)

del window
gc.collect()
