import json
from importlib.resources import files

import numpy as np
import pytest
from scipy.special import j0

from eqnet.channels import CHANNELS, ChannelOptions, Noise, make_channel, noise_variance

# tests/test_standards.py guards these numbers.
TABLES = json.loads((files("eqnet.channels") / "tr38901.json").read_text())
CASES = [(name, {}) for name in CHANNELS] + [
    ("rayleigh", {"coherence": 7, "rx_correlation": 0.9}),
    ("tdl-a", {"doppler": 2000, "symbols": 14}),
    ("tdl-d", {"symbols": 3}),
    ("cdl-c", {"polarization": "cross"}),
    ("cdl-d", {"polarization": "cross", "doppler": 100, "symbols": 2}),
]


def correlation(a, b):
    return np.vdot(b, a) / np.sqrt(np.vdot(a, a).real * np.vdot(b, b).real)


@pytest.mark.parametrize(("name", "options"), CASES)
def test_entries_have_unit_mean_power(name, options):
    h = make_channel(name, 3, 2, **options).draw(60_000)
    assert h.shape == (60_000, 3, 2) and h.dtype == np.complex64
    assert np.mean(abs(h) ** 2) == pytest.approx(1, abs=0.08)


@pytest.mark.parametrize(("name", "options"), CASES)
def test_cuts_change_nothing(name, options):
    whole = make_channel(name, 2, 2, seed=3, **options).draw(20_011)
    channel = make_channel(name, 2, 2, seed=3, **options)
    pieces = [channel.draw(uses) for uses in (0, 1, 13, 9973, 0, 10_024)]
    np.testing.assert_array_equal(np.concatenate(pieces), whole)


def test_noise_is_the_same_however_it_is_cut_and_unrelated_to_the_channel():
    whole, noise = Noise(5).draw(10_007, 1), Noise(5)
    np.testing.assert_array_equal(np.concatenate([noise.draw(n, 1) for n in (1, 0, 10_006)]), whole)
    assert abs(correlation(whole.ravel(), make_channel("rayleigh", 1, 1, 5).draw(10_007))) < 0.04


@pytest.mark.parametrize("name", ["awgn", "rayleigh"])
def test_the_snr_is_that_of_one_receive_antenna(name):
    signal = make_channel(name, 4, 3).draw(50_000).sum(axis=2)
    noise = Noise().add(signal, noise_variance(7, 3)) - signal
    assert 10 * np.log10(np.mean(abs(signal) ** 2) / np.var(noise)) == pytest.approx(7, abs=0.05)


def test_rayleigh_is_held_for_its_coherence_and_has_exponential_power():
    h = make_channel("rayleigh", 2, 2, coherence=5).draw(200_000).reshape(-1, 5, 4)
    assert (h == h[:, :1]).all()
    assert abs(correlation(h[1:, 0], h[:-1, 0])) < 0.01
    assert np.mean(abs(h) ** 2 < 0.1) == pytest.approx(1 - np.exp(-0.1), rel=0.03)


@pytest.mark.parametrize("name", ["rayleigh", "tdl-b"])
def test_antennas_are_correlated_as_asked(name):
    h = make_channel(name, 3, 2, rx_correlation=0.7, tx_correlation=0.3).draw(400_000)
    assert correlation(h[:, 0], h[:, 2]) == pytest.approx(0.49, abs=0.02)
    assert correlation(h[..., 0], h[..., 1]) == pytest.approx(0.3, abs=0.02)
    h = make_channel(name, 2, 2, antenna_spacing=0.5).draw(400_000)
    assert correlation(h[:, 0], h[:, 1]) == pytest.approx(-0.304, abs=0.02)


@pytest.mark.parametrize("name", CHANNELS[2:])
def test_the_frequency_response_shows_the_delay_spread(name):
    # Over a small step, 1 - |correlation|² is (2π · step · spread)². ETU's spread is 991 ns.
    spread, options = (991e-9, {}) if name == "etu" else (300e-9, {"delay_spread": 300e-9})
    channel = make_channel(name, 1, 1, subcarriers=2, subcarrier_spacing=5e3, **options)
    h = channel.draw(40_000).reshape(-1, 2).astype(complex)
    measured = np.sqrt(1 - abs(correlation(h[:, 0], h[:, 1])) ** 2) / (2 * np.pi * 5e3)
    assert measured == pytest.approx(spread, rel=0.04)


