"""Run a flowgraph for a command: to its end, its failure or Ctrl-C."""

import gc
import threading
from collections.abc import Callable

from gnuradio import eqnet, gr

_USUAL_THRESHOLD = 700  # CPython's own
_WATCH_SECONDS = 0.1
_WIND_DOWN_SECONDS = 5  # far more than the buffers hold, and still bearable after Ctrl-C


def run(
    graph: gr.top_block,
    watch: Callable[[], bool | None] | None = None,
    wind_down: Callable[[], bool] | None = None,
) -> None:
    """Run the graph, and raise `BlockError` if one of this module's blocks failed.

    `watch` is called ten times a second, and stops the graph by returning True. Before such a stop,
    and after Ctrl-C, `wind_down` is called until it returns True, to save what is under way.
    The graph has stopped by the time that this returns or raises.
    """
    ended = threading.Event()

    def wait() -> None:
        graph.wait()
        ended.set()

    waiter = threading.Thread(target=wait, daemon=True)
    gc.set_threshold(_USUAL_THRESHOLD)  # main.py raises it while the command loads
    try:
        graph.start()
        waiter.start()
        while not ended.wait(_WATCH_SECONDS) and not (watch and watch()):
            pass
    finally:
        try:
            for _ in range(100 * _WIND_DOWN_SECONDS if waiter.ident and wind_down else 0):
                if wind_down() or ended.wait(0.01):  # type: ignore[misc]
                    break
        finally:
            graph.stop()
            if waiter.ident is None:
                wait()
            ended.wait()
    eqnet.raise_if_failed(graph)
