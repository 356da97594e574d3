def check(tb):
    harq, last = tb.receiver.harq, tb.receiver.deframer.last
    assert harq.delivered > 300 and harq.lost == 0
    assert list(tb.delivered.level()) == list(range(256))
    assert abs(last["carrier_offset"] - 0.8) < 0.01 and abs(last["clock_offset_ppm"] - 40) < 15
    assert "SNR" in tb.signal_text and "blocks delivered" in tb.error_text
    assert tb.response.nitems_read(0) > 0
