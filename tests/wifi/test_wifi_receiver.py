import json
import shutil
import subprocess
import sys
import zlib

import numpy as np
import pytest

from eqnet.channels import ChannelOptions, Impairments, Noise, SampleChannel
from eqnet.channels.resampler import Resampler
from eqnet.ofdm.synthesis import preamble, stream_training
from eqnet.wifi import WifiReceiver

RATES = {"11a_6": 6, "11a_18": 18, "11a_24": 24, "11a_48": 48, "11n_26": 26, "11n_65": 65}


def load(shared, name):
    parts = np.fromfile(shared / f"recordings/wifi_{name}mbps.ci16", "<i2")
    samples = parts.astype(np.float32).view(np.complex64)[:, None]
    return samples * (0.25 / np.sqrt(np.mean(abs(samples[abs(samples) > 300]) ** 2)))


def receive(samples, cuts=(), **options):
    receiver = WifiReceiver(samples.shape[1], **options)
    return [f for piece in np.split(samples, cuts) for f in receiver.push(piece)] + receiver.flush()


def good(frames):
    return [frame.data for frame in frames if frame.fcs_ok]


@pytest.mark.parametrize("name", RATES)
def test_every_recorded_frame_passes_its_fcs(shared, name):
    samples = load(shared, name)
    frames = receive(samples)
    # The bursts are counted from the power alone.
    loud = np.convolve(abs(samples[:, 0]), np.ones(6) / 6, "same") > 0.025
    edges = np.flatnonzero(np.diff(loud, prepend=False, append=False)).reshape(-1, 2)
    assert len(good(frames)) == len(frames) >= np.count_nonzero(np.diff(edges) > 400) >= 15
    assert all(zlib.crc32(frame.data) == 0x2144DF1C for frame in frames)
    assert RATES[name] in {frame.mode.mbps for frame in frames}
    assert good(receive(samples, np.arange(0, len(samples), 211))) == good(frames)


@pytest.mark.parametrize(
    ("name", "snr_db", "fading"),
    [
        ("11a_6", 4, "awgn"),
        ("11a_6", 15, ChannelOptions(name="tdl-c", delay_spread=150e-9)),
        ("11a_24", 24, ChannelOptions(name="tdl-b", delay_spread=100e-9)),
        ("11n_26", 13, "awgn"),
        ("11n_65", 23, "awgn"),
        ("11n_65", 35, ChannelOptions(name="tdl-a", delay_spread=50e-9)),
    ],
)
def test_recorded_frames_survive_weak_signals_and_echoes(shared, name, snr_db, fading):
    samples, passed = load(shared, name), 0
    faults = Impairments(carrier_offset=0.6, clock_offset_ppm=30, dc_offset_db=-15, redraw=False)
    sent = good(receive(samples))
    for seed in range(6):
        channel = SampleChannel(fading, 1, 1, snr_db, faults, seed)
        passed += len(good(receive(np.concatenate([channel(samples), channel.flush()]))))
    assert passed >= 0.93 * 6 * len(sent)


def test_a_recording_at_a_higher_rate_is_resampled(shared):
    samples = load(shared, "11a_48")
    assert good(receive(Resampler(0.8, 1)(samples), sample_rate=25e6)) == good(receive(samples))


# A transmitter for what the recordings lack, written from the standard one bit at a time.


def number(value, width):
    return [value >> place & 1 for place in range(width)]


def scrambler(state, count):
    for _ in range(count):
        state = [state[3] ^ state[6], *state[:6]]
        yield state[0]


def crc8(bits):
    register = 0xFF
    for bit in bits:
        register = (register << 1 & 0xFF) ^ 7 * (register >> 7 ^ bit)
    return number(register ^ 0xFF, 8)[::-1]


