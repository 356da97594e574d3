from probes import assert_counting, keep_bytes


def attach(tb):
    keep_bytes(tb, tb.buffer)


def check(tb):
    harq = tb.buffer.harq
    assert harq.delivered > 50 and harq.retransmissions > 5 and harq.lost == 0
    assert_counting(tb, 1000)
    assert "blocks delivered" in tb.status and tb.compare.nitems_read(1) > 0
