import numpy as np
from gnuradio import blocks

LLRS = 4096


def attach(tb):
    tb.kept = [blocks.vector_sink_f() for _ in range(4)]
    for block, sink in zip((tb.exact, tb.llrnet, tb.maxlog, tb.stock), tb.kept, strict=True):
        tb.connect(block, sink)


def check(tb):
    assert tb.traces.nitems_read(0) > LLRS and min(len(sink.data()) for sink in tb.kept) > LLRS
    exact, *others = (np.array(sink.data()[:LLRS]) for sink in tb.kept)
    assert exact.std() > 1
    llrnet, maxlog, stock = (np.abs(each - exact).mean() for each in others)
    assert llrnet < maxlog / 2 < stock / 4
    assert np.corrcoef(exact, others[2])[0, 1] > 0.8, "the stock decoder has the same labels"