def modulate(bits, width, kept, first, ht, guard=16, turn=1):
    register, coded = 0, []
    for bit in bits:
        register = register >> 1 | bit << 6
        coded += [(register & 0o133).bit_count() % 2, (register & 0o171).bit_count() % 2]
    coded = [bit for place, bit in enumerate(coded) if kept[place % len(kept)] == "1"]
    edge, columns = (28, 13) if ht else (26, 16)
    carriers = [k for k in range(-edge, edge + 1) if abs(k) not in (0, 7, 21)]
    size, s = len(carriers) * width, max(width // 2, 1)
    levels = {1: [-1, 1], 2: [-3, -1, 3, 1], 3: [-7, -5, -1, -3, 7, 5, 1, 3]}[s]
    polarity, samples = [1 - 2 * bit for bit in scrambler([1] * 7, 127)], []
    for symbol in range(len(coded) // size):
        sent = np.zeros(size, int)
        for k in range(size):
            i = size // columns * (k % columns) + k // columns
            sent[s * (i // s) + (i + size - columns * i // size) % s] = coded[symbol * size + k]
        axes = np.take(levels, sent.reshape(-1, s) @ (1 << np.arange(s)[::-1])) / np.std(levels)
        bins = np.zeros(64, complex)
        bins[carriers] = turn * (axes if width == 1 else (axes[::2] + 1j * axes[1::2]) / 2**0.5)
        pilots = np.roll([1, 1, 1, -1], -symbol * ht)
        bins[[-21, -7, 7, 21]] = polarity[(first + symbol) % 127] * pilots
        body = np.fft.ifft(bins) * 64 / (2 * edge) ** 0.5
        samples += [*body[-guard:], *body]
    return samples


def ht_frame(data, mcs, short_guard=False, aggregated=False, ldpc=False):
    width, kept, per_symbol = {
        0: (1, "11", 26),
        2: (2, "111001", 78),
        4: (4, "111001", 156),
        5: (6, "1110", 208),
        7: (6, "1110011001", 260),
    }[mcs]
    legacy = [1, 1, 0, 1, 0, *number(99, 12)]
    signal = [
        *number(mcs, 8),
        *number(len(data), 16),
        1,
        1,
        1,
        aggregated,
        0,
        0,
        ldpc,
        short_guard,
        0,
        0,
    ]
    bits = [0] * 16 + [bit for byte in data for bit in number(byte, 8)]
    end = len(bits)
    bits += [0] * (6 + -(end + 6) % per_symbol)
    bits = [a ^ b for a, b in zip(bits, scrambler(number(93, 7), len(bits)), strict=True)]
    bits[end : end + 6] = [0] * 6
    parts = [
        preamble(1)[:, 0],
        modulate([*legacy, sum(legacy) % 2, *[0] * 6], 1, "11", 0, False),
        modulate([*signal, *crc8(signal), *[0] * 6], 1, "11", 1, False, turn=1j),
        preamble(1)[:80, 0],
        stream_training(1)[:, 0],
        modulate(bits, width, kept, 3, True, 8 if short_guard else 16),
        np.zeros(100),
    ]
    return 0.25 * np.concatenate(parts)[:, None]


def mac_frame(length, seed=0):
    body = np.random.default_rng(seed).bytes(length - 4)
    return body + zlib.crc32(body).to_bytes(4, "little")


@pytest.mark.parametrize("short_guard", [False, True])
@pytest.mark.parametrize(("mcs", "length"), [(0, 4000), (2, 700), (4, 1500), (5, 333), (7, 3000)])
def test_both_guard_intervals_with_echoes_and_drift(mcs, length, short_guard):
    data = mac_frame(length)
    faults = Impairments(carrier_offset=-0.7, clock_offset_ppm=40, phase_noise_deg=1, delay=0.5)
    channel = SampleChannel(ChannelOptions(name="tdl-a", delay_spread=50e-9), 1, 1, 34, faults)
    frames = receive(channel(np.tile(ht_frame(data, mcs, short_guard), (3, 1))))
    assert good(frames) == [data] * 3
    assert frames[0].mode.guard == (8 if short_guard else 16)


def test_an_aggregate_gives_the_frames_after_a_damaged_delimiter():
    parts, data = [mac_frame(length, length) for length in (101, 64, 1500)], b""
    for part in parts:
        head = [0] * 4 + number(len(part), 12)
        delimiter = np.packbits([*head, *crc8(head), *number(0x4E, 8)], bitorder="little")
        delimiter[1] ^= part is parts[1]
        data += bytes(-len(data) % 4) + delimiter.tobytes() + part
    assert good(receive(ht_frame(data, 7, aggregated=True))) == [parts[0], parts[2]]


def test_what_is_not_supported_is_named():
    receiver = WifiReceiver()
    assert receiver.push(ht_frame(mac_frame(200), 0, ldpc=True)) == []
    assert receiver.skipped == {"LDPC": 1}


@pytest.mark.parametrize("tone", [0, 0.5, 0.7, 1, 1.5, 30])
def test_noise_and_tones_give_no_wifi_frame(tone):
    assert (
        receive(Noise().draw(300_000, 1) + tone * np.exp(0.3j * np.arange(300_000))[:, None]) == []
    )


def eqnet_wifi(*arguments):
    command = [sys.executable, "-m", "eqnet_cli", "wifi", *arguments, "--format", "ci16_le"]
    return subprocess.run(command, capture_output=True, text=True, timeout=200)


def test_wireshark_reads_the_pcap_and_agrees_on_each_fcs(shared, tmp_path):
    if not shutil.which("tshark"):
        pytest.skip("tshark is not installed")
    pcap = tmp_path / "out.pcap"
    assert eqnet_wifi(shared / "recordings/wifi_11n_65mbps.ci16", "--pcap", pcap).returncode == 0
    fields = ["-e", "wlan.fcs.status", "-e", "wlan_radio.data_rate"]
    command = [
        "tshark",
        "-n",
        "-r",
        pcap,
        "-o",
        "wlan.check_checksum:TRUE",
        "-T",
        "fields",
        *fields,
    ]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    assert len(lines) == 19 and set(lines) == {"1\t65", "1\t24"}


def test_a_cut_off_recording_gives_its_whole_frames_and_fails(shared, tmp_path):
    cut = tmp_path / "cut.ci16"
    cut.write_bytes((shared / "recordings/wifi_11a_6mbps.ci16").read_bytes()[: 4 * 8000])
    result = eqnet_wifi(cut, "--json")
    summary = json.loads(result.stdout)
    assert (result.returncode, summary["fcs_ok"], summary["partial"]) == (1, 2, True)
