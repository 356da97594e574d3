def check(tb):
    assert tb.receiver.harq.delivered > 300
