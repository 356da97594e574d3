"""The EQ-Net paper's rivals, against their published formulas in double precision."""

import numpy as np
import pytest
from scipy.special import logsumexp, softmax

import eqnet
from eqnet.constellations import label_bits
from eqnet.models.store import load_model


def demap(qam, symbol, variance):
    scores = -(abs(symbol - qam.points) ** 2) / variance
    bits = label_bits(qam.bits_per_symbol).T
    return [logsumexp(scores[b == 1]) - logsumexp(scores[b == 0]) for b in bits]


@pytest.mark.parametrize(("method", "prior"), [("hard-sic", 1), ("hard-zf-sic", 0)])
def test_hard_cancellation_subtracts_the_nearest_point(draw, method, prior):
    link, expected = draw(3, "16qam", 14, 40), np.zeros((40, 3, 4))
    for use, (y, h) in enumerate(zip(link.y, link.h, strict=True)):
        for stream in (2, 1, 0):
            left = h[:, : stream + 1]
            error = np.linalg.inv(
                left.conj().T @ left / link.noise_var + prior * np.eye(stream + 1)
            )
            gain = 1 - prior * error[-1, -1].real
            symbol = (error @ left.conj().T @ y)[-1] / link.noise_var / gain
            expected[use, stream] = demap(link.qam, symbol, error[-1, -1].real / gain)
            y = y - h[:, stream] * link.qam.points[abs(symbol - link.qam.points).argmin()]
    llrs = eqnet.make_detector(method, 3, "16qam")(link.y, link.h, link.noise_var)
    np.testing.assert_allclose(llrs, expected, rtol=1e-3, atol=5e-3)


def test_oampnet2_follows_its_paper(draw):
    link, expected = draw(4, "16qam", 14, 30, receivers=5), []
    noise, points = link.noise_var, link.qam.points
    for y, h in zip(link.y, link.h, strict=True):
        x, v = np.zeros(4), 1.0
        for gamma, theta, phi, xi in load_model("oampnet2-4x4-16qam").manifest.details["layers"]:
            w = v * h.conj().T @ np.linalg.inv(v * h @ h.conj().T + noise * np.eye(5))
            w *= 4 / np.trace(w @ h).real
            r = x + gamma * w @ (y - h @ x)
            leak = np.linalg.norm(np.eye(4) - theta * w @ h) ** 2
            tau = (leak * v + (theta * np.linalg.norm(w)) ** 2 * noise) / 4
            x = phi * (softmax(-(abs(r[:, None] - points) ** 2) / tau, axis=1) @ points - xi * r)
            v = max((np.linalg.norm(y - h @ x) ** 2 - 5 * noise) / np.linalg.norm(h) ** 2, 2e-6)
        expected.append([demap(link.qam, each, tau) for each in r])
    llrs = eqnet.make_detector("oampnet2", 4, "16qam")(link.y, link.h, noise)
    np.testing.assert_allclose(llrs, expected, rtol=1e-2, atol=2e-2)
