"""The Link Monitor's sums and words. The examples' checks look at its widget."""

import pytest

gr = pytest.importorskip("gnuradio.gr")

import pmt  # noqa: E402
from gnuradio import blocks, eqnet  # noqa: E402
from gnuradio.eqnet.monitor.history import History, Rates  # noqa: E402
from gnuradio.eqnet.monitor.wording import verdict  # noqa: E402


def report(frames, attempts, failures, lost=0):
    counts = {"attempts": attempts, "failures": failures, "lost": lost}
    return {"frames": frames, "delivered": attempts - failures, "block_bytes": 36} | counts


def test_rates_are_those_of_the_last_seconds_and_fall_silent_with_the_link():
    history = History()
    for step in range(1, 51):  # 100 attempts in each 0.2 s, of which the later half fail by a fifth
        history.add(report(step, 100 * step, 20 * max(step - 25, 0)), 100 + step / 5)
    rates = history.rates(110.0)
    assert rates.errors == pytest.approx(0.2) and rates.goodput == pytest.approx(5 * 80 * 288)
    assert history.rates(113.0).goodput == history.rates(113.0).frames == 0


def test_totals_go_on_when_a_new_link_counts_from_nothing():
    history = History()
    history.add(report(5, 500, 0), 1.0)
    history.add(report(6, 40, 10), 1.2)
    assert history.totals["delivered"] == 530 and history.rates(1.2).errors == 0.25


@pytest.mark.parametrize(
    ("rates", "words", "well"),
    [
        (Rates(9, 0.0, 1e5, 0), "Every block decodes", True),
        (Rates(9, 0.03, 1e5, 0), "3.0% of the attempts fail, and no block is lost", True),
        (Rates(9, 0.03, 1e5, 2), "blocks are lost. Antenna 2 hears nothing", False),
        (Rates(9, 0.5, 1e5, 0), "50.0% of the attempts fail. Antenna 2 hears nothing", False),
        (Rates(0, float("nan"), 0, 0), "Antenna 2 hears nothing", False),
    ],
)
def test_the_verdict_gives_the_diagnosis_when_the_link_is_in_trouble(rates, words, well):
    text, good = verdict(report(1, 1, 0) | {"diagnosis": b"antenna 2 hears nothing"}, rates)
    assert words in text and good == well


def test_a_message_that_is_no_report_is_refused():
    graph, monitor = gr.top_block(), eqnet.link_monitor()
    strobe = blocks.message_strobe(pmt.intern("hello"), 10)
    graph.msg_connect(strobe, "strobe", monitor, "report")
    graph.run()
    with pytest.raises(eqnet.BlockError, match="report port of an OFDM receiver"):
        eqnet.raise_if_failed(graph)
