import itertools
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.special import logsumexp

import eqnet


def _draw(streams, modulation, snr_db, uses, receivers=None, seed=0, correlation=0.0):
    rng = np.random.default_rng(seed)
    qam = eqnet.make_constellation(modulation)
    receivers = receivers or streams

    def normal(*shape):
        return (rng.standard_normal(shape) + 1j * rng.standard_normal(shape)) / np.sqrt(2)

    bits = rng.integers(0, 2, (uses, streams, qam.bits_per_symbol))
    h = normal(uses, receivers, streams) * np.sqrt(1 - correlation)
    h += normal(uses, receivers, 1) * np.sqrt(correlation)
    noise_var = streams * 10 ** (-snr_db / 10)
    x = qam.map(bits)[..., 0]
    y = np.einsum("urs,us->ur", h, x) + np.sqrt(noise_var) * normal(uses, receivers)
    return SimpleNamespace(y=y, h=h, noise_var=noise_var, bits=bits, x=x, qam=qam)


def _brute_force(link, combine=logsumexp, prior=None):
    streams, width = link.bits.shape[1:]
    bits = np.array(list(itertools.product((0, 1), repeat=streams * width)))
    scores = (
        -np.sum(abs(link.y[..., None] - link.h @ link.qam.map(bits).T) ** 2, 1) / link.noise_var
    )
    prior = np.zeros(link.bits.shape) if prior is None else prior
    scores += prior.reshape(len(scores), -1) @ bits.T
    llrs = [combine(scores[:, b == 1], axis=1) - combine(scores[:, b == 0], axis=1) for b in bits.T]
    return np.transpose(llrs).reshape(link.bits.shape) - prior


@pytest.fixture
def draw():
    """Random channel uses on Rayleigh fading."""
    return _draw


@pytest.fixture
def brute_force():
    """Extrinsic LLRs from every vector of symbols, in double precision."""
    return _brute_force