@pytest.mark.parametrize("name", CHANNELS[3:])
def test_path_powers_and_delays_are_those_of_the_standard(name):
    table = TABLES[name]
    channel = make_channel(name, 1, 1, delay_spread=1e-6, doppler=100)
    paths = [channel.realise() for _ in range(40)]
    power = np.mean([abs(p.gains(np.arange(40))) ** 2 for p in paths], axis=(0, 1, 3, 4))
    expected = 10 ** (np.array(table["powers_db"]) / 10)
    np.testing.assert_allclose(power, expected / expected.sum(), rtol=0.2)
    np.testing.assert_allclose(paths[0].delays, np.array(table["delays"]) * 1e-6)


@pytest.mark.parametrize(
    ("name", "k_db"), [("tdl-d", 13.3), ("cdl-d", 13.3), ("tdl-e", 22), ("cdl-e", 22)]
)
def test_the_first_tap_has_the_standards_k_factor(name, k_db):
    channel = make_channel(name, 1, 1)
    gains = np.array([channel.realise().gains(0)[0, :2, 0, 0] for _ in range(2000)])
    assert np.std(abs(gains[:, 0])) < 1e-4
    direct, scattered = np.mean(abs(gains) ** 2, axis=0)
    assert 10 * np.log10(direct / scattered) == pytest.approx(k_db, abs=0.6)


def test_doppler_gives_clarkes_autocorrelation():
    channel = make_channel("tdl-c", 2, 2, doppler=300, subcarriers=1, subcarrier_spacing=15e3)
    h = channel.draw(30_000)
    for lag in (5, 18, 28):
        expected = j0(2 * np.pi * 300 * lag / 14e3)
        assert correlation(h[lag:], h[:-lag]) == pytest.approx(expected, abs=0.04)


@pytest.mark.parametrize("spacing", [0.5, 4])
def test_cdl_antennas_are_correlated_as_its_angles_say(spacing):
    table = TABLES["cdl-a"]
    angles, spreads = table["angles"], table["spreads"]
    rng = np.random.default_rng(0)
    powers = 10 ** (np.array(table["powers_db"]) / 10)

    def expected(azimuth, zenith):
        # The standard's 20 rays stand for a Laplacian spread of angles.
        offsets = rng.laplace(scale=0.5**0.5, size=(2, 20_000, 1))
        phi = np.radians(angles[azimuth] + spreads[azimuth] * offsets[0])
        theta = np.radians(angles[zenith] + spreads[zenith] * offsets[1])
        turn = np.exp(2j * np.pi * spacing * np.sin(theta) * np.sin(phi))
        return turn.mean(axis=0) @ powers / powers.sum()

    h = make_channel("cdl-a", 2, 2, antenna_spacing=spacing, subcarriers=1).draw(20_000)
    receive, transmit = correlation(h[:, 1], h[:, 0]), correlation(h[..., 1], h[..., 0])
    assert receive == pytest.approx(expected("aoa", "zoa"), abs=0.07)
    assert transmit == pytest.approx(expected("aod", "zod"), abs=0.07)


def test_a_response_is_the_transform_of_the_gains():
    paths = make_channel("cdl-b", 2, 8, doppler=50).realise()
    gains = paths.gains([0, 1e-3])
    expected = np.einsum("p,tprs->trs", np.exp(-2j * np.pi * 3e6 * paths.delays), gains)
    np.testing.assert_allclose(paths.response([0, 3e6], [0, 1e-3])[:, 1], expected, atol=1e-5)


def test_the_estimate_has_the_error_asked_for():
    channel = make_channel("rayleigh", 2, 2, estimate_error=0.01)
    h = channel.draw(20_000)
    assert np.var(channel.estimate(h) - h) == pytest.approx(0.01, rel=0.03)
    np.testing.assert_array_equal(h, make_channel("rayleigh", 2, 2).draw(20_000))


def test_names_are_read_in_any_case_and_alone():
    assert ChannelOptions.model_validate("CDL-A") == ChannelOptions(name="cdl-a")


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("raleigh", {}, "rayleigh"),
        ("rayleigh", {"coherence": 0}, "coherence"),
        ("rayleigh", {"coherance": 2}, "coherence"),
        ("rayleigh", {"doppler": 5}, "no effect"),
        ("tdl-a", {"delay_spread": 30}, "delay_spread"),
        ("tdl-a", {"doppler": float("nan")}, "doppler"),
        ("awgn", {"seed": -1}, "seed"),
    ],
)
def test_a_mistake_is_named(name, options, message):
    with pytest.raises(ValueError, match=message):
        make_channel(name, 2, 2, **options)
