import numpy as np
import pytest
from scipy.special import j0

from eqnet.ofdm.estimation.channel_fit import Basis, ChannelFit
from eqnet.ofdm.estimation.delays import delay_functions
from eqnet.ofdm.estimation.motion import slow_functions
from eqnet.ofdm.estimation.tones import remove_tones
from eqnet.ofdm.numerology import HT
from eqnet.ofdm.transform import transform


@pytest.fixture
def normal():
    rng = np.random.default_rng(0)
    return lambda *shape: (rng.normal(size=(*shape, 2)) @ [1, 1j] / 2**0.5).astype(np.complex64)


@pytest.mark.parametrize(("antennas", "symbols"), [(1, 1), (3, 11), (16, 2)])
def test_the_transform_is_numpys_fft_of_each_window(normal, antennas, symbols):
    samples, bodies = normal(antennas, 1000), 20 + 80 * np.arange(symbols)
    turned = samples * np.exp(-0.3j * np.arange(1000))
    windows = np.array([np.roll(turned[:, body - 5 : body + 59], -5, axis=1) for body in bodies])
    spectra = transform(samples, np.r_[bodies, 990], 5, 0.0, 0.3)
    np.testing.assert_allclose(spectra[:-1], np.fft.fft(windows) / 8, atol=1e-4)
    assert np.isnan(spectra[-1]).all()


def test_the_fit_is_the_textbooks_lmmse_estimate(normal):
    rows, size, streams = 6, 5, 2
    slow, delays = normal(rows, 2).real.astype(float), normal(size, 3).astype(complex)
    spreads, counts = abs(normal(2, 3)).astype(float), np.array([3, 2])
    sent, heard, weights = (
        normal(rows, size, streams),
        normal(rows, size, 1),
        abs(normal(rows, size)),
    )
    weights[2, 1:] = 0
    fit = ChannelFit(sent, weights, Basis(slow, delays, counts, spreads, 0.0))

    spreads[1, 2] = 0  # the product that `counts` leaves out
    features = np.einsum("ti,kd,id->tkid", slow, delays, spreads).reshape(rows * size, -1)
    prior = np.kron(features @ features.conj().T, np.eye(streams))
    seen = np.einsum("uv,us->uvs", np.eye(rows * size), sent.reshape(-1, streams))
    seen = seen.reshape(rows * size, -1)[(used := weights.ravel() > 0)]
    gain = prior @ seen.conj().T
    gain = gain @ np.linalg.inv(seen @ gain + np.diag(1 / weights.ravel()[used]))
    np.testing.assert_allclose(fit(heard).ravel(), gain @ heard.ravel()[used], atol=1e-4)
    error = (prior - gain @ seen @ prior).diagonal().real.reshape(rows, size, streams).sum(axis=2)
    np.testing.assert_allclose(fit.error(), error, rtol=1e-3)


def test_the_slow_functions_have_jakes_correlation():
    times = np.arange(140.0)
    functions, shares = slow_functions(times, 0.03)
    expected = j0(2 * np.pi * 0.03 * np.subtract.outer(times, times))
    np.testing.assert_allclose(functions * shares @ functions.T, expected, atol=1e-6)


def test_three_echoes_need_few_functions(normal):
    paths = np.exp(-2j * np.pi * np.outer([-1.3, 2.2, 11.6], HT.carriers) / 64)
    functions, shares = delay_functions(10 * normal(4, 3) @ paths + normal(4, 56), HT)
    assert shares[:6].sum() > 0.99
    held = abs(paths.conj() @ functions[:, :6]) ** 2 / 56**2
    assert (held.sum(axis=1) > 0.99).all()


@pytest.mark.parametrize("drift", [0, 2e-8])
def test_a_tone_is_removed_even_if_it_drifts(normal, drift):
    signal, n = normal(2, 11_000), np.arange(11_000)
    tone = np.outer([3, 2j], np.exp(1j * (0.7 * n + drift * n**2))).astype(np.complex64)
    cleaned, (found,) = remove_tones(signal + tone)
    assert np.mean(abs(cleaned - signal) ** 2) < 2e-3
    assert found.frequency == pytest.approx(0.7, abs=3e-4)
    assert remove_tones(signal)[1] == ()
