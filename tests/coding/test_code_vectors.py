"""The encoders against other software's vectors and the standards' own definitions."""

import json
from pathlib import Path

import numpy as np
import pytest

from eqnet import make_code
from eqnet.coding import wifi
from eqnet.coding.nr import gold_sequence, transport_block_size
from eqnet.coding.nr_block import CodeBlock, choose_base_graph


@pytest.fixture(scope="module")
def vectors(shared):
    return np.load(shared / "reference/coding.npz")


@pytest.mark.parametrize("name", wifi.NAMES)
def test_wifi_words_are_systematic_and_meet_every_check(shared, name):
    table = json.loads((shared / "standards/ieee80211n_ldpc.json").read_text())[name[5:]]
    eye = np.eye(table["z"], dtype=np.float32)
    checks = np.block(
        [[np.roll(eye, s, axis=1) * (s >= 0) for s in row] for row in table["shifts"]]
    )
    code = make_code(name)
    bits = np.random.default_rng(0).integers(0, 2, (3, code.k))
    coded = code.encode(bits)
    assert (coded[:, : code.k] == bits).all()
    assert not (coded @ checks.T % 2).any()


@pytest.mark.parametrize(("k", "n"), [(21, 64), (37, 96), (53, 128)])
def test_polar_words(vectors, k, n):
    coded = make_code("polar", k=k, n=n).encode(vectors[f"polar-{k}-{n}.bits"])
    assert (coded == vectors[f"polar-{k}-{n}.coded"]).all()


@pytest.mark.parametrize(
    ("k", "n", "qm"), [(100, 240, 2), (640, 1200, 4), (3840, 4800, 6), (8448, 17600, 8)]
)
def test_nr_code_blocks_in_every_redundancy_version(vectors, k, n, qm):
    block = CodeBlock(k, choose_base_graph(k, k / n), "layered", 1)
    mother = block.encode(vectors[f"ldpc-{k}-{n}-qm{qm}.bits"])
    coded = np.stack([mother[:, block.positions(n, rv, qm)] for rv in range(4)], axis=1)
    assert (coded == vectors[f"ldpc-{k}-{n}-qm{qm}.coded"]).all()


@pytest.mark.parametrize(
    ("k", "n", "qm"), [(576, 1200, 2), (28168, 58848, 4), (42016, 88272, 6), (56368, 117696, 8)]
)
def test_nr_transport_blocks(vectors, k, n, qm):
    code = make_code("nr", k=k, n=n, bits_per_symbol=qm, layers=2, rnti=1, scrambling_id=1)
    bits, coded = (vectors[f"transport-{k}-{n}-qm{qm}.{part}"] for part in ("bits", "coded"))
    assert (code.encode(bits) == coded).all()
    decoded, ok = code.decode(8.0 * coded - 4)
    assert ok.all() and (decoded == bits).all()
    assert transport_block_size(n, 0.4785) == k


def test_every_transport_block_size_splits_evenly():
    for n in np.geomspace(400, 100_000, 12).astype(int) // 2 * 2:
        for rate in (0.12, 0.6, 0.85):
            make_code("nr", k=transport_block_size(n, rate), n=n, target_rate=rate)


def test_the_gold_sequence_follows_its_recurrence():
    seed = 0x5A5A1234
    x, y = [1] + [0] * 30, [seed >> i & 1 for i in range(31)]
    for i in range(5000):
        x.append(x[i + 3] ^ x[i])
        y.append(y[i + 3] ^ y[i + 2] ^ y[i + 1] ^ y[i])
    assert (gold_sequence(seed, 3431) == (np.array(x) ^ y)[1600:]).all()


def test_puncturing_repetition_and_other_liftings_match_sionna():
    """Each entry is a word's bits and then its coded bits, from Sionna 2.2."""
    for key, packed in np.load(Path(__file__).with_name("sionna_words.npz")).items():
        family, k, n, *rate = key.split("-")
        options = {"target_rate": float(rate[0]), "rnti": 4321, "scrambling_id": 77} if rate else {}
        code = make_code(family, k=int(k), n=int(n), **options)
        bits, coded = np.split(np.unpackbits(packed, count=code.k + code.n), [code.k])
        assert (code.encode(bits[None]) == coded).all(), key
