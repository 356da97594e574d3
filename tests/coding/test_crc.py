import zlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eqnet.coding.crc import CRCS, Crc, make_crc


@pytest.mark.parametrize("name", ["crc6", "crc11", "crc16", "crc24a", "crc24b"])
def test_the_crcs_of_nr_match_the_reference(shared, name):
    vectors = np.load(shared / "reference/coding.npz")
    assert (make_crc(name).attach(vectors[f"{name}.bits"]) == vectors[f"{name}.coded"]).all()


@settings(deadline=None, derandomize=True, max_examples=30)
@given(st.binary(max_size=60))
def test_crc32_is_that_of_zlib(data):
    bits = np.unpackbits(np.frombuffer(data, np.uint8), bitorder="little")
    parity = make_crc("CRC-32").attach(bits[None])[0, -32:]
    assert np.packbits(parity, bitorder="little").view("<u4")[0] == zlib.crc32(data)


@pytest.mark.parametrize("crc", [*CRCS.values(), Crc(8, 0x07, inverted=True)], ids=str)
def test_every_length_agrees_with_a_shift_register(crc):
    rng, ones = np.random.default_rng(0), (1 << crc.length) - 1
    for k in range(20):
        bits, register = rng.integers(0, 2, k), ones * crc.inverted
        for bit in bits:
            register = (register << 1 & ones) ^ crc.polynomial * (register >> crc.length - 1 ^ bit)
        parity = "".join(map(str, crc.attach(bits[None])[0, k:]))
        assert int(parity, 2) == register ^ ones * crc.inverted


@pytest.mark.parametrize("name", CRCS)
def test_every_single_error_is_caught(name):
    word = make_crc(name).attach(np.random.default_rng(1).integers(0, 2, (1, 45)))
    assert make_crc(name).check(word).all()
    assert not make_crc(name).check(word ^ np.eye(word.size, dtype=np.uint8)).any()
