from gnuradio import blocks


def attach(tb):
    tb.wrong_bits = blocks.vector_sink_f()
    tb.connect(tb.each_frame, tb.wrong_bits)


def check(tb):
    wrong = tb.wrong_bits.data()
    assert len(wrong) > 50 and wrong.count(0) > 0.9 * len(wrong)
    assert tb.decoder.failures < 0.1 * tb.decoder.words
