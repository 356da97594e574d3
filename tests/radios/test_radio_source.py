"""Samples from a mock radio wait for a busy receiver, and every loss is counted."""

import pytest


@pytest.mark.parametrize(("habits", "antennas"), [("usrp", 2), ("lime", 2), ("hackrf", 1)])
def test_samples_wait_while_the_receiver_is_busy(bench, habits, antennas):
    result = bench("receive", habits, antennas=antennas, rate=1e6, event="busy")
    assert result["waited"] > 1 and result["backlog"] > 0.8 and not result["dropped"]
    assert len(result["tags"]) == result["gaps"]  # 0, unless this computer stalled


def test_a_full_queue_drops_samples_and_marks_the_gap(bench):
    result = bench("receive", "lime", antennas=2, rate=1e6, event="busy", queue_bytes=1 << 22)
    assert result["waited"] * 1e6 * 16 <= 1 << 22
    assert result["dropped"] and result["gaps"] and result["tags"]


@pytest.mark.parametrize(("habits", "rate"), [("usrp", 1e6), ("coarse", 5e4)])
def test_an_overflow_is_counted_and_marked(bench, habits, rate):
    result = bench("receive", habits, antennas=2, rate=rate, event="overflow")
    assert result["gaps"] and not result["dropped"]
    if habits == "usrp" or _soapy_tags_overflows():
        assert result["tags"]


def test_an_overflow_that_the_driver_hides_is_counted(bench):
    result = bench("receive", "plutosdr", antennas=1, rate=1e5, event="overflow")
    assert result["gaps"] and not result["tags"]


@pytest.mark.parametrize(("habits", "event"), [("usrp", "lock"), ("lime", "restart")])
def test_it_goes_on_after_a_restart_and_marks_the_gap(bench, habits, event):
    result = bench("receive", habits, antennas=2, rate=1e5, event=event)
    assert result["gaps"] and result["tags"]


def test_the_flowgraph_ends_when_nobody_reads_any_more(bench):
    assert bench("receive_some", "lime", samples=1009) == 1009


def _soapy_tags_overflows():
    from gnuradio import gr

    return int(gr.minor_version()) >= 5
