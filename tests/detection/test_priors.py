import numpy as np
import pytest

import eqnet
from eqnet.detection import DETECTORS


def beliefs(link, strength, seed=5):
    """Consistent Gaussian LLRs, as a decoder gives them: the variance is twice the mean."""
    noise = np.random.default_rng(seed).normal(0, np.sqrt(2 * strength), link.bits.shape)
    return np.clip(strength * (2 * link.bits - 1) + noise, -20, 20)


def run(method, link, prior, **options):
    detector = eqnet.make_detector(method, link.h.shape[2], link.qam.name, **options)
    return detector(link.y, link.h, link.noise_var, prior=prior)


def uncertainty(llrs, bits):
    return np.logaddexp(0, llrs * (1 - 2 * bits)).mean()


@pytest.mark.parametrize("strength", [1, 12])
@pytest.mark.parametrize(
    ("streams", "modulation"),
    [(1, "64qam"), (1, "16apsk"), (2, "64qam"), (3, "16qam"), (4, "qpsk")],
)
def test_exact_and_maxlog_match_brute_force(draw, brute_force, streams, modulation, strength):
    link = draw(streams, modulation, 12, 37)
    prior, close = beliefs(link, strength), {"atol": 2e-2, "rtol": 2e-3}
    np.testing.assert_allclose(run("exact", link, prior), brute_force(link, prior=prior), **close)
    expected = brute_force(link, np.max, prior)
    np.testing.assert_allclose(run("maxlog", link, prior), expected, **close)


@pytest.mark.parametrize(("method", "modulation"), [("lmmse", "8psk"), ("lmmse", "16qam")])
def test_known_streams_are_cancelled_whole(draw, brute_force, method, modulation):
    link = draw(3, modulation, 8, 50)
    prior = 20.0 * (2 * link.bits - 1)
    prior[:, 0] = beliefs(link, 2)[:, 0]
    expected = brute_force(link, prior=prior)[:, 0]
    np.testing.assert_allclose(run(method, link, prior)[:, 0], expected, atol=0.3, rtol=0.05)


@pytest.mark.parametrize("method", DETECTORS)
def test_priors_help_every_method_and_are_not_echoed(draw, method):
    link = draw(2, "64qam", 15, 3000)
    prior = beliefs(link, 3)
    informed = uncertainty(run(method, link, prior), link.bits)
    best = uncertainty(run("exact", link, prior), link.bits)
    assert 0.99 * best < informed < 0.95 * uncertainty(run("exact", link, None), link.bits)
    link.h *= 0
    assert abs(run(method, link, prior)).max() < 0.02


@pytest.mark.parametrize("method", ["exact", "ep", "ep-pairs", "lmmse"])
def test_priors_of_zero_change_nothing(draw, method):
    link = draw(3, "16qam", 12, 100)
    np.testing.assert_allclose(run(method, link, 0 * link.bits), run(method, link, None), atol=1e-2)


@pytest.mark.parametrize(
    ("method", "modulation"), [("exact", "16qam"), ("auto", "16qam"), ("auto", "8psk")]
)
def test_odd_priors_are_tamed(draw, method, modulation):
    link = draw(2, modulation, 12, 40)
    tame = beliefs(link, 2).astype(np.float32)
    odd = tame.copy()
    odd[0, 0, :3], tame[0, 0, :3] = (np.nan, np.inf, -1e30), (0, 20, -20)
    link.y[7] = np.nan
    detector = eqnet.make_detector(method, 2, modulation)
    expected = detector(link.y, link.h, link.noise_var, prior=tame)
    assert np.isfinite(expected).all() and not expected[7].any() and detector.erasures == 1
    np.testing.assert_array_equal(detector(link.y, link.h, link.noise_var, odd, odd), expected)
    assert not detector(link.y[:0], link.h[:0], 1, prior=tame[:0]).size
    with pytest.raises(ValueError, match=r"prior must have the shape \(40, 2, "):
        detector(link.y, link.h, link.noise_var, prior=tame[1:])
