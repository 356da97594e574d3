def check(tb):
    assert tb.decoder.packets > 50 and tb.decoder.failures < 0.2 * tb.decoder.packets
    assert tb.delivered.nitems_read(0) > 0
