def check(tb):
    assert tb.decoder.packets > 100 and tb.decoder.failures < 0.05 * tb.decoder.packets
    panel = tb.monitor.widget()
    assert "SNR" in panel.summary.text() and len(panel.channel_curves) == 16
