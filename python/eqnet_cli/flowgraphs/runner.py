"""Run a flowgraph for a command: to its end, its failure or Ctrl-C."""

import threading
from collections.abc import Callable

from gnuradio import gr
from gnuradio.eqnet.runtime.lifetime import parts_of


def run(graph: gr.top_block, watch: Callable[[], bool | None] | None = None) -> None:
    """Run the graph, and raise `BlockError` if one of this module's blocks failed.

    `watch` is called ten times a second, and stops the graph by returning True.
    The graph has stopped by the time that this returns or raises.
    """
    ended = threading.Event()

    def wait() -> None:
        graph.wait()
        ended.set()

    waiter = threading.Thread(target=wait, daemon=True)
    try:
        graph.start()
        waiter.start()
        while not ended.wait(0.1) and not (watch and watch()):
            pass
    finally:
        graph.stop()
        if waiter.ident is None:
            wait()
        ended.wait()
    for block in parts_of(graph):
        block.raise_if_failed()
