"""Keeps a flowgraph with Qt plots from crashing as its window closes.

Qt deletes a plot's widget on exit, and the sink's destructor then closes that widget again
(https://github.com/gnuradio/gnuradio/issues/7050). So those destructors must never run.
"""

import ctypes
import sys
import weakref
from collections.abc import Iterator
from typing import Any

from gnuradio import gr


def keep_plots_at_exit(graph: Any) -> None:
    """Do nothing unless the graph is a Qt window, as Companion makes them."""
    widgets = sys.modules.get("PyQt5.QtWidgets")
    if widgets is None or not isinstance(graph, widgets.QWidget):
        return
    window = weakref.ref(graph)

    def keep() -> None:
        for plot in _plots(window(), set()):
            # A reference that Python holds would be dropped when the interpreter ends.
            ctypes.pythonapi.Py_IncRef(ctypes.py_object(plot))

    widgets.QApplication.instance().aboutToQuit.connect(keep)


def _plots(graph: Any, seen: set[int]) -> Iterator[Any]:
    seen.add(id(graph))
    for part in getattr(graph, "__dict__", {}).values():
        if isinstance(part, gr.hier_block2):
            if id(part) not in seen:
                yield from _plots(part, seen)
        elif hasattr(type(part), "qwidget"):
            yield part
