"""Who is connected to whom in a running flowgraph, which GNU Radio does not tell a block."""

import re
import sys
import weakref
from collections import defaultdict
from typing import Any

from gnuradio import gr

_EDGE = re.compile(r"(.+?):\d+->(.+):\d+")

_blocks: weakref.WeakSet = weakref.WeakSet()


def register(block: Any) -> None:
    """Let `Wiring` find this block's Python half by its name in the graph."""
    _blocks.add(block)


class Wiring:
    """The stream connections in the `edge_list` of a running flowgraph, which has no hierarchy.

    Blocks go by their aliases. `ours` has the Python objects of this module's.
    """

    def __init__(self, edges: str) -> None:
        self.edges = edges
        self.readers: dict[str, list[str]] = defaultdict(list)
        self.writers: dict[str, list[str]] = defaultdict(list)
        for writer, reader in _EDGE.findall(edges):
            self.readers[writer].append(reader)
            self.writers[reader].append(writer)
        names = self.readers.keys() | self.writers.keys()
        self.ours = {block.alias(): block for block in list(_blocks) if block.alias() in names}


def starting_graph(alias: str) -> gr.top_block | None:
    """The flowgraph of this block, if another thread is in its `start` or `unlock` right now."""
    for frame in sys._current_frames().values():
        if frame.f_code in (gr.top_block.start.__code__, gr.top_block.unlock.__code__):
            graph = frame.f_locals["self"]
            if re.search(rf"(^|>){re.escape(alias)}:", graph.edge_list(), re.MULTILINE):
                return graph
    return None
