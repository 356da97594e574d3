"""What the examples' checks attach to a flowgraph, so that the examples need no such blocks."""

import numpy as np
from gnuradio import blocks


def keep_bytes(tb, block):
    tb.kept = blocks.vector_sink_b()
    tb.connect(block, tb.kept)


def assert_counting(tb, at_least):
    """The examples send 0, 1, … 255, again and again."""
    data = np.array(tb.kept.data(), np.uint8)
    assert len(data) >= at_least and (np.diff(data) == 1).all()
