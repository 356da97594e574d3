def check(tb):
    nos, polar = tb.nos_decoder, tb.polar_decoder
    assert nos.packets > 600 and polar.words > 600 and tb.nos_encoder.refused == 0
    assert 2 * nos.failures / nos.packets < polar.failures / polar.words < 0.25
    assert tb.rates.nitems_read(0) > 500
