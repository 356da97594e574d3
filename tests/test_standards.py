"""What the reference vectors in ../shared guard, from data that a plain clone can make.

A digest here is that of a result which agreed with the standard's table or with Sionna 2.2.
"""

import hashlib
import json
from pathlib import Path

import numpy as np
import pytest
from scipy.special import logsumexp

import eqnet
from eqnet.coding import wifi
from eqnet.coding.crc import make_crc
from eqnet.coding.nr import transport_block_size
from eqnet.coding.nr_block import CodeBlock, choose_base_graph

PACKAGE = Path(eqnet.__file__).parent
QAM_BITS = {"qpsk": 2, "16qam": 4, "64qam": 6, "256qam": 8, "1024qam": 10}


def digest(values):
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()[:12]


def some_bits(count):
    data = hashlib.shake_128(b"bits").digest(count // 8 + 1)
    return np.unpackbits(np.frombuffer(data, np.uint8), count=count)[None]


def labels(bits):
    return np.arange(2**bits)[:, None] >> np.arange(bits)[::-1] & 1


def qam(bits):
    """TS 38.211 section 5.1, whose formulas nest one level deeper for each pair of bits."""
    signs, axes = 1 - 2 * labels(bits).reshape(-1, bits // 2, 2), 0
    for level in range(bits // 2):
        axes = signs[:, -1 - level] * (2**level - axes)
    return axes @ [1, 1j] / np.sqrt(2 * (2**bits - 1) / 3)


def soft_bits(y, noise_var, bits, reduce=logsumexp):
    scores = -(abs(y[..., None] - qam(bits)) ** 2) / noise_var[..., None]
    ones = labels(bits).T == 1
    return np.stack([reduce(scores[..., o], -1) - reduce(scores[..., ~o], -1) for o in ones], -1)


def gaussian(*shape):
    return np.random.default_rng(shape).normal(size=(*shape, 2)) @ [0.5**0.5, 0.5**0.5 * 1j]


@pytest.mark.parametrize("name", QAM_BITS)
def test_qam_points_and_their_soft_bits_follow_the_formulas(name):
    bits = QAM_BITS[name]
    np.testing.assert_allclose(eqnet.make_constellation(name).points, qam(bits), atol=1e-6)
    y, noise_var = gaussian(50), np.geomspace(1e-2, 1, 50)
    for method, reduce in (("exact", logsumexp), ("maxlog", np.max)):
        llrs = eqnet.make_demapper(method, name)(y, noise_var)
        np.testing.assert_allclose(llrs, soft_bits(y, noise_var, bits, reduce), 2e-4, 2e-3)


@pytest.mark.parametrize(
    ("receivers", "streams", "name"), [(2, 2, "64qam"), (3, 2, "16qam"), (4, 4, "qpsk")]
)
def test_lmmse_is_the_textbook_filter_without_its_bias(receivers, streams, name):
    y, h, noise_var = gaussian(40, receivers), gaussian(40, receivers, streams), 0.1
    adjoint = h.conj().swapaxes(1, 2)
    filters = np.linalg.solve(adjoint @ h + noise_var * np.eye(streams), adjoint)
    gain = np.einsum("usr,urs->us", filters, h).real
    symbols = np.einsum("usr,ur->us", filters, y) / gain
    llrs = eqnet.make_detector("lmmse", streams, name)(y, h, noise_var)
    np.testing.assert_allclose(llrs, soft_bits(symbols, 1 / gain - 1, QAM_BITS[name]), 1e-3, 5e-3)


@pytest.mark.parametrize(
    ("name", "powers"),
    {
        "crc6": (6, 5, 0),
        "crc11": (11, 10, 9, 5, 0),
        "crc16": (16, 12, 5, 0),
        "crc24a": (24, 23, 18, 17, 14, 11, 10, 7, 6, 5, 4, 3, 1, 0),
        "crc24b": (24, 23, 6, 5, 1, 0),
    }.items(),
)
def test_a_single_one_gives_the_crcs_polynomial_of_ts_38_212(name, powers):
    word = make_crc(name).attach([[1]])[0]
    assert tuple(powers[0] - np.flatnonzero(word)) == powers


@pytest.mark.parametrize(
    ("file", "expected"),
    [("coding/tables/wifi.json", "27f8959ab7f9"), ("channels/tr38901.json", "023343c8a2aa")],
)
def test_the_tables_are_unchanged(file, expected):
    tables = json.loads((PACKAGE / file).read_text())
    tables.pop("source", None)
    assert digest(tables) == expected


@pytest.mark.parametrize("name", wifi.NAMES)
def test_wifi_words_meet_the_checks_of_their_table(name):
    code = eqnet.make_code(name)
    shifts = json.loads((PACKAGE / "coding/tables/wifi.json").read_text())[name[5:]]
    (word,) = code.encode(some_bits(code.k))
    assert (word[: code.k] == some_bits(code.k)).all()
    for row in shifts:
        terms = zip(word.reshape(24, -1), row, strict=True)
        assert not (sum(np.roll(part, -shift) for part, shift in terms if shift >= 0) % 2).any()


def test_polar_words_are_unchanged():
    sizes = [(21, 64), (37, 96), (53, 128)]
    words = [eqnet.make_code("polar", k=k, n=n).encode(some_bits(k)).tolist() for k, n in sizes]
    assert digest(words) == "61a5042c43d6"


def test_nr_code_blocks_are_unchanged_in_every_redundancy_version():
    words = []
    for k, n, qm in [(100, 240, 2), (640, 1200, 4), (3840, 4800, 6), (8448, 17600, 8)]:
        block = CodeBlock(k, choose_base_graph(k, k / n), "layered", 1)
        (mother,) = block.encode(some_bits(k))
        words += [mother[block.positions(n, version, qm)].tolist() for version in range(4)]
    assert digest(words) == "f0a3a807bca8"


def test_nr_transport_blocks_are_unchanged_and_decode():
    words = []
    for k, n, qm in [(576, 1200, 2), (28168, 58848, 4), (42016, 88272, 6)]:
        assert transport_block_size(n, 0.4785) == k
        code = eqnet.make_code(
            "nr", k=k, n=n, bits_per_symbol=qm, layers=2, rnti=1, scrambling_id=1
        )
        coded = code.encode(some_bits(k))
        decoded, ok = code.decode(8.0 * coded - 4)
        assert ok.all() and (decoded == some_bits(k)).all()
        words.append(coded.tolist())
    assert digest(words) == "0b1b3d59a0a9"
