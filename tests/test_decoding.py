"""Soft output, and the passes between the detector and the decoder."""

import itertools

import numpy as np
import pytest

import eqnet
from eqnet.channels import Noise, noise_variance
from eqnet.coding.polar_scan import extrinsic
from eqnet.harq import Burst, HarqReceiver
from eqnet.link import Link


def over_rayleigh(link, blocks, snr_db, ids=0, attempts=0):
    """Returns the payload, and the arguments of a detector."""
    payload = np.random.default_rng(0).integers(0, 2, (blocks, link.payload_bits), np.uint8)
    x = link.transmit(payload, ids, attempts)
    h = eqnet.make_channel("rayleigh", link.streams, link.streams).draw(len(x))
    noise_var = noise_variance(snr_db, link.streams)
    return payload, (Noise().add(np.einsum("urs,us->ur", h, x), noise_var), h, noise_var)


def cross_entropy(llr, bits):
    return np.logaddexp(0, llr * (1 - 2.0 * bits)).mean()


@pytest.mark.parametrize(
    ("name", "options", "snr_db"),
    [
        ("wifi-648-1/2", {}, 0.3),
        ("wifi-648-1/2", {"decoder": "sum-product"}, 0.3),
        ("nr-576-1200", {}, 0),
        ("dvbs2-16200-3/5", {}, 1.7),
        ("polar-64-256", {"list_size": 1}, -2.5),
    ],
)
def test_a_failed_word_gets_beliefs_that_are_better_than_its_llrs(name, options, snr_db):
    code, rng, variance = (
        eqnet.make_code(name, **options),
        np.random.default_rng(0),
        10 ** (-snr_db / 10),
    )
    coded = code.encode(rng.integers(0, 2, (40_000 // code.n, code.k)))
    llr = (2.0 * coded - 1 + rng.normal(0, variance**0.5, coded.shape)) * 2 / variance
    buffer = code.to_buffer(llr)
    failed = ~code.decode_buffer(buffer, beliefs=buffer)[1]
    before, after = (
        cross_entropy(x[failed], coded[failed]) for x in (llr, code.from_buffer(buffer))
    )
    assert failed.any() and after < 0.95 * before


@pytest.mark.parametrize("information", [[7], [1, 2, 3, 4, 5, 6, 7], [5, 6, 7]])
def test_soft_cancellation_is_exact_on_a_code_without_cycles(information):
    generator = np.array([[i & j == j for j in range(8)] for i in information], int)
    words = np.array(list(itertools.product((0, 1), repeat=len(information)))) @ generator % 2
    llr = np.random.default_rng(0).normal(0, 2, (19, 8)).astype(np.float32)
    weights = np.exp(llr @ words.T)
    result = np.empty_like(llr)
    extrinsic(llr, ~np.isin(np.arange(8), information), result)
    np.testing.assert_allclose(
        llr + result, np.log(weights @ words / (weights @ (1 - words))), atol=1e-3
    )


@pytest.mark.parametrize(
    ("link", "snr_db"), [(Link(2, "64qam"), 15.5), (Link(2, "256qam", "wifi-1296-3/4"), 26)]
)
def test_a_block_fares_the_same_in_any_batch_and_as_in_the_plain_decoder(link, snr_db):
    ids, attempts = np.arange(70), np.arange(70) % 3
    payload, received = over_rayleigh(link, 70, snr_db, ids, attempts)
    llr = link.as_blocks(eqnet.make_detector("lmmse", 2, link.modulation)(*received))
    together, apart = link.begin(70, ids, attempts), link.begin(70, ids, attempts)
    together.decode(slice(None), llr)
    for rows in np.array_split(np.random.default_rng(0).permutation(70), 9):
        apart.decode(rows, llr[rows])
    bits, ok = link.decode(llr, ids, attempts)
    assert 0 < ok.sum() < 70 and (bits[ok] == payload[ok]).all()
    for decoding in (together, apart):
        assert (decoding.ok == ok).all() and (decoding.data == np.packbits(bits, axis=1)).all()


def test_passes_lose_fewer_blocks_than_one_pass_of_exact_and_no_new_ones():
    link = Link(2, "64qam")
    payload, received = over_rayleigh(link, 400, 15.5)
    once, (bits, often) = (link.receive(*received, "exact", passes) for passes in (1, 4))
    assert (bits[often] == payload[often]).all() and often[once[1]].all()
    assert (~often).sum() < 0.5 * (~once[1]).sum()


def test_symbols_and_priors_are_exact_when_good_honest_when_failed_and_blank_when_unheard():
    link = Link(2, "64qam")
    payload, received = over_rayleigh(link, 60, 14.5)
    sent, signs = link.transmit(payload).reshape(60, -1), 2.0 * link.encode(payload) - 1
    decoding = link.begin(60)
    decoding.decode(
        slice(59), link.as_blocks(eqnet.make_detector("lmmse", 2, "64qam")(*received))[:59]
    )
    mean, variance = (each.reshape(60, -1) for each in decoding.symbols(slice(None)))
    prior = decoding.prior(slice(None)).reshape(60, -1)
    good, failed = decoding.ok, decoding.pending[:-1]
    assert good.any() and (mean[good] == sent[good]).all() and not variance[good].any()
    assert (prior[good] * signs[good] > 10).all()
    assert cross_entropy(prior[failed], signs[failed] > 0) < 0.9 * np.log(2)
    error = np.mean(abs(mean[failed] - sent[failed]) ** 2)
    assert error == pytest.approx(variance[failed].mean(), rel=0.3) and error < 0.3
    assert not prior[59].any() and abs(mean[59]).max() < 1e-6 and np.allclose(variance[59], 1)


def test_harq_stores_the_extrinsic_llrs_of_the_last_pass():
    link, ids, outputs = Link(2, "64qam"), np.arange(5), []
    detector, harq = eqnet.make_detector("lmmse", 2, "64qam"), HarqReceiver(link, None)

    def detect(*arguments, prior):
        outputs.append(link.as_blocks(detector(*arguments, prior=prior)))
        return outputs[-1]

    decoding = harq.begin(Burst(ids, 0 * ids))
    decoding.run(*over_rayleigh(link, 5, 11, ids)[1], detect, passes=3)
    assert not len(harq.store) and not harq.commit(decoding)[0].ok.any()
    assert len(outputs) == 3 and (outputs[2] != outputs[0]).any()
    np.testing.assert_array_equal(harq.store.recall(ids)[2], outputs[2])


def test_a_use_with_nan_is_erased_and_counted_once():
    link = Link(2, "64qam")
    payload = np.random.default_rng(0).integers(0, 2, (3, link.payload_bits))
    llr = 8.0 * link.encode(payload) - 4
    llr[1, [0, 1, 100]] = np.nan, np.inf, -np.inf
    decoding = link.begin(3)
    decoding.decode(slice(None), llr)
    assert decoding.ok.all() and decoding.erasures == 2
    assert (decoding.data == np.packbits(payload, axis=1)).all()
