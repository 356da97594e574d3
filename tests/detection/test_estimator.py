import shutil

import numpy as np
import pytest
from scipy.special import expit

import eqnet
from eqnet.models.store import SHIPPED_FOLDER, load_model, save_model


def run(method, link, **options):
    detector = eqnet.make_detector(method, link.h.shape[2], link.qam.name, **options)
    return detector(link.y, link.h, link.noise_var)


def divergence(llrs, exact):
    """From the exact LLRs, in nats a bit. About 0.003 costs a tenth of a dB."""
    true = expit(exact.astype(float))
    entropy = [np.logaddexp(0, each.astype(float)) - true * each for each in (llrs, exact)]
    return np.mean(entropy[0] - entropy[1])


@pytest.mark.parametrize("correlation", [0, 0.95])
@pytest.mark.parametrize(
    ("streams", "modulation"),
    [(1, "64qam"), (2, "qpsk"), (2, "64qam"), (2, "256qam"), (3, "16qam"), (4, "qpsk")],
)
def test_it_stays_near_exact_at_any_snr_and_conditioning(draw, streams, modulation, correlation):
    for snr_db in (-10, 0, 8, 16, 22, 28, 36, 50):
        link = draw(streams, modulation, snr_db, 1000, correlation=correlation)
        assert divergence(run("eqnet", link), run("exact", link)) < 0.007, snr_db


@pytest.mark.parametrize(("snr_db", "correlation"), [(12, 0), (17, 0.8)])
def test_it_beats_ep_and_a_list_of_twice_its_first(draw, snr_db, correlation):
    link = draw(4, "16qam", snr_db, 1500, correlation=correlation)
    exact = run("exact", link)
    rivals = run("ep", link, iterations=2), run("kbest", link, k=16)
    assert 1.5 * divergence(run("eqnet", link), exact) < min(divergence(r, exact) for r in rivals)


def test_it_stays_near_exact_when_told_a_fifth_of_the_true_noise(draw):
    words, code = 2000, eqnet.make_code("wifi-648-1/2")
    link = draw(2, "64qam", 24, words * 54)
    link.h += np.sqrt(0.015) * draw(2, "64qam", 24, words * 54, seed=1).h
    rng = np.random.default_rng(2)
    # Scramble a codeword into the bits that were sent.
    order = rng.permutation(code.n)
    coded = code.encode(rng.integers(0, 2, (words, code.k)))
    signs = 1 - 2 * (link.bits.reshape(words, -1)[:, order] ^ coded)

    def lost(method):
        llrs = run(method, link).reshape(words, -1)
        return np.count_nonzero(~code.decode(llrs[:, order] * signs)[1])

    assert lost("exact") > 20 and lost("eqnet") < 1.6 * lost("exact")


def test_a_model_for_one_link_is_still_averaged_with_its_front_end(draw):
    link = draw(4, "16qam", 12, 300)
    network, front = run("eqnet", link, average=False), run("ep-pairs", link, iterations=3)
    assert abs(network - front).mean() > 0.05
    averaged = run("eqnet", link, model="eqnet-4x4-16qam")
    np.testing.assert_allclose(averaged, (network + front) / 2, atol=1e-3)


def test_a_model_that_the_user_trained_for_the_link_comes_first(tmp_path, monkeypatch):
    monkeypatch.setenv("EQNET_MODELS", str(tmp_path))
    shipped = load_model("eqnet-2x2-16qam")
    fields = shipped.manifest.model_dump(exclude={"format", "checksums", "fingerprint"})
    fields |= {"name": "eqnet-3x3-16qam", "link": fields["link"] | {"streams": 3}}
    assert "eqnet-list" in eqnet.make_detector("eqnet", 3, "16qam").identity
    save_model(tmp_path / fields["name"], shipped.files, **fields)
    assert "eqnet-3x3-16qam" in eqnet.make_detector("eqnet", 3, "16qam").identity
    assert "eqnet-list" in eqnet.make_detector("auto", 3, "16qam").identity


def test_a_damaged_shared_model_is_an_error(tmp_path):
    folder = shutil.copytree(SHIPPED_FOLDER / "eqnet-list", tmp_path / "list")
    (folder / "estimator.onnx").write_bytes(b"")
    with pytest.raises(ValueError, match="damaged"):
        eqnet.make_detector("auto", 2, "64qam", folder)


@pytest.mark.parametrize(
    ("streams", "modulation", "method"),
    [
        (1, "256qam", "exact"),
        (1, "8psk", "exact"),
        (2, "qpsk", "exact"),
        (2, "8psk", "lmmse"),
        (2, "64qam", "eqnet"),
        (4, "qpsk", "kbest"),
        (4, "16qam", "eqnet"),
        (16, "16qam", "ep"),
    ],
)
def test_auto_picks_by_the_link(streams, modulation, method):
    assert eqnet.make_detector("auto", streams, modulation).method == method
