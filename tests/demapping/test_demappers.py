import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import expit, logsumexp

from eqnet import make_constellation, make_demapper, make_detector
from eqnet.channels import Noise
from eqnet.constellations import MODULATIONS
from eqnet.demapping import DEMAPPERS, FitOptions, estimate_noise_var
from eqnet.demapping.noise import NoiseTracker

OWN_POINTS = np.array(
    [0.2, 1.1j, -0.9 + 0.1j, 0.3 - 1j, 1.4 + 1j, -1 - 1.2j, 1.5 - 0.4j, -1 + 1.4j]
)
# One of each layout: by axis, turned and mirrored, and with no symmetry.
SHAPES = ["256qam", "8psk", "32apsk"]


def receive(points, snr_db, count, seed=0, fading=False):
    rng = np.random.default_rng(seed)
    labels = rng.integers(len(points), size=count)
    noise_var = np.full(count, np.mean(np.abs(points) ** 2) * 10 ** (-snr_db / 10))
    if fading:
        noise_var /= rng.exponential(size=count)
    noise = rng.normal(size=(count, 2)) @ [1, 1j] * np.sqrt(noise_var / 2)
    return labels, (points[labels] + noise).astype(np.complex64), noise_var


def bits_of(labels, points):
    return labels[:, None] >> np.arange(len(points).bit_length() - 1)[::-1] & 1


def brute_force(points, y, noise_var, reduce=logsumexp):
    scores = -(np.abs(y.astype(complex)[:, None] - points) ** 2) / np.reshape(noise_var, (-1, 1))
    ones = bits_of(np.arange(len(points)), points).T == 1
    return np.stack([reduce(scores[:, one], 1) - reduce(scores[:, ~one], 1) for one in ones], 1)


def nats_lost(llrs, true):
    each = np.logaddexp(0, llrs) - np.logaddexp(0, true) - expit(true) * (llrs - true)
    return each.sum(axis=1).mean()


@pytest.mark.parametrize("method", ["exact", "maxlog"])
@pytest.mark.parametrize("modulation", ["qpsk", "16qam", "64qam", "256qam", "1024qam"])
def test_llrs_match_the_reference_vectors(shared, modulation, method):
    with np.load(shared / "reference" / "demapping.npz") as vectors:
        y, noise_var, expected = (vectors[f"{modulation}.{k}"] for k in ("y", "noise_var", method))
    llrs = make_demapper(method, modulation)(y, noise_var)
    np.testing.assert_allclose(llrs, expected, rtol=1e-4, atol=1e-3)


@pytest.mark.parametrize(("method", "reduce"), [("exact", logsumexp), ("maxlog", np.max)])
@pytest.mark.parametrize("modulation", ["bpsk", *SHAPES, OWN_POINTS * 1e-4], ids=str)
@pytest.mark.parametrize("snr_db", [-5, 15, 35])
def test_llrs_match_brute_force(modulation, method, reduce, snr_db):
    points = make_constellation(modulation).points
    _, y, noise_var = receive(points, snr_db, 211, fading=True)
    llrs = make_demapper(method, modulation)(y, noise_var)
    np.testing.assert_allclose(llrs, brute_force(points, y, noise_var, reduce), 2e-4, 2e-3)


@pytest.mark.parametrize("fading", [False, True])
@pytest.mark.parametrize("modulation", MODULATIONS)
def test_llrnet_loses_little_information_and_no_more_than_maxlog(modulation, fading):
    points = make_constellation(modulation).points
    _, y, noise_var = receive(points, 2 * np.log2(len(points)), 2000, fading=fading)
    true = brute_force(points, y, noise_var)
    llrnet, maxlog = (
        nats_lost(make_demapper(method, modulation)(y, noise_var), true)
        for method in ("llrnet", "maxlog")
    )
    assert llrnet < 0.005  # 0.05 dB is worth about 0.01
    assert llrnet <= maxlog + 1e-6


@pytest.mark.parametrize(
    ("modulation", "units"),
    [("16qam", 8), ("64qam", 16), ("256qam", 32), ("1024qam", 64), ("8psk", 8)],
)
def test_the_shipped_networks_have_the_papers_sizes(modulation, units):
    network = make_demapper("llrnet", modulation).network
    assert len(network.hidden.bias) * (2 if network.layout.by_axis else 1) == units


@pytest.mark.parametrize("method", DEMAPPERS)
@pytest.mark.parametrize("modulation", SHAPES)
@pytest.mark.parametrize("snr_db", [29, 34, 45, 59, 80, np.inf])
def test_a_high_snr_has_no_error_floor(modulation, method, snr_db):
    points = make_constellation(modulation).points
    labels, y, noise_var = receive(points, snr_db + 10 * (modulation == "256qam"), 2000)
    llrs = make_demapper(method, modulation)(y, noise_var[0])
    assert np.isfinite(llrs).all()
    np.testing.assert_array_equal(llrs > 0, bits_of(labels, points))


