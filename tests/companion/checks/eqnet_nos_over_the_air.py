def check(tb):
    assert tb.decoder.packets > 100 and tb.decoder.failures < 0.05 * tb.decoder.packets
    assert "SNR" in tb.signal_text
    assert tb.response.nitems_read(0) > 0
