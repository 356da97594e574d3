import struct

import numpy as np
import pytest
from scipy.io import wavfile

from eqnet.recordings import Recording

PARTS = np.random.default_rng(0).integers(-128, 128, (1000, 2)) / 128
SAMPLES = PARTS.view(complex)
DATA = (PARTS * 32768).astype("<i2").tobytes()
FORMAT = struct.pack("<HHIIHH", 1, 2, 2_400_000, 9_600_000, 4, 16)
AUXI = struct.pack("<8H16xI128x", 2024, 2, 4, 29, 12, 0, 1, 500, 433_900_000)


def chunk(name, body, size=None):
    return (
        name
        + struct.pack("<I", len(body) if size is None else size)
        + body
        + b"\0" * (len(body) % 2)
    )


def wav(*chunks, magic=b"RIFF"):
    return chunk(magic, b"WAVE" + b"".join(chunks))


@pytest.mark.parametrize(
    "stored",
    [
        (PARTS * 128 + 128).astype("u1"),
        (PARTS * 2**15).astype("<i2"),
        (PARTS * 2**31).astype("<i4"),
        PARTS.astype("<f4"),
        PARTS.astype("<f8"),
    ],
    ids=lambda stored: stored.dtype.name,
)
def test_type_rate_and_frequency_come_from_the_header_and_the_name(tmp_path, play, stored):
    path = tmp_path / "baseband_915000000Hz_12-00-00_01-01-2024.WAV"
    wavfile.write(path, 2_400_000, stored)
    samples, _, recording = play(path)
    np.testing.assert_array_equal(samples, SAMPLES)
    assert (recording.sample_rate, recording.frequency, recording.damage) == (2.4e6, 915e6, None)


EXTENSIBLE = b"\xfe\xff" + FORMAT[2:] + struct.pack("<HHIH14x", 22, 16, 3, 1)
DS64 = chunk(b"ds64", struct.pack("<QQQI", 0, len(DATA), 1000, 0))
LAYOUTS = {
    "tags": wav(
        chunk(b"JUNK", b"odd"),
        chunk(b"fmt ", FORMAT),
        chunk(b"data", DATA),
        chunk(b"LIST", b"x" * 40),
    ),
    "extensible": wav(chunk(b"fmt ", EXTENSIBLE), chunk(b"data", DATA)),
    "killed": wav(chunk(b"fmt ", FORMAT), chunk(b"data", DATA, 0)),
    "rf64": wav(
        DS64,
        chunk(b"fmt ", FORMAT),
        chunk(b"data", DATA, 2**32 - 1),
        chunk(b"LIST", b"xx"),
        magic=b"RF64",
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_only_the_samples_are_read_even_if_a_format_is_given(tmp_path, play, layout):
    (tmp_path / "x.iq").write_bytes(LAYOUTS[layout])
    for sample_format in (None, "ci16_le"):
        samples, _, recording = play(tmp_path / "x.iq", sample_format)
        np.testing.assert_array_equal(samples, SAMPLES)
        assert recording.damage is None


def test_the_auxi_chunk_gives_the_tuning_and_a_cut_is_noticed(tmp_path, play):
    whole = wav(chunk(b"fmt ", FORMAT), chunk(b"auxi", AUXI), chunk(b"data", DATA))
    (tmp_path / "x.wav").write_bytes(whole[:-400])
    samples, _, recording = play(tmp_path / "x.wav")
    assert (recording.frequency, recording.start_time) == (433.9e6, 1709208001.5)
    assert len(samples) == 900 and "cut off" in recording.damage


def test_audio_is_refused(tmp_path):
    wavfile.write(tmp_path / "x.wav", 48000, np.zeros(10, np.int16))
    with pytest.raises(ValueError, match="I and Q come in pairs"):
        Recording(tmp_path / "x.wav")


def test_a_fuzzed_header_reads_or_raises_value_error(tmp_path, play):
    clean = wav(DS64, chunk(b"fmt ", EXTENSIBLE), chunk(b"auxi", AUXI), chunk(b"data", DATA))
    fuzz, noticed = np.random.default_rng(0), 0
    for trial in range(500):
        data = np.frombuffer(clean, np.uint8).copy()
        data[fuzz.integers(0, 150, 3)] = fuzz.integers(0, 256, 3)
        (tmp_path / "x.wav").write_bytes(data[: fuzz.integers(300) if trial % 4 == 0 else None])
        try:
            noticed += bool(play(tmp_path / "x.wav")[2].damage)
        except ValueError as error:
            assert "x.wav" in str(error)
            noticed += 1
    assert noticed > 200
