import struct

import numpy as np
import pytest

from eqnet.channels import load_responses

csiread = pytest.importorskip("csiread")
rng = np.random.default_rng(0)


def integers(*shape):
    return rng.integers(-100, 100, shape) + 1j * rng.integers(-100, 100, shape)


def packed(fields):
    """(value, width) pairs as bytes, from the lowest bit on."""
    bits = [int(value) >> bit & 1 for value, width in fields for bit in range(width)]
    return np.packbits(bits, bitorder="little").tobytes()


def intel(h, order=0b100100, agc=30):
    fields = []
    for subcarrier in h:
        fields += [(0, 3)] + [(part, 8) for v in subcarrier.ravel() for part in (v.real, v.imag)]
    body = packed(fields)
    header = struct.pack("<8xBBBBBbBBHH", *h.shape[1:], 30, 30, 30, -30, agc, order, len(body), 0)
    other = struct.pack(">HB", 2001, 0xC1) + bytes(2000)  # a frame, too long for csiread's buffer
    return other + struct.pack(">HB", 21 + len(body), 0xBB) + header + body


def atheros(h, order="<"):
    body = packed([(part, 10) for v in h.ravel() for part in (v.imag, v.real)])
    header = struct.pack(f"{order}H8xH6xBBB4xH", 25 + len(body) + 9, len(body), *h.shape, 9)
    return header + body + bytes(9)


def nexmon(words, chip):
    """words: (frames, receive, transmit, subcarriers), each of 4 bytes."""
    data = struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 1)
    for frame, core, stream in np.ndindex(words.shape[:3]):
        header = struct.pack("<I6xHHHH", 0x11111111, frame, core | stream << 3, 0, chip)
        packet = bytes(6) + b"NEXMON" + bytes(30) + header + words[frame, core, stream].tobytes()
        data += struct.pack("<8xII", len(packet), len(packet)) + packet
    return data


def load(tmp_path, data, *antennas):
    path = tmp_path / f"{len(list(tmp_path.iterdir()))}.dat"
    path.write_bytes(data)
    return load_responses(path, *antennas)


def unit(h, axis=None):
    return h / np.sqrt(np.mean(abs(h) ** 2, axis=axis, keepdims=True))


def test_an_intel_log_is_sorted_by_connector_with_the_gain_control_undone(tmp_path, caplog):
    h = integers(2, 30, 3, 2)
    log = intel(h[0]) + intel(h[0, :, :, :1]) + intel(h[1][:, ::-1], order=0b000110, agc=36)
    read = load(tmp_path, log + intel(h[0])[:-9], 3, 2)
    np.testing.assert_allclose(unit(read, (1, 2, 3)), unit(h, (1, 2, 3)), atol=1e-5)
    assert 20 * np.log10(read[0].std() / read[1].std()) == pytest.approx(6, abs=0.1)
    assert "1 packets with other antennas" in caplog.text and "cut off" in caplog.text


@pytest.mark.parametrize(("mark", "order"), [(b"", "<"), (b"", ">"), (b"\xff", ">"), (b"\0", "<")])
def test_an_atheros_log_in_each_byte_order(tmp_path, mark, order):
    h = integers(3, 56, 2, 2)
    read = load(tmp_path, mark + b"".join(atheros(each, order) for each in h), 2, 2)
    np.testing.assert_allclose(read, unit(h), atol=1e-5)


def test_a_nexmon_file_loses_its_junk_and_its_incomplete_frames(tmp_path, caplog):
    h = integers(3, 2, 2, 256)
    h[..., [0, 1, 127, 128, 129]] = 30_000
    words = h.view(float).astype("<i2").view("<u4")
    read = load(tmp_path, nexmon(words, 0x0065)[:-1100], 2, 2)
    expected = h[:2, ..., np.r_[-122:-1, 2:123]].transpose(0, 3, 1, 2)
    np.testing.assert_allclose(read, unit(expected), atol=1e-5)
    assert "14 null subcarriers of 256" in caplog.text and "left out 1 frames" in caplog.text


@pytest.mark.parametrize(("name", "chip", "bits"), [("4358", 0xDEAD, 5), ("4366c0", 0x006A, 6)])
def test_nexmons_floats_are_csireads_up_to_its_rounding(tmp_path, name, chip, bits):
    words = rng.integers(0, 2**24, (1, 1, 1, 64)) << bits | rng.integers(-2, 2, 64) % 2**bits
    read = load(tmp_path, nexmon(words.astype("<u4"), chip), 1, 1)
    theirs = csiread.Nexmon(str(tmp_path / "0.dat"), name, 20, if_report=False)
    theirs.read()
    np.testing.assert_allclose(read.ravel(), unit(theirs.csi[0, np.r_[-26:0, 1:27]]), atol=5e-3)


@pytest.mark.parametrize(
    "clean",
    [
        intel(integers(30, 2, 2))[2003:] * 3,
        atheros(integers(56, 2, 2)) * 3,
        nexmon(rng.integers(0, 2**32, (2, 2, 2, 64), "u4"), 0x006A),
    ],
    ids=["intel", "atheros", "nexmon"],
)
def test_a_damaged_log_loads_or_raises_value_error(tmp_path, clean):
    fuzz, refused = np.random.default_rng(1), 0
    for trial in range(300):
        data = np.frombuffer(clean, np.uint8).copy()
        data[fuzz.integers(0, fuzz.choice([30, 100, len(data)]), 3)] = fuzz.integers(0, 256, 3)
        try:
            cut = fuzz.integers(len(data)) if trial % 4 == 0 else None
            assert np.isfinite(load(tmp_path, data[:cut].tobytes(), 2, 2)).all()
        except ValueError as error:
            assert "the file is damaged (" not in str(error)  # that would be an unforeseen error
            refused += 1
    assert refused >= 20
