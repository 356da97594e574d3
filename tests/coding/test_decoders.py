"""How well the decoders decode, and what they do with bad input."""

import itertools
import tracemalloc

import numpy as np
import pytest

from eqnet import make_code
from eqnet.coding import CODES
from eqnet.coding.bch import Bch
from eqnet.coding.crc import CRCS
from eqnet.coding.polar_list import decode_list

FAMILIES = ["wifi-648-1/2", "nr-576-1200", "nr-8456-12000", "dvbs2-16200-3/5", "polar-53-128"]
EVERY_DECODER = [(name, {}) for name in FAMILIES] + [
    (name, {"decoder": "sum-product"}) for name in FAMILIES[:-1]
]


def send(code, words, snr_db, rv=0, seed=0):
    """BPSK whose real noise has the variance 10^(-snr/10): each axis of QPSK at that SNR."""
    bits = np.random.default_rng(seed).integers(0, 2, (words, code.k), np.uint8)
    variance = 10 ** (-snr_db / 10)
    noise = np.random.default_rng([seed, rv]).standard_normal((words, code.n), np.float32)
    return bits, (2.0 * code.encode(bits, rv) - 1 + variance**0.5 * noise) * (2 / variance)


def error_rate(code, words, snr_db):
    bits, llr = send(code, words, snr_db)
    decoded, ok = code.decode(llr)
    return np.mean((decoded != bits).any(axis=1) | ~ok)


@pytest.mark.parametrize(
    "name",
    [
        *CODES[:-2],
        *(f"nr-{k}-{n}" for k, n in [(24, 100), (200, 4000), (560, 800), (4000, 20000)]),
        *(f"polar-{k}-{n}" for k, n in [(20, 40), (21, 100), (30, 70), (128, 256), (300, 3000)]),
    ],
)
def test_every_code_corrects_errors(name):
    code = make_code(name)
    snr_db = 10 * np.log10(4 ** (code.k / code.n) - 1) + (5 if code.k > 300 else 9)
    bits, llr = send(code, 2 if code.n > 4000 else 30, min(snr_db, 7.5))
    decoded, ok = code.decode(llr)
    assert ((llr > 0) != code.encode(bits)).any()
    assert ok.all() and (decoded == bits).all()
    assert decoded.dtype == np.uint8


@pytest.mark.parametrize(
    ("name", "snr_db", "words"), [("wifi-648-1/2", 1.5, 3000), ("nr-576-1200", 0.9, 600)]
)
def test_the_default_is_within_a_tenth_of_a_db_of_sum_product(name, snr_db, words):
    reference = error_rate(make_code(name, decoder="sum-product"), words, snr_db)
    assert 0.01 < reference < 0.3
    assert error_rate(make_code(name), words, snr_db + 0.1) <= reference


def test_ten_iterations_follow_aff3ct():
    code = make_code("wifi-648-5/6", iterations=10)
    snr_db = 3.5 + 10 * np.log10(2 * 5 / 6)
    assert error_rate(code, 6000, snr_db + 0.1) < 0.0862 < error_rate(code, 6000, snr_db - 0.1)


def test_dvbs2_is_within_a_tenth_of_a_db_of_aff3ct():
    code = make_code("dvbs2-16200-3/5")
    assert error_rate(code, 150, 2.02 + 0.1) < 0.22 < error_rate(code, 50, 2.02 - 0.1)


def test_redundancy_versions_add_up_to_a_stronger_code():
    code = make_code("nr", k=3000, n=3600)
    (bits, first), (_, second) = (send(code, 10, 0.8, rv) for rv in code.redundancy_versions[:2])
    assert not code.decode(first)[1].any()
    assert not code.decode(2 * first)[1].any()
    decoded, ok = code.decode_buffer(code.to_buffer(first) + code.to_buffer(second, rv=2))
    assert ok.all() and (decoded == bits).all()


@pytest.mark.parametrize(("primitive", "t", "k"), [(0x402B, 12, 3072), (0x1002D, 8, 57472)])
def test_bch_corrects_t_errors_and_refuses_more(primitive, t, k):
    bch, rng = Bch(primitive, t), np.random.default_rng(0)
    words = bch.encode(rng.integers(0, 2, (t + 4, k), np.uint8))
    received = words.copy()
    for errors, word in enumerate(received):
        inner = rng.choice(np.arange(1, len(word) - 1), errors, replace=False)
        word[[0, -1, *inner][:errors]] ^= 1
    assert bch.correct(received).tolist() == [True] * (t + 1) + [False] * 3
    assert (received[: t + 1] == words[: t + 1]).all()


