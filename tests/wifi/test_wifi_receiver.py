import os
import zlib

import numpy as np
import pytest
from transmitter import LEGACY_RATES, crc8, ht_frame, legacy_frame, mac_frame, number

from eqnet.channels import ChannelOptions, Impairments, Noise, SampleChannel
from eqnet.channels.resampler import Resampler
from eqnet.wifi import WifiReceiver, segments
from eqnet.wifi.payload import split_aggregate
from eqnet.wifi.signal_fields import MAX_SAMPLES, WifiRate, parse_ht, parse_legacy

INDOORS = ChannelOptions(name="tdl-a", delay_spread=50e-9)
RADIOS = Impairments(carrier_offset=-0.7, clock_offset_ppm=40, phase_noise_deg=1, delay=0.5)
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


def test_another_projects_two_stream_frames(shared):
    parts = np.fromfile(shared / "recordings/wifi_11n_two_streams.ci16", "<i2")
    sent = parts.astype(np.float32).view(np.complex64).reshape(-1, 2)
    sent *= 0.25 / sent[sent != 0].std()
    for samples in (sent, through_the_air(sent, 2, 38)):
        frames = receive(samples)
        assert [(f.mode.mcs, len(f.data), f.fcs_ok) for f in frames] == [
            (mcs, 200, True) for mcs in range(8, 16)
        ]
    receiver = WifiReceiver()
    assert receiver.push(sent[:, :1]) + receiver.flush() == []
    assert receiver.skipped == {"several streams": 8}


# From here on the frames are the tests' own.


def through_the_air(sent, receivers, snr_db, fading=INDOORS, faults=RADIOS):
    channel = SampleChannel(fading, receivers, sent.shape[1], snr_db, faults)
    return np.concatenate([channel(sent), channel.flush()])


@pytest.fixture(scope="module")
def traffic():
    """A frame at every rate of one stream, and what they hold."""
    data = [mac_frame(100 + n, n) for n in range(16)]
    frames = [*map(legacy_frame, data, LEGACY_RATES), *map(ht_frame, data[8:], range(8))]
    return through_the_air(np.concatenate(frames), 2, 33), data


def test_every_rate_of_one_stream_however_the_samples_are_cut(traffic):
    samples, data = traffic
    frames = receive(samples)
    assert good(frames) == data == good(receive(samples, np.arange(0, len(samples), 211)))
    assert [f.mode.mbps for f in frames] == [*LEGACY_RATES, 6.5, 13, 19.5, 26, 39, 52, 58.5, 65]


@pytest.mark.parametrize(
    ("rate", "asked", "bandwidth"), [(25e6, None, 20e6), (12.5e6, None, 10e6), (20e6, 10, 10e6)]
)
def test_a_higher_sample_rate_and_the_narrow_channel_of_802_11p(traffic, rate, asked, bandwidth):
    samples, data = traffic
    frames = receive(Resampler(bandwidth / rate, 2)(samples), sample_rate=rate, bandwidth=asked)
    assert good(frames) == data and frames[0].mode.mbps == 6 * bandwidth / 20e6


@pytest.mark.parametrize(("mbps", "snr_db"), [(6, 4), (24, 12), (54, 21)])
def test_weak_frames(mbps, snr_db):
    """That is 5 dB below what the sensitivities of Table 17-18 leave after a noise figure of 10."""
    sent = np.tile(legacy_frame(mac_frame(150), mbps), (40, 1))
    assert len(good(receive(through_the_air(sent, 1, snr_db, "awgn")))) >= 37


@pytest.mark.parametrize("streams", [2, 3, 4])
def test_every_mcs_of_several_streams(streams):
    data, rates = mac_frame(300), range(8 * streams - 8, 8 * streams)
    sent = np.concatenate([ht_frame(data, mcs, short_guard=mcs % 2) for mcs in rates])
    frames = receive(through_the_air(sent, 4, 38))
    assert [(f.mode.mcs, f.data) for f in frames] == [(mcs, data) for mcs in rates]
    assert frames[4].mode.mbps == 39 * streams


def test_the_detector_is_the_one_that_was_named():
    sent = np.tile(ht_frame(mac_frame(200), 11), (40, 1))
    samples = through_the_air(sent, 2, 19, ChannelOptions(rx_correlation=0.7))
    linear, best = (len(good(receive(samples, detector=name))) for name in ("lmmse", "auto"))
    assert best >= linear + 5


def test_a_steered_frame_says_so():
    (frame,) = receive(through_the_air(ht_frame(mac_frame(300), 12, steering=-100), 3, 30))
    assert frame.fcs_ok and not frame.mode.smoothing


def test_workers_give_the_frames_of_one_process(traffic, monkeypatch):
    for name, samples in {"_LENGTH": 3001, "_FIRST_LENGTH": 1100, "_TAIL": 5000}.items():
        monkeypatch.setattr(segments, name, samples)
    samples, data = np.tile(traffic[0], (3, 1)), traffic[1]
    pieces = np.split(samples, [5000, 5001, len(traffic[0]) + 1500, 30_000])
    chunks = [(piece, place == 3) for place, piece in enumerate(pieces)]  # a gap inside a frame
    alone, shared = WifiReceiver(2), WifiReceiver(2)
    expected = [(pytest.approx(f.position, abs=2), f.data) for f in alone.read(chunks)]
    assert [(f.position, f.data) for f in shared.read(chunks, workers=2)] == expected
    assert len(expected) == 3 * len(data) - 1 and shared.skipped["cut off"] == 1


@pytest.mark.parametrize(
    ("mishap", "message"), [(lambda: os._exit(1), "a worker died"), (lambda: 1 / 0, "division")]
)
def test_a_worker_that_fails_is_an_error_and_no_hang(monkeypatch, mishap, message):
    parent = os.getpid()
    monkeypatch.setattr(segments, "_read", lambda *_: [] if os.getpid() == parent else mishap())
    chunks = [(np.zeros((1 << 19, 1), np.complex64), False)] * 8
    with pytest.raises(Exception, match=message):
        list(WifiReceiver(1).read(chunks, workers=2))


@pytest.mark.parametrize("short_guard", [False, True])
@pytest.mark.parametrize(("mcs", "length"), [(0, 4000), (2, 700), (4, 1500), (5, 333), (7, 3000)])
def test_both_guard_intervals_with_echoes_and_drift(mcs, length, short_guard):
    data = mac_frame(length)
    frames = receive(through_the_air(np.tile(ht_frame(data, mcs, short_guard), (3, 1)), 1, 34))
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


def test_any_bits_parse_to_a_bounded_frame_or_to_none():
    rng, accepted = np.random.default_rng(0), 0
    for bits in (rng.random((3000, 34)) < 0.2).astype(int).tolist():
        signal = np.array([*bits, *crc8(bits)], np.uint8)
        for mode in (parse_legacy(signal[:18]), parse_ht(signal)):
            if isinstance(mode, WifiRate):
                assert 0 < mode.samples <= MAX_SAMPLES and 1 <= mode.streams <= 4
                accepted += 1
        signal[rng.integers(42)] ^= 1
        assert parse_ht(signal) is None
    assert accepted > 300
    for size in range(200):
        assert sum(map(len, split_aggregate(rng.bytes(size)))) <= size
