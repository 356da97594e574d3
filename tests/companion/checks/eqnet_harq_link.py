def check(tb):
    harq = tb.buffer.harq
    assert harq.delivered > 50 and harq.retransmissions > 5 and harq.lost == 0
    assert list(tb.delivered.level()) == list(range(256))
    assert "blocks delivered" in tb.status
