from probes import assert_counting, keep_bytes


def attach(tb):
    keep_bytes(tb, tb.receiver)


def check(tb):
    report, totals, rates = tb.monitor.snapshot()
    assert totals["delivered"] > 300 and totals["lost"] == 0 and rates.goodput > 0
    assert_counting(tb, 10_000)
    assert abs(report["carrier_offset"] - 0.8) < 0.01 and abs(report["clock_offset_ppm"] - 40) < 15
    panel = tb.monitor.widget()
    assert "SNR" in panel.summary.text() and len(panel.channel_curves) == 4
