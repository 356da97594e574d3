import threading
import time

import numpy as np
import pytest

from eqnet import make_constellation, make_demapper
from eqnet.channels import Noise
from eqnet.demapping import spot

pytest.importorskip("gnuradio.gr")
import pmt
from gnuradio import blocks, digital, eqnet, gr


def noisy(points, count, noise_var):
    return Noise(1).add(np.random.default_rng(1).choice(points, count), noise_var)


def run(block, y, noise_var=None, most=None, tags=()):
    graph, sink = gr.top_block(), blocks.vector_sink_f()
    graph.connect(blocks.vector_source_c(y, tags=list(tags)), block, sink)
    if noise_var is not None:
        graph.connect(blocks.vector_source_f(noise_var), (block, 1))
    graph.run(*[most] if most else [])
    return np.array(sink.data(), np.float32), sink.tags()


QAM = make_constellation("256qam").points


@pytest.mark.parametrize("method", ["llrnet", "exact", "maxlog"])
@pytest.mark.parametrize(("count", "most"), [(0, None), (1, None), (10_007, None), (211, 5)])
def test_the_block_gives_the_librarys_llrs_for_any_length_and_cut(method, count, most):
    y = noisy(QAM, count, 0.02)
    llrs, _ = run(eqnet.soft_demapper("256qam", method, 0.02, threads=2), y, most=most)
    np.testing.assert_array_equal(llrs, make_demapper(method, "256qam")(y, 0.02).ravel())


@pytest.mark.parametrize(
    "make",
    [digital.constellation_bpsk, digital.constellation_qpsk, digital.constellation_dqpsk],
)
def test_a_stock_constellation_gives_the_stock_decoders_signs(make):
    stock = make().base()
    y = noisy(stock.points(), 500, 0.005)
    expected, _ = run(digital.constellation_soft_decoder_cf(stock), y)
    np.testing.assert_array_equal(run(eqnet.soft_demapper(stock), y)[0] > 0, expected > 0)


def test_the_stock_16qam_keeps_its_own_labels():
    stock = digital.constellation_16qam()
    llrs, _ = run(eqnet.soft_demapper(stock, "exact"), stock.points())
    assert list((llrs.reshape(16, 4) > 0) @ [8, 4, 2, 1]) == list(range(16))


def test_the_second_input_gives_each_symbol_its_variance_and_tags_arrive_once():
    y, noise_var = noisy(QAM, 101, 0.02), np.linspace(0.001, 0.3, 101)
    tag = gr.tag_utils.python_to_tag((50, pmt.intern("mark"), pmt.PMT_T))
    llrs, tags = run(eqnet.soft_demapper(estimate_noise=True), y, noise_var, tags=[tag])
    np.testing.assert_array_equal(llrs, make_demapper("llrnet", "256qam")(y, noise_var).ravel())
    assert [each.offset for each in tags] == [400]


def test_a_message_sets_the_variance():
    block, y = eqnet.soft_demapper("qpsk", noise_var=1.0), noisy(QAM, 50, 0.02)
    block.to_basic_block()._post(pmt.intern("noise_var"), pmt.from_double(0.25))
    np.testing.assert_array_equal(run(block, y)[0], make_demapper("exact", "qpsk")(y, 0.25).ravel())


def test_the_estimate_corrects_a_wrong_variance_however_the_stream_is_cut():
    y = noisy(QAM, 9001, 0.1)
    whole, cut = (eqnet.soft_demapper(noise_var=1e-4, estimate_noise=True) for _ in range(2))
    np.testing.assert_array_equal(run(whole, y)[0], run(cut, y, most=997)[0])
    assert whole.noise_var == pytest.approx(0.1, rel=0.15)


def test_the_stream_goes_on_while_a_fit_runs(monkeypatch):
    stock, release, fit_network = digital.constellation_8psk(), threading.Event(), spot.fit_network
    block = eqnet.soft_demapper(stock, noise_var=0.3, activation="tanh")
    monkeypatch.setattr(spot, "fit_network", lambda *a: release.wait() and fit_network(*a))
    y, graph, sink = noisy(stock.points(), 5000, 0.3), gr.top_block(), blocks.vector_sink_f()
    graph.connect(blocks.vector_source_c(y), block, sink)
    graph.start()
    deadline = time.monotonic() + 60
    while len(sink.data()) < 15_000 and time.monotonic() < deadline:
        time.sleep(0.02)
    before = np.array(sink.data(), np.float32)
    release.set()
    graph.wait()
    np.testing.assert_array_equal(before, make_demapper("exact", stock.points())(y, 0.3).ravel())
    assert [fit.passed for fit in block.demapper.fits.values()] == [True]
    assert 1e-4 < np.abs(run(block, y)[0] - before).mean() < 0.2


def test_a_negative_variance_in_the_stream_ends_the_graph_with_its_cause():
    block = eqnet.soft_demapper()
    with pytest.raises(eqnet.BlockError, match="noise_var must be 0 or more"):
        run(block, noisy(QAM, 10, 0.1), np.full(10, -1.0))
        block.raise_if_failed()


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"noise_var": -1}, "0 or more"),
        ({"noise_var": np.nan}, "finite"),
        ({"modulation": [1, -1, 1j]}, "power of two"),
        ({"modulation": [1, -1], "labels": [0, 0]}, "repeats"),
        ({"activaton": "tanh"}, 'did you mean "activation"'),
        ({"method": "exact", "train": True}, "only the demapper"),
    ],
)
def test_the_constructor_names_a_mistake(settings, message):
    with pytest.raises(ValueError, match=message):
        eqnet.soft_demapper(**settings)
