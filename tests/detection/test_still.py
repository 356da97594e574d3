import numpy as np
import pytest

from eqnet import make_detector
from eqnet.constellations import make_constellation
from eqnet.detection import StillLmmse


def frame(streams, receive, modulation, carriers, noise_var, symbols=5):
    rng = np.random.default_rng(streams)
    h = rng.normal(size=(carriers, receive, streams, 2)) @ [1, 1j]
    x = rng.choice(make_constellation(modulation).points, (symbols, carriers, streams))
    noise = rng.normal(size=(symbols, carriers, receive, 2)) @ [1, 1j]
    return np.einsum("crs,tcs->tcr", h, x) + noise * np.sqrt(noise_var / 2), h


@pytest.mark.parametrize(
    ("streams", "receive", "modulation", "carriers"),
    [
        (1, 1, "qpsk", 52),
        (2, 2, "64qam", 52),
        (3, 5, "1024qam", 3),
        (4, 4, "16qam", 16),
        (2, 2, "8psk", 7),
    ],
)
def test_a_frame_gets_the_llrs_of_lmmse(streams, receive, modulation, carriers):
    y, h = frame(streams, receive, modulation, carriers, 0.05)
    general = make_detector("lmmse", streams, modulation, demapper="maxlog")
    expected = general(y.reshape(-1, receive), np.tile(h, (len(y), 1, 1)), 0.05)
    llrs, erased = StillLmmse(streams, modulation)(y, h, 0.05)
    np.testing.assert_allclose(llrs, expected, rtol=2e-3, atol=5e-3)
    assert erased == 0


def test_the_sinr_is_the_textbook_one():
    _, h = frame(3, 4, "qpsk", 20, 0.1)
    error = np.linalg.inv(h.conj().swapaxes(1, 2) @ h / 0.1 + np.eye(3)).diagonal(0, 1, 2).real
    np.testing.assert_allclose(StillLmmse(3, "qpsk").sinr(h, 0.1), 1 / error - 1, rtol=1e-3)


def test_each_symbol_counts_its_own_noise():
    y, h = frame(1, 2, "16qam", 52, 0.1, symbols=3)
    quiet, _ = StillLmmse(1, "16qam")(y, h, 0.1)
    llrs, _ = StillLmmse(1, "16qam")(y, h, [0.1, 0.4, 0.2])
    np.testing.assert_allclose(llrs * np.repeat([1, 4, 2], 52)[:, None, None], quiet, rtol=1e-3)


@pytest.mark.parametrize("gain", [1e-6, 1, 1e6])
def test_what_is_not_finite_is_erased_alone(gain):
    y, h = frame(2, 2, "64qam", 52, 0.01)
    detector, noise_var, bad = StillLmmse(2, "64qam"), np.full(5, 0.01), np.zeros((5, 52), bool)
    clean, _ = detector(y, h, noise_var)
    y[1, 2, 0], h[50, 1, 1], noise_var[0], noise_var[4] = np.inf, np.nan, np.nan, np.inf
    bad[1, 2] = bad[:, 50] = bad[0] = bad[4] = True
    with np.errstate(invalid="ignore"):
        llrs, erased = detector(y * gain, h * gain, noise_var * gain**2)
    assert erased == bad.sum()
    np.testing.assert_allclose(llrs, clean * ~bad.reshape(-1, 1, 1), rtol=1e-3, atol=1e-2)


def test_no_noise_and_no_channel_give_finite_llrs():
    y, h = frame(2, 2, "16qam", 20, 0)
    h[3] = 0
    llrs = StillLmmse(2, "16qam")(y, h, 0)[0].reshape(5, 20, -1)
    assert np.isfinite(llrs).all()
    assert np.abs(llrs[:, 3]).max() < 1e-6
    assert np.abs(llrs[:, 4:]).min() > 100