@pytest.mark.parametrize("method", DEMAPPERS)
@pytest.mark.parametrize("modulation", SHAPES)
@pytest.mark.parametrize("distance", [4, 1e3, 1e20, 1e38])
def test_far_samples_get_the_signs_of_the_nearest_point(modulation, method, distance):
    points = make_constellation(modulation).points
    directions = np.exp(2j * np.pi * (np.arange(32) + 0.3) / 32)
    nearest = np.abs(directions[:, None] * min(distance, 1e6) - points).argmin(axis=1)
    llrs = make_demapper(method, modulation)(directions * distance, 1e-3)
    assert np.isfinite(llrs).all()
    np.testing.assert_array_equal(llrs > 0, bits_of(nearest, points))


@pytest.mark.parametrize("method", DEMAPPERS)
@pytest.mark.parametrize("modulation", SHAPES)
def test_nan_and_infinity_erase_their_symbol_alone(modulation, method):
    demapper = make_demapper(method, modulation)
    _, y, noise_var = receive(demapper.constellation.points, 14, 37)
    expected = demapper(y, noise_var)
    y[[0, 36]], noise_var[[5, 20]] = [np.nan, complex(1, np.inf)], [np.nan, np.inf]
    expected[[0, 36, 5, 20]] = 0
    np.testing.assert_array_equal(demapper(y, noise_var), expected)
    assert demapper.erasures == 4


@pytest.mark.parametrize("method", DEMAPPERS)
@pytest.mark.parametrize("gain", [1e-6, 1e6])
def test_a_common_gain_leaves_the_llrs_unchanged(method, gain):
    points = make_constellation("256qam").points
    _, y, noise_var = receive(points, 16, 100)
    scaled = make_demapper(method, points * gain)(y * gain, noise_var * gain**2)
    np.testing.assert_allclose(scaled, make_demapper(method, "256qam")(y, noise_var), 1e-4, 1e-3)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.sampled_from(DEMAPPERS), st.sampled_from(SHAPES), st.integers(0, 100))
def test_a_symbols_llrs_do_not_depend_on_its_neighbours(method, modulation, cut):
    demapper = make_demapper(method, modulation)
    _, y, noise_var = receive(demapper.constellation.points, 22, 100, seed=cut, fading=True)
    parts = [demapper(y[part], noise_var[part]) for part in (slice(cut), slice(cut, None))]
    np.testing.assert_array_equal(np.concatenate(parts), demapper(y, noise_var))


@pytest.mark.parametrize("method", DEMAPPERS)
def test_a_clip_level_holds(method):
    _, y, noise_var = receive(make_constellation("256qam").points, 20, 100)
    free = make_demapper(method, "256qam")(y, noise_var)
    clipped = make_demapper(method, "256qam", clip=2.5)(y, noise_var)
    np.testing.assert_array_equal(clipped, free.clip(-2.5, 2.5))


def test_labels_move_the_points():
    labels = np.array([3, 0, 6, 1, 7, 2, 5, 4])
    llrs = make_demapper("exact", OWN_POINTS, labels=labels)(OWN_POINTS, 0.01)
    np.testing.assert_array_equal(llrs > 0, bits_of(labels, OWN_POINTS))


