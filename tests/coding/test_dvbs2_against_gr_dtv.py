"""DVB-S2 against a transmitter that shares nothing with it: GNU Radio's gr-dtv."""

import numpy as np
import pytest

import eqnet
from eqnet.coding.dvbs2 import NAMES

dtv = pytest.importorskip("gnuradio.dtv")
from gnuradio import blocks, gr  # noqa: E402

RATES = {  # EN 302 307 Table 13
    "qpsk": "1/4 1/3 2/5 1/2 3/5 2/3 3/4 4/5 5/6 8/9 9/10",
    "8psk": "3/5 2/3 3/4 5/6 8/9 9/10",
    "16apsk": "2/3 3/4 4/5 5/6 8/9 9/10",
    "32apsk": "3/4 4/5 5/6 8/9 9/10",
}
MODES = [(name, m) for m in RATES for name in NAMES if name.split("-")[2] in RATES[m].split()]


def transmit(bits, name, modulation):
    _, size, rate = name.split("-")
    frame = dtv.FECFRAME_NORMAL if size == "64800" else dtv.FECFRAME_SHORT
    mode = frame, getattr(dtv, "C" + rate.replace("/", "_"))
    constellation = getattr(dtv, f"MOD_{modulation.upper()}")
    graph, sink = gr.top_block(), blocks.vector_sink_c()
    graph.connect(
        blocks.vector_source_b(bits.ravel().tolist()),
        dtv.dvb_bch_bb(dtv.STANDARD_DVBS2, *mode),
        dtv.dvb_ldpc_bb(dtv.STANDARD_DVBS2, *mode, dtv.MOD_OTHER),
        dtv.dvbs2_interleaver_bb(*mode, constellation),
        dtv.dvbs2_modulator_bc(*mode, constellation, dtv.INTERPOLATION_OFF),
        sink,
    )
    graph.run()
    return np.array(sink.data(), np.complex64)


@pytest.mark.parametrize(("name", "modulation"), MODES)
def test_gr_dtv_sends_our_symbols_and_we_decode_them(name, modulation):
    points = f"{modulation}-{name.split('-')[2]}" if "apsk" in modulation else modulation
    constellation = eqnet.make_constellation(points)
    code = eqnet.make_code(name, bits_per_symbol=constellation.bits_per_symbol)
    rng = np.random.default_rng(0)
    bits = rng.integers(0, 2, (1, code.k), np.uint8)

    theirs, ours = transmit(bits, name, modulation), constellation.map(code.encode(bits)).ravel()
    theirs *= abs(ours).max() / abs(theirs).max()  # its APSK has a peak of 1
    np.testing.assert_allclose(theirs, ours, atol=1e-4)

    noise_var = 0.35 / (2 ** (constellation.bits_per_symbol * code.k / code.n) - 1)
    y = theirs + (noise_var / 2) ** 0.5 * rng.standard_normal(2 * len(theirs)).view(complex)
    llr = eqnet.make_demapper("exact", points)(y, noise_var).reshape(1, -1)
    decoded, ok = code.decode(llr)
    assert ((llr > 0) != code.encode(bits)).any()
    assert ok.all() and (decoded == bits).all()
