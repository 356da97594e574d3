import gc
import threading
import weakref

import numpy as np
import pytest

gr = pytest.importorskip("gnuradio.gr")

import pmt  # noqa: E402
from gnuradio import blocks, eqnet  # noqa: E402
from gnuradio.eqnet.runtime.block import Block  # noqa: E402
from gnuradio.eqnet.runtime.hier_block import EndWatcher  # noqa: E402
from gnuradio.eqnet.runtime.rate_block import RateBlock  # noqa: E402

from eqnet_cli.flowgraphs.runner import run  # noqa: E402

pytestmark = pytest.mark.timeout(60, method="thread")


class Sums(RateBlock):
    """Five items in; their sum, three times, out."""

    def __init__(self, ports=1, **options):
        super().__init__([np.float32] * ports, [np.float32], takes=5, gives=3, **options)
        self.sizes, self.threads = [], set()

    def process(self, inputs, outputs):
        if (inputs[0] < 0).any():
            raise ValueError("a negative item")
        self.sizes.append(len(inputs[0]))
        self.threads.add(threading.get_ident())
        outputs[0][:] = inputs[0].reshape(-1, 5).sum(axis=1).repeat(3)


class Total(Block):
    def __init__(self):
        super().__init__([np.float32], [np.float32])
        self.total, self.open = 0.0, True

    def busy(self):
        return self.open

    def step(self, inputs, outputs):
        self.total += inputs[0].sum()
        self.consume(0, len(inputs[0]))

    def flush(self):
        self.emit(np.float32([self.total]))
        self.open = False


def graph_of(data, block, ports=1, repeat=False, tags=()):
    graph, sink = gr.top_block(), blocks.vector_sink_f()
    source = blocks.vector_source_f(data, repeat, 1, tags)
    for port in range(ports):
        graph.connect(source, (block, port))
    graph.connect(block, sink)
    return graph, sink


@pytest.mark.parametrize("length", [0, 1, 5, 1009])
@pytest.mark.parametrize("largest_call", [1, 7, 10**7])
def test_the_cut_changes_nothing_and_a_partial_unit_is_counted(length, largest_call):
    data, block = np.arange(length, dtype=np.float32), Sums()
    graph, sink = graph_of(data, block)
    graph.run(largest_call)
    assert sink.data() == data[: length // 5 * 5].reshape(-1, 5).sum(axis=1).repeat(3).tolist()
    assert block.leftover == length % 5


@pytest.mark.parametrize("length", [0, 1, 100003])
def test_an_enclosed_block_flushes_after_its_last_item(length):
    graph, sink = graph_of(np.ones(length), EndWatcher(Total()))
    graph.run()
    assert sink.data() == [length]


@pytest.mark.parametrize("ports", [1, 2])
def test_a_tag_moves_once_to_its_unit(ports):
    tag = gr.python_to_tag({"offset": 500, "key": pmt.intern("k"), "value": pmt.from_long(1)})
    graph, sink = graph_of(np.ones(1000), Sums(ports), ports, tags=[tag])
    graph.run()
    assert [tag.offset for tag in sink.tags()] == [300]


def test_tuning_sets_the_size_of_calls_even_behind_a_stock_block_and_threads_share_them():
    tuned = {"latency": Sums(tuning="latency"), "throughput": Sums(threads=2)}
    for block in tuned.values():
        graph = gr.top_block()
        graph.connect(blocks.null_source(4), blocks.head(4, 5 * 10**6), block, blocks.null_sink(4))
        graph.run()
    assert max(tuned["latency"].sizes) <= 16384 < max(tuned["throughput"].sizes)
    assert len(tuned["throughput"].threads) == 2


def test_a_second_run_has_the_buffers_of_the_first(capfd):
    graph, block, head = gr.top_block(), Sums(), blocks.head(4, 5 * 10**6)
    graph.connect(blocks.null_source(4), head, block, blocks.null_sink(4))
    graph.run()
    block.sizes.clear()
    head.reset()
    graph.run()
    assert max(block.sizes) > 10**5 and "warning" not in capfd.readouterr().out


def test_a_failure_ends_an_endless_graph_and_reaches_the_caller(caplog):
    graph, _ = graph_of([1, -1], Sums(), repeat=True)
    with pytest.raises(eqnet.BlockError, match="Sums: a negative item"):
        run(graph)
    assert "Sums failed: a negative item" in caplog.text


def test_a_failing_message_handler_ends_a_graph_of_messages():
    graph, block = gr.top_block(), Block()
    block.listen("in", lambda message: 1 / 0)
    graph.msg_connect(blocks.message_strobe(pmt.PMT_T, 5), "strobe", block, "in")
    graph.run()
    with pytest.raises(eqnet.BlockError) as failure:
        block.raise_if_failed()
    assert isinstance(failure.value.__cause__, ZeroDivisionError)


def test_a_block_lives_as_long_as_its_graph_and_no_longer():
    block = EndWatcher(Total())
    alive = weakref.ref(block)
    graph, sink = graph_of(np.ones(10), block)
    del block
    gc.collect()
    graph.run()
    assert sink.data() == [10]
    del graph
    gc.collect()
    assert alive() is None


def test_a_block_outlives_a_forgotten_hierarchical_block_around_it():
    signature = gr.io_signature(1, 1, 4)
    wrapper = gr.hier_block2("wrapper", signature, signature)
    wrapper.connect(wrapper, Sums(), wrapper)
    graph, sink = graph_of(np.ones(5), wrapper)
    del wrapper
    gc.collect()
    graph.run()
    assert sink.data() == [5, 5, 5]


def test_a_failure_in_someone_elses_hierarchical_block_reaches_the_caller():
    signature = gr.io_signature(1, 1, 4)
    wrapper = gr.hier_block2("wrapper", signature, signature)
    wrapper.connect(wrapper, Sums(), wrapper)
    graph, _ = graph_of([1, -1], wrapper, repeat=True)
    graph.run()
    with pytest.raises(eqnet.BlockError, match="Sums: a negative item"):
        eqnet.raise_if_failed(graph)