def test_lmmse_takes_llrnet_as_its_demapper():
    rng = np.random.default_rng(1)
    y, h = rng.normal(size=(500, 2, 2)) @ [1, 1j], rng.normal(size=(500, 2, 2, 2)) @ [1, 1j]
    exact, llrnet = (
        make_detector("lmmse", 2, "256qam", demapper=name)(y, h, 0.1).reshape(-1, 8)
        for name in ("exact", "llrnet")
    )
    assert 1e-5 < nats_lost(llrnet, exact) < 0.01


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: make_demapper("exact", [1, -1, 1j, 1]), "duplicate"),
        (lambda: make_demapper("exact", [1, -1, 1j]), "power of two"),
        (lambda: make_demapper("exact", [1, -1, 1j, -1j], labels=[0, 1, 1, 2]), "1 repeats"),
        (lambda: make_demapper("exact", [1, -1], labels=[0, 2]), "from 0 to 1"),
        (lambda: make_demapper("exact", [1e-20, -1e-20]), "amplitude"),
        (lambda: make_demapper("llrnett", "16qam"), 'did you mean "llrnet"'),
        (lambda: make_demapper("exact", "16qam", model="llrnet-16qam"), "only the demapper"),
        (lambda: make_demapper("llrnet", "64qam", model="llrnet-16qam"), "another link"),
        (lambda: make_demapper("exact", "16qam", clip=-1), "clip"),
        (lambda: make_demapper("exact", "16qam")([1j], -0.1), "0 or more"),
        (lambda: make_demapper("exact", "16qam")([1j, 1], [1, 1, 1]), r"shape \(2,\)"),
        (lambda: make_demapper("exact", "16qam")([[1j]], 1), r"shape \(symbols\)"),
    ],
)
def test_a_mistake_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("activation", ["relu", "tanh"])
@pytest.mark.parametrize(("target", "reduce"), [("exact", logsumexp), ("maxlog", np.max)])
def test_a_fit_to_150_symbols_imitates_its_target(activation, target, reduce):
    points = make_constellation("256qam").points
    demapper = make_demapper("llrnet", points, fit=FitOptions(activation=activation, target=target))
    demapper(receive(points, 10, 150)[1], 0.1)
    assert [fit.passed for fit in demapper.fits.values()] == [True]
    _, y, _ = receive(points, 10, 2000, seed=1)
    assert nats_lost(demapper(y, 0.1), brute_force(points, y, 0.1, reduce)) < 0.01
    assert (demapper(y, 0.1) != make_demapper(target, points)(y, 0.1)).mean() > 0.5


def test_points_with_no_model_are_fitted_once_for_each_snr():
    demapper = make_demapper("llrnet", OWN_POINTS)
    for snr_db in (3, 3.3, 6, 3):
        _, y, noise_var = receive(OWN_POINTS, snr_db, 1000)
        assert nats_lost(demapper(y, noise_var), brute_force(OWN_POINTS, y, noise_var)) < 0.015
    assert list(demapper.fits) == pytest.approx([3, 6])
    assert demapper.fits[min(demapper.fits)].passed


def test_a_periodic_signal_trains_on_all_its_points():
    y = Noise().add(np.resize(OWN_POINTS, 1200), 0.5)
    demapper = make_demapper("llrnet", OWN_POINTS)
    demapper(y, 0.5)
    assert [fit.passed for fit in demapper.fits.values()] == [True]


def test_without_retraining_another_snr_gets_the_target():
    demapper = make_demapper("llrnet", OWN_POINTS, fit=FitOptions(retrain=False))
    _, y, _ = receive(OWN_POINTS, 3, 200)
    demapper(y, 0.9)
    np.testing.assert_array_equal(demapper(y, 0.1), make_demapper("exact", OWN_POINTS)(y, 0.1))
    assert len(demapper.fits) == 1


def test_a_fit_that_fails_its_test_is_not_used():
    demapper = make_demapper("llrnet", OWN_POINTS, fit=FitOptions(units=2))
    _, y, noise_var = receive(OWN_POINTS, 10, 500)
    exact = make_demapper("exact", OWN_POINTS)
    np.testing.assert_array_equal(demapper(y, noise_var), exact(y, noise_var))
    assert [fit.passed for fit in demapper.fits.values()] == [False]


@pytest.mark.parametrize("sample", [0, 1, np.nan, 1e30])
def test_a_stuck_input_spoils_no_later_llrs(sample):
    demapper = make_demapper("llrnet", OWN_POINTS)
    _, y, noise_var = receive(OWN_POINTS, 5, 500)
    assert np.isfinite(demapper(np.full(500, sample), noise_var)).all()
    assert nats_lost(demapper(y, noise_var), brute_force(OWN_POINTS, y, noise_var)) < 0.015


@pytest.mark.parametrize("modulation", ["bpsk", "8psk", "256qam", "1024qam"])
@pytest.mark.parametrize("snr_db", [-10, 0, 10, 20, 25, 30, 50])
def test_the_noise_estimate_holds_at_every_snr(modulation, snr_db):
    _, y, noise_var = receive(make_constellation(modulation).points, snr_db, 30_000)
    y[::1000], y[1::1000], y[2::1000] = np.nan, 1e4, 0
    assert 10 * np.log10(estimate_noise_var(y, modulation) / noise_var[0]) == pytest.approx(
        0, abs=0.4
    )


def test_the_noise_tracker_follows_a_step_however_the_stream_is_cut():
    constellation = make_constellation("256qam")
    y = np.concatenate([receive(constellation.points, snr, 12_000)[1] for snr in (30, 10)])
    whole, tracker = NoiseTracker(constellation)(y), NoiseTracker(constellation)
    np.testing.assert_array_equal(
        np.concatenate([tracker(p) for p in np.array_split(y, 97)]), whole
    )
    np.testing.assert_allclose(whole[[11_000, -1]], [0.001, 0.1], rtol=0.15)
