def check(tb):
    assert tb.decoder.words > 100 and tb.decoder.failures < 0.1 * tb.decoder.words
    assert tb.last_frame.nitems_read(0) > 100 and tb.last_frame.level() == 0