def test_a_full_polar_list_is_maximum_likelihood():
    information, crc = [7, 11, 13, 14, 15, 23, 27, 29, 30, 31], CRCS["crc6"]
    generator = np.array([[i & j == j for j in range(32)] for i in information], int)
    codewords = crc.attach(list(itertools.product((0, 1), repeat=4))) @ generator % 2
    syndromes = np.zeros(32, np.int64)
    syndromes[information] = crc.syndromes(10)
    llr = np.random.default_rng(0).standard_normal((20, 32), np.float32)
    words, ok = np.empty(llr.shape, np.uint8), np.empty(20, bool)
    decode_list(llr, syndromes, np.array([1024]), words, ok)
    assert ok.all() and (words == codewords[(llr @ codewords.T).argmax(axis=1)]).all()


@pytest.mark.parametrize(("name", "options"), EVERY_DECODER)
class TestBadInput:
    def test_silence_and_noise_are_not_good_words(self, name, options):
        code = make_code(name, **options)
        llr = np.zeros((6, code.n), np.float32)
        llr[1], llr[2], llr[3, :10] = np.nan, -np.inf, -5
        llr[4:] = 3 * np.random.default_rng(0).standard_normal((2, code.n))
        assert not code.decode(llr)[1].any()

    def test_nan_and_infinity_are_counted_erasures(self, name, options):
        code = make_code(name, **options)
        bits, llr = send(code, 3, 8)
        llr[1, [3, 40, 41]] = np.nan, np.inf, -np.inf
        kept = llr.copy()
        decoded, ok = code.decode(llr)
        assert ok.all() and (decoded == bits).all() and code.erasures == 3
        assert np.isfinite(code.to_buffer(llr)).all()
        np.testing.assert_array_equal(llr, kept)

    @pytest.mark.parametrize("size", [100, 3e38])
    def test_huge_llrs_decode_even_with_a_wrong_one(self, name, options, size):
        code = make_code(name, **options)
        bits, _ = send(code, 2, 0)
        llr = (2.0 * code.encode(bits) - 1) * size
        llr[1, 17] *= -1
        decoded, ok = code.decode_buffer(code.to_buffer(llr) + code.to_buffer(llr))
        assert ok.all() and (decoded == bits).all()

    def test_a_word_does_not_depend_on_its_batch(self, name, options):
        code = make_code(name, **options)
        llr = np.concatenate([send(code, 1, snr_db)[1] for snr_db in (-3, 6, 1)])
        for word, bits, ok in zip(llr, *code.decode(llr), strict=True):
            alone = code.decode(word[None])
            assert (alone[0] == bits).all() and alone[1] == ok
        assert code.decode(llr[:0])[0].shape == (0, code.k)
        assert code.encode(np.zeros((0, code.k))).shape == (0, code.n)


def test_working_memory_does_not_grow_with_the_batch():
    code = make_code("wifi-648-1/2")
    llr = np.full((20_000, code.n), -4, np.float32)
    code.decode(llr[:1])
    tracemalloc.start()
    bits, _ = code.decode(llr)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < bits.nbytes + 2e6


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: make_code("wifi-648-1/3"), "did you mean"),
        (lambda: make_code("nr"), "needs k and n"),
        (lambda: make_code("nr-100-240", k=99), "contradicts"),
        (lambda: make_code("nr", k=100, n=241), "multiple of"),
        (lambda: make_code("nr", k=100, n=110), "more than k and its CRCs, 116"),
        (lambda: make_code("nr", k=9001, n=20000), "use k = 9000"),
        (lambda: make_code("nr", k=10**9, n=10**10), "from 1 to"),
        (lambda: make_code("polar", k=12, n=64), "from 20"),
        (lambda: make_code("dvbs2-16200-3/5", bits_per_symbol=6), "from 1 to 5"),
        (lambda: make_code("wifi-648-1/2", list_size=4), "takes decoder, iterations"),
        (lambda: make_code("wifi-648-1/2", decoder="bp"), "sum-product"),
        (lambda: make_code("wifi-648-1/2").decode(np.zeros(648)), r"\(words, 648\)"),
        (lambda: make_code("wifi-648-1/2").encode(np.full((1, 324), 256)), "0 or 1"),
        (lambda: make_code("wifi-648-1/2").encode(np.zeros((1, 324)), rv=1), "rv"),
    ],
)
def test_a_mistake_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_names_are_read_as_people_type_them():
    assert make_code("WiFi_648_1/2").name == "wifi-648-1/2"
    assert make_code("DVB-S2 16200 3/5").k == 9552
    assert make_code("Polar-21-64").n == 64
