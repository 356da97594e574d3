from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import eqnet
from eqnet.detection import DETECTORS, sphere
from eqnet.detection.base import as_rows


def uncertainty(llrs, bits):
    """The cross-entropy against the bits that were sent, in nats."""
    return np.logaddexp(0, llrs * (1 - 2 * bits)).mean()


def run(method, link, **options):
    detector = eqnet.make_detector(method, link.h.shape[2], link.qam.name, **options)
    return detector(link.y, link.h, link.noise_var)


@pytest.mark.parametrize("method", ["exact", "maxlog", "lmmse"])
@pytest.mark.parametrize("case", ["2x2-64qam", "3x2-16qam", "4x4-16qam", "4x4-qpsk"])
def test_detectors_match_the_reference_vectors(shared, case, method):
    vectors = np.load(shared / "reference" / "detection.npz")
    y, h, noise_var = (vectors[f"{case}.{key}"] for key in ("y", "h", "noise_var"))
    llrs = eqnet.make_detector(method, h.shape[2], case[4:])(y, h, noise_var)
    np.testing.assert_allclose(llrs, vectors[f"{case}.{method}"], atol=1e-3)


@pytest.mark.parametrize("snr_db", [0, 15, 35])
@pytest.mark.parametrize(
    ("streams", "receivers", "modulation"),
    [(1, 1, "1024qam"), (1, 3, "16qam"), (2, 2, "64qam"), (2, 5, "qpsk"), (3, 4, "16qam")],
)
def test_exact_and_maxlog_match_brute_force(
    draw, brute_force, streams, receivers, modulation, snr_db
):
    link = draw(streams, modulation, snr_db, 37, receivers)
    close = {"atol": 5e-3, "rtol": 1e-3}
    np.testing.assert_allclose(run("exact", link), brute_force(link), **close)
    np.testing.assert_allclose(run("maxlog", link), brute_force(link, np.max), **close)


@pytest.mark.parametrize("correlation", [0, 0.99])
@pytest.mark.parametrize("snr_db", [0, 15, 30])
def test_the_sphere_search_finds_the_maxlog_llrs(draw, brute_force, snr_db, correlation):
    link = draw(3, "16qam", snr_db, 50, correlation=correlation)
    llrs = np.empty((50, 12), np.float32)
    sphere.detect(*as_rows(link.y, link.h, link.noise_var, 3), link.qam.levels, llrs)
    np.testing.assert_allclose(llrs, brute_force(link, np.max).reshape(50, 12), 1e-3, 5e-3)


def test_maxlog_reaches_links_that_exact_refuses(draw):
    link = draw(4, "256qam", 50, 20, receivers=6)
    assert ((run("maxlog", link) > 0) == link.bits).all()
    with pytest.raises(ValueError, match=r'"ep" or "kbest"'):
        eqnet.make_detector("exact", 4, "256qam")


def test_one_round_of_ep_is_lmmse(draw):
    link = draw(4, "16qam", 12, 100)
    np.testing.assert_allclose(run("ep", link, iterations=1), run("lmmse", link), atol=5e-3)


@pytest.mark.parametrize("method", ["ep", "lmmse", "mmse-sic", "zf-sic", "hard-sic"])
def test_orthogonal_streams_make_every_method_exact(draw, brute_force, method):
    link = draw(2, "16qam", 10, 50)
    link.h = np.linalg.qr(link.h)[0]
    np.testing.assert_allclose(run(method, link), brute_force(link), atol=5e-3)


def test_methods_rank_as_their_work_suggests(draw):
    link = draw(4, "16qam", 12, 4000)
    ranked = [
        run("exact", link),
        run("ep-pairs", link),
        run("ep", link),
        run("mmse-sic", link),
        run("lmmse", link),
        run("zf-sic", link),
    ]
    losses = [uncertainty(llrs, link.bits) for llrs in ranked]
    assert losses == sorted(losses)
    assert uncertainty(run("kbest", link), link.bits) < losses[2]
    assert uncertainty(run("eqnet", link), link.bits) < losses[2]


def test_lmmse_takes_any_constellation_and_llrnet(draw, brute_force):
    link = draw(1, "8psk", 8, 100, receivers=2)
    np.testing.assert_allclose(run("exact", link), brute_force(link), atol=5e-3)
    link = draw(2, "64qam", 17, 3000)
    learned = uncertainty(run("lmmse", link, demapper="llrnet"), link.bits)
    assert learned == pytest.approx(uncertainty(run("lmmse", link), link.bits), abs=0.003)


@pytest.mark.parametrize("method", DETECTORS)
def test_the_result_does_not_depend_on_cuts_threads_or_a_held_channel(draw, method):
    link = draw(2, "64qam", 20, 211)
    link.h[:100] = link.h[0]
    detector = eqnet.make_detector(method, 2, "64qam")
    cuts = [slice(0, 0), slice(0, 1), slice(1, 90), slice(90, None)]
    with ThreadPoolExecutor(4) as pool:
        parts = pool.map(lambda cut: detector(link.y[cut], link.h[cut], link.noise_var), cuts)
    rounding = 1e-4 * (method == "eqnet-paper")  # onnxruntime's sums depend on the batch
    np.testing.assert_allclose(np.concatenate(list(parts)), run(method, link), 0, rounding)


def test_a_long_call_equals_its_halves(draw):
    link = draw(2, "64qam", 22, 40_000)
    variance = np.linspace(0.5, 2, 40_000) * link.noise_var
    detector = eqnet.make_detector("eqnet", 2, "64qam")
    halves = zip(*(np.split(each, 2) for each in (link.y, link.h, variance)), strict=True)
    expected = np.concatenate([detector(*half) for half in halves])
    np.testing.assert_array_equal(detector(link.y, link.h, variance), expected)
