import struct
import zlib
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import eqnet
from eqnet.softbits import SoftBitReader, SoftBitWriter, read_soft_bits, write_soft_bits

COMPAT = Path(__file__).parent / "compat"
QUANTIZER = eqnet.make_quantizer("uniform", 1, "64qam", 3)
LLR = np.random.default_rng(0).normal(0, 5, (23, 1, 6)).astype(np.float32)
RESTORED = QUANTIZER.decompress(QUANTIZER.compress(LLR), len(LLR))


def written(step=10**6, threads=1):
    writer, flat = SoftBitWriter(QUANTIZER, 5, threads), LLR.ravel()
    pieces = [writer.write(flat[start : start + step]) for start in range(0, len(flat), step)]
    return b"".join(pieces) + writer.close()


def read_until_refused(stream):
    reader, parts = SoftBitReader(QUANTIZER), [LLR[:0]]
    with pytest.raises(ValueError, match="the stream") as refusal:
        for part in reader.read(stream):
            parts.append(part)
        reader.close()
    return np.concatenate(parts), str(refusal.value)


@pytest.mark.parametrize("step", [1, 7, 30, 61])
def test_cuts_change_neither_the_bytes_nor_the_llrs(step):
    stream, reader = written(), SoftBitReader(QUANTIZER, threads=2)
    assert written(step, threads=2) == stream
    cuts = [(2 * stream)[start : start + step] for start in range(0, 2 * len(stream), step)]
    parts = [part for cut in cuts for part in reader.read(cut)]
    reader.close()
    np.testing.assert_array_equal(np.concatenate(parts), np.concatenate([RESTORED, RESTORED]))


def test_a_flush_sends_the_whole_uses_that_are_held():
    writer, reader, flat = SoftBitWriter(QUANTIZER, 100), SoftBitReader(QUANTIZER), LLR.ravel()
    (early,) = reader.read(writer.write(flat[:20]) + writer.flush() + writer.flush())
    (late,) = reader.read(writer.write(flat[20:]) + writer.close())
    reader.close()
    np.testing.assert_array_equal(early, RESTORED[:3])
    np.testing.assert_array_equal(late, RESTORED[3:])


@pytest.mark.parametrize("step", [1, 1000])
@pytest.mark.parametrize("into", [-30, -1, 0])
def test_after_a_known_gap_reading_goes_on_from_the_next_chunk(step, into):
    stream, reader = written(), SoftBitReader(QUANTIZER)
    chunk = stream.index(b"EQS", 1)
    parts = list(reader.read(stream[: chunk + 9]))
    reader.resync()
    rest = b"EQS, by chance" + stream[3 * chunk + into :]
    for start in range(0, len(rest), step):
        parts += reader.read(rest[start : start + step])
    reader.close()
    np.testing.assert_array_equal(np.concatenate(parts), np.delete(RESTORED, range(5, 15), 0))


@pytest.mark.parametrize(
    ("method", "model"), [("auto", None), ("eqnet", "eqnet-2x2-64qam-2bit"), ("max-mi", None)]
)
def test_a_file_opens_with_the_model_that_it_names(tmp_path, method, model):
    quantizer, llr = eqnet.make_quantizer(method, 2, "64qam", 3, model), LLR[:22].reshape(11, 2, 6)
    write_soft_bits(tmp_path / "x.eqs", quantizer, llr)
    expected = quantizer.decompress(quantizer.compress(llr), len(llr))
    np.testing.assert_array_equal(read_soft_bits(tmp_path / "x.eqs"), expected)


@pytest.mark.parametrize("uses", [0, 23])
def test_a_file_opens_only_with_the_quantizer_that_wrote_it(tmp_path, uses):
    write_soft_bits(tmp_path / "x.eqs", QUANTIZER, LLR[:uses])
    np.testing.assert_array_equal(read_soft_bits(tmp_path / "x.eqs", QUANTIZER), RESTORED[:uses])
    with pytest.raises(ValueError, match=r"x\.eqs was written by 'uniform.*so 'max-mi"):
        read_soft_bits(tmp_path / "x.eqs", eqnet.make_quantizer("max-mi", 1, "64qam", 3))


@settings(max_examples=300, deadline=None, derandomize=True)
@given(st.data())
def test_damage_anywhere_is_refused_after_the_good_chunks_before_it(data):
    stream = written()
    start = data.draw(st.integers(1, len(stream) - 1))
    stop = data.draw(st.integers(start, len(stream)))
    damaged = stream[:start] + data.draw(st.binary(max_size=8)) + stream[stop:]
    if damaged != stream:
        llr, _ = read_until_refused(damaged)
        np.testing.assert_array_equal(llr, RESTORED[: len(llr)])


@pytest.mark.parametrize(
    ("place", "value", "message"),
    [
        (0, b"RIFF", "does not hold soft bits"),
        (3, b"\2", "needs a newer gr-eqnet"),
        (9, b"\0\0\0\1", "chunk missing"),
        (13, b"\0\0\0\4", "is damaged"),
        (13, b"\xff\xff\xff\xff", "past the limit"),
        (17, b"\xff\xff\xff\xff", "past the limit"),
    ],
)
def test_a_header_with_a_right_crc_is_still_checked(place, value, message):
    stream = bytearray(written())
    stream[place : place + len(value)] = value
    stream[21:25] = struct.pack(">I", zlib.crc32(stream[:21]))
    assert message in read_until_refused(bytes(stream))[1]


@pytest.mark.parametrize("method", ["uniform", "max-mi", "eqnet"])
def test_the_files_of_format_1_still_open(method):
    quantizer = eqnet.make_quantizer(method, 2, "64qam", 3)
    llr = read_soft_bits(COMPAT / f"soft-bits-1-{method}.eqs", quantizer)
    expected = np.load(COMPAT / "soft-bits-1.npz")[method]
    np.testing.assert_allclose(llr, expected, rtol=1e-3, atol=1e-3)


@pytest.mark.parametrize("modulation", ["16qam", "64qam", "256qam"])
def test_the_vector_quantizers_files_still_open(modulation):
    llr = read_soft_bits(COMPAT / f"soft-bits-1-vector-{modulation}.eqs")
    np.testing.assert_array_equal(llr, np.load(COMPAT / "soft-bits-1-vector.npz")[modulation])
