import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import eqnet
from eqnet.quantization import QUANTIZERS
from eqnet.quantization.codebook import nearest_level_codebook

METHODS = ("vector", "eqnet", "max-mi", "uniform")


def soft_bits(streams, modulation, snr_db, uses, detector="exact"):
    rng, qam = np.random.default_rng(0), eqnet.make_constellation(modulation)
    bits = rng.integers(0, 2, (uses, streams, qam.bits_per_symbol))
    h = rng.standard_normal((uses, streams, streams, 2)) @ [1, 1j] / np.sqrt(2)
    noise_var = streams * 10 ** (-snr_db / 10)
    noise = rng.standard_normal((uses, streams, 2)) @ [1, 1j] * np.sqrt(noise_var / 2)
    y = (h @ qam.map(bits))[..., 0] + noise
    return eqnet.make_detector(detector, streams, modulation)(y, h, noise_var), bits


def restored(quantizer, llrs):
    return quantizer.decompress(quantizer.compress(llrs), len(llrs))


def information_lost(quantizer, llrs):
    """The mean divergence of the restored bit probabilities from the true ones, in nats."""
    after, one = restored(quantizer, llrs), 0.5 + 0.5 * np.tanh(llrs / 2)
    return np.mean(np.logaddexp(0, after) - np.logaddexp(0, llrs) - one * (after - llrs))


@pytest.fixture(params=METHODS)
def quantizer(request):
    return eqnet.make_quantizer(request.param, 2, "64qam", bits_per_llr=3)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(st.integers(1, 10), min_size=1, max_size=7), st.integers(1, 30), st.randoms())
def test_indices_are_packed_most_significant_bit_first(widths, rows, random):
    levels = [np.linspace(-0.9, 0.9, 2**width, dtype=np.float32) for width in widths]
    indices = [[random.randrange(2**width) for width in widths] for _ in range(rows)]
    values = np.array([[each[i] for each, i in zip(levels, row, strict=True)] for row in indices])
    text = "".join(f"{i:0{w}b}" for row in indices for i, w in zip(row, widths, strict=True))
    expected = np.packbits([int(bit) for bit in text])
    codebook, data = nearest_level_codebook(levels), np.empty_like(expected)
    codebook.pack(values, data)
    np.testing.assert_array_equal(data, expected)
    np.testing.assert_array_equal(codebook.rounded(values), values)


@pytest.mark.parametrize("method", QUANTIZERS)
@pytest.mark.parametrize("uses", [0, 1, 101])
@pytest.mark.parametrize(
    ("streams", "modulation", "size"),
    [(2, "64qam", 3), (2, "64qam", 2), (1, "256qam", 1.875), (1, "256qam", 2.25), (4, "16qam", 4)],
)
def test_the_bytes_are_tightly_packed(method, streams, modulation, size, uses):
    llrs, _ = soft_bits(streams, modulation, 15, uses, "lmmse")
    quantizer = eqnet.make_quantizer(method, streams, modulation, bits_per_llr=size)
    data = quantizer.compress(llrs)
    assert isinstance(data, bytes)
    assert len(data) == np.ceil(llrs.size * size / 8)
    assert quantizer.decompress(data, uses).shape == llrs.shape


@pytest.mark.parametrize(
    ("streams", "modulation", "snr_db", "size", "detector"),
    [
        (2, "16qam", 11, 3, "exact"),
        (2, "64qam", 16.5, 3, "exact"),
        (2, "64qam", 16.5, 2, "exact"),
        (2, "256qam", 21.5, 3, "exact"),
        (1, "64qam", 14, 3, "exact"),
        (1, "256qam", 18.5, 1.875, "exact"),
        (1, "256qam", 18.5, 2.25, "exact"),
        (8, "16qam", 13, 3, "mmse-sic"),
        (32, "16qam", 13, 3, "lmmse"),
    ],
)
def test_learned_beats_max_mi_which_beats_uniform(streams, modulation, snr_db, size, detector):
    llrs, _ = soft_bits(streams, modulation, snr_db, 8000 // streams, detector)
    quantizers = [eqnet.make_quantizer(each, streams, modulation, size) for each in METHODS]
    vector, learned, max_mi, uniform = (information_lost(each, llrs) for each in quantizers)
    assert learned < max_mi < uniform
    assert vector < (0.9 * learned if streams == 2 else max_mi / 2)


def test_more_bits_lose_less(quantizer):
    llrs, _ = soft_bits(2, "64qam", 16.5, 3000)
    method = quantizer.identity.split()[0]
    sized = [eqnet.make_quantizer(method, 2, "64qam", size) for size in (1, 1.5, 2, 3, 4)]
    lost = [information_lost(each, llrs) for each in sized]
    assert lost == sorted(lost, reverse=True)
    assert len({each.identity for each in sized}) == 5


@pytest.mark.parametrize(
    ("streams", "modulation", "size"),
    [
        (2, "64qam", 3),
        (2, "64qam", 2),
        (4, "16qam", 3),
        (2, "256qam", 3),
        (1, "256qam", 1.875),
        (8, "16qam", 3),
        (16, "16qam", 3),
    ],
)
@pytest.mark.parametrize("method", ["vector", "eqnet"])
def test_sure_bits_come_back_right_and_sure(method, streams, modulation, size):
    bits = np.random.default_rng(0).integers(
        0, 2, (3000, streams, eqnet.make_constellation(modulation).bits_per_symbol)
    )
    quantizer = eqnet.make_quantizer(method, streams, modulation, size)
    for strength in (30, 1e8, 3e38):
        assert (restored(quantizer, (2 * bits - 1) * strength) * (2 * bits - 1)).min() > 1


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
def test_a_bad_number_erases_its_use_alone(quantizer, bad):
    llrs, _ = soft_bits(2, "64qam", 16.5, 50)
    expected = restored(quantizer, llrs)
    llrs[7, 1, 2], llrs[9] = bad, 0
    expected[[7, 9]] = 0
    np.testing.assert_array_equal(restored(quantizer, llrs), expected)
    assert quantizer.erasures == 1


def test_a_long_call_equals_its_parts(quantizer):
    llrs, _ = soft_bits(2, "64qam", 16.5, 30_001, "lmmse")
    assert quantizer.compress(llrs) == quantizer.compress(llrs[:8]) + quantizer.compress(llrs[8:])
    np.testing.assert_array_equal(restored(quantizer, llrs)[-9:], restored(quantizer, llrs[-9:]))


def test_any_bytes_restore_to_finite_llrs(quantizer):
    assert np.isfinite(quantizer.decompress(np.random.default_rng(0).bytes(4500), 1000)).all()


def test_wrong_sizes_are_named(quantizer):
    with pytest.raises(ValueError, match="take 45 bytes, not 44"):
        quantizer.decompress(bytes(44), 10)
    with pytest.raises(ValueError, match=r"shape \(uses, 2, 6\)"):
        quantizer.compress(np.zeros((3, 12)))


@pytest.mark.parametrize("method", QUANTIZERS)
@pytest.mark.parametrize("size", [0, -1, 2.1, 100, np.nan, np.inf, "3"])
def test_impossible_sizes_are_refused(method, size):
    with pytest.raises(ValueError, match="bits_per_llr must be"):
        eqnet.make_quantizer(method, 2, "64qam", size)


def test_a_link_without_a_model_is_told_how_to_get_one():
    with pytest.raises(ValueError, match="eqnet train eqnet --streams 3 --modulation 16qam"):
        eqnet.make_quantizer("eqnet", 3, "16qam")
