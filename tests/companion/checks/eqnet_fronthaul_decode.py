import re

from probes import assert_counting, keep_bytes


def attach(tb):
    keep_bytes(tb, tb.buffer)


def check(tb):
    harq = tb.buffer.harq
    assert harq.delivered > 2000 and harq.retransmissions > 5 and harq.lost == 0
    assert_counting(tb, 50_000)
    rate = re.search(r"at ([\d.]+) bits an LLR, which saves", tb.saved)
    assert rate and 3 <= float(rate[1]) < 4
