import itertools

import numpy as np
import pytest

import eqnet
from eqnet.models.store import load_model, pack_arrays, save_model
from eqnet.quantization.nearest import listed, nearest, nearest_listed, scorer

RNG = np.random.default_rng(0)


def cross_entropy(entries, soft):
    one = (1 + soft) / 2
    return (one * np.logaddexp(0, -entries) + (1 - one) * np.logaddexp(0, entries)).sum(axis=-1)


@pytest.mark.parametrize("size", [2, 8, 48])
def test_the_searches_find_what_brute_force_finds(size):
    soft = RNG.uniform(-1, 1, (101, 6)).astype(np.float32)
    entries, groups = RNG.normal(0, 3, (5, size, 6)), RNG.integers(0, 5, 101, np.int32)
    found = np.empty(101, np.int32)
    nearest(soft, scorer(entries[0]), found)
    assert found.tolist() == cross_entropy(entries[0], soft[:, None]).argmin(axis=1).tolist()
    labels = RNG.permutation(5 * size).reshape(5, size)
    nearest_listed(soft, 3, groups, listed(entries[..., 3:], labels), found)
    best = cross_entropy(entries[groups, :, 3:], soft[:, None, 3:]).argmin(axis=1)
    assert found.tolist() == labels[groups, best].tolist()


@pytest.mark.parametrize("size", [1, 2, 3])
def test_a_mirrored_symbol_comes_back_mirrored(size):
    quantizer, llrs = eqnet.make_quantizer("vector", 1, "64qam", size), RNG.normal(0, 2, (50, 1, 6))

    def restored(values):
        return quantizer.decompress(quantizer.compress(values), 50)

    for order, *signs in itertools.product([range(6), [1, 0, 3, 2, 5, 4]], [1, -1], [1, -1]):
        mirror = [*signs, 1, 1, 1, 1]
        expected = restored(llrs)[..., order] * mirror
        np.testing.assert_array_equal(restored(llrs[..., order] * mirror), expected)


def test_bits_beyond_the_largest_codebooks_change_nothing():
    llrs = RNG.normal(0, 2, (50, 3, 8))
    sized = [eqnet.make_quantizer("vector", 3, "256qam", bits / 8) for bits in (23, 31)]
    np.testing.assert_array_equal(*(each.decompress(each.compress(llrs), 50) for each in sized))


@pytest.mark.parametrize(
    ("streams", "modulation", "size", "method"),
    [
        (2, "64qam", 3, "vector"),
        (7, "16qam", 1.5, "vector"),
        (1, "256qam", 3.875, "vector"),
        (2, "64qam", 4, "max-mi"),
        (4, "16qam", 1, "max-mi"),
        (2, "qpsk", 3, "max-mi"),
        (1, "8psk", 3, "max-mi"),
    ],
)
def test_auto_takes_the_scalar_quantizer_where_it_is_as_good(streams, modulation, size, method):
    assert eqnet.make_quantizer("auto", streams, modulation, size).method == method


@pytest.mark.parametrize(
    "damage",
    [
        lambda arrays: arrays | {"shortlists": arrays["shortlists"] + 1},
        lambda arrays: arrays | {"shortlists": -arrays["shortlists"]},
        lambda arrays: arrays | {"cells": arrays["cells"][1:]},
        lambda arrays: arrays | {"axes": arrays["axes"] * np.nan},
        lambda arrays: {"cells": arrays["cells"]},
    ],
)
def test_codebooks_that_do_not_fit_are_refused(tmp_path, damage):
    model = load_model("vector-16qam")
    description = model.manifest.model_dump(exclude={"format", "checksums", "fingerprint"})
    files = {"codebooks.npz": pack_arrays(**damage(model.arrays("codebooks.npz")))}
    with pytest.raises(ValueError, match="does not fit its manifest"):
        eqnet.make_quantizer(
            "auto", 2, "16qam", 3, save_model(tmp_path, files, **description).folder
        )


def test_auto_does_not_pass_over_a_damaged_model(tmp_path, monkeypatch):
    monkeypatch.setenv("EQNET_MODELS", str(tmp_path))
    (tmp_path / "vector-1024qam").mkdir()
    (tmp_path / "vector-1024qam" / "manifest.yaml").write_text("format: 1\n")
    with pytest.raises(ValueError, match="vector-1024qam"):
        eqnet.make_quantizer("auto", 1, "1024qam")
