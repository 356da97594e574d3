import numpy as np
import pytest

import eqnet
from eqnet.detection import DETECTORS

CHOICES = [(method, 2, "64qam", {}) for method in DETECTORS] + [
    ("eqnet", 4, "16qam", {}),
    ("eqnet", 2, "64qam", {"average": True}),
    ("lmmse", 2, "64qam", {"demapper": "llrnet"}),
    ("maxlog", 4, "64qam", {}),
]


@pytest.fixture(params=CHOICES, ids=str)
def choice(request):
    return request.param


@pytest.fixture
def detector(choice):
    return eqnet.make_detector(*choice[:3], **choice[3])


@pytest.fixture
def link(choice, draw):
    return draw(*choice[1:3], snr_db=17, uses=101)


@pytest.mark.parametrize("noise_var", [0, 2e-8])
def test_no_noise_gives_finite_llrs_with_the_right_signs(detector, link, noise_var):
    llrs = detector(np.einsum("urs,us->ur", link.h, link.x), link.h, noise_var)
    assert np.isfinite(llrs).all()
    assert ((llrs > 0) == link.bits).all()


@pytest.mark.parametrize("noise_var", [0, 0.05])
def test_what_the_channel_hides_gets_llrs_near_zero(detector, link, noise_var):
    h, x = link.h[:6], link.x[:6]
    assert abs(detector(link.y[:1], 0 * h[:1], noise_var)).max() < 0.02
    h[:, :, 1] = 0
    llrs = detector(np.einsum("urs,us->ur", h, x), h, noise_var)
    assert abs(llrs[:, 1]).max() < 0.02
    assert np.mean((llrs[:, 0] > 0) == link.bits[:6, 0]) > 0.7


@pytest.mark.parametrize("noise_var", [0, 1e-4, 0.05])
def test_a_singular_channel_gives_finite_llrs(detector, link, noise_var):
    h = np.repeat(link.h[:3, :, :1], link.h.shape[2], axis=2)
    assert np.isfinite(detector(np.einsum("urs,us->ur", h, link.x[:3]), h, noise_var)).all()


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_a_bad_number_erases_its_use_alone(detector, link, bad):
    variance = np.full(101, link.noise_var)
    expected = detector(link.y, link.h, variance)
    link.y[3, 0] = link.h[50, 1, 1] = variance[100] = bad
    expected[[3, 50, 100]] = 0
    rounding = 1e-4 * (detector.method == "eqnet-paper")  # onnxruntime's sums depend on the batch
    np.testing.assert_allclose(detector(link.y, link.h, variance), expected, 0, rounding)
    assert detector.erasures == 3


@pytest.mark.parametrize("gain", [1e-6, 1e6])
def test_a_common_gain_leaves_the_llrs_unchanged(detector, link, gain):
    scaled = detector(link.y * gain, link.h * gain, link.noise_var * gain**2)
    np.testing.assert_allclose(scaled, detector(link.y, link.h, link.noise_var), 1e-3, 1e-2)


def test_numbers_of_any_size_give_finite_llrs(choice, detector, link):
    rng, uses = np.random.default_rng(1), 5 if choice[:2] == ("maxlog", 4) else 3000
    picks = rng.integers(101, size=uses)
    y = link.y[picks] * 10 ** rng.uniform(-40, 40, (uses, 1))
    h = link.h[picks] * 10 ** rng.uniform(-30, 30, (uses, 1, 1))
    h *= 10 ** rng.uniform(-6, 6, (uses, 1, h.shape[2]))
    assert np.isfinite(detector(y, h, 10 ** rng.uniform(-45, 40, uses))).all()


@pytest.mark.parametrize(
    ("y", "h", "noise_var", "message"),
    [
        ((5,), (5, 2, 2), 1, r"y must have the shape \(uses, receive\)"),
        ((5, 2), (5, 2, 3), 1, r"h must have the shape \(5, 2, 2\)"),
        ((5, 1), (5, 1, 2), 1, "2 streams need from 2"),
        ((5, 2), (5, 2, 2), [1, 1], r"noise_var must be a number or have the shape \(5,\)"),
        ((5, 2), (5, 2, 2), -1, "0 or more"),
        ((5, 2), (5, 2, 2), -1e-60, "0 or more"),
        ((5, 2), (5, 2, 2), [np.nan, 1, -1, 1, 1], "0 or more"),
    ],
)
def test_wrong_arguments_are_named(y, h, noise_var, message):
    with pytest.raises(ValueError, match=message):
        eqnet.make_detector("lmmse", 2, "qpsk")(np.ones(y), np.ones(h), noise_var)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (("exakt", 2, "qpsk"), {}, 'did you mean "exact"'),
        (("exact", 0, "qpsk"), {}, "streams must be from 1 to 64"),
        (("exact", 2, "63qam"), {}, "unknown modulation"),
        (("ep", 2, "8psk"), {}, '"lmmse"'),
        (("ep", 2, "qpsk"), {"k": 4}, "takes iterations"),
        (("eqnet", 2, "64qam"), {"average": "no"}, "average must be True or False"),
        (("kbest", 2, "qpsk"), {"k": 10**6}, "k must be from 1 to 4096"),
        (("maxlog", 16, "16qam"), {}, '"ep" or "kbest"'),
        (("eqnet", 9, "64qam"), {}, "eqnet train eqnet --streams 9 --modulation 64qam"),
        (("eqnet", 2, "64qam"), {"model": "eqnet-list", "average": True}, "averages nothing"),
        (("eqnet-paper", 2, "64qam"), {"model": "eqnet-2x2-64qam"}, "not of the paper's design"),
        (("oampnet2", 3, "qpsk"), {}, "--name oampnet2-3x3-qpsk"),
        (("oampnet2", 2, "64qam"), {"model": "eqnet-list"}, "of the kind estimator"),
        (("eqnet", 2, "16qam"), {"model": "eqnet-2x2-64qam"}, "for another link"),
        (("eqnet", 2, "64qam"), {"model": "eqnet-2x2-64qam-2bit"}, "quantizer only"),
    ],
)
def test_wrong_choices_say_what_to_do(arguments, options, message):
    with pytest.raises(ValueError, match=message):
        eqnet.make_detector(*arguments, **options)
