import tracemalloc

import numpy as np
import pytest

from eqnet.channels import ChannelOptions, Impairments, Noise, SampleChannel
from eqnet.constellations import make_constellation
from eqnet.ofdm import Deframer, Framer
from eqnet.ofdm.frame.interleaved import InterleavedDeframer
from eqnet.ofdm.sync.alignment import Alignment

INDOORS = ChannelOptions(name="tdl-a", delay_spread=30e-9)
POINTS = make_constellation("64qam").points


def send(
    streams=2, receivers=2, snr_db=25, frames=8, symbols=30, gap=100, fading=INDOORS, **faults
):
    """The symbols sent, (frames, uses, streams), and the samples heard."""
    x = np.random.default_rng(1).choice(POINTS, (frames, symbols * 52, streams))
    samples = np.concatenate(Framer(symbols, gap).packets(x.reshape(-1, streams, 1)))
    channel = SampleChannel(fading, receivers, streams, snr_db, Impairments(**faults), seed=2)
    return x, np.concatenate([channel(samples), channel.flush()])


def receive(samples, cuts=()):
    deframer = Deframer(samples.shape[1])
    pieces = np.split(samples, cuts)
    return [frame for piece in pieces for frame in deframer.push(piece)] + deframer.flush()


def errors(frame, x):
    y, h, _ = frame.uses()
    return abs(y - np.einsum("urs,us->ur", h, x)) ** 2


def snr_db(frames, sent):
    """What a detector meets: the signal against all that y - Hx leaves."""
    assert len(frames) == len(sent)
    ratios = [sent.shape[2] / errors(*pair).mean() for pair in zip(frames, sent, strict=True)]
    return 10 * np.log10(np.mean(ratios))


@pytest.mark.parametrize(("streams", "receivers"), [(1, 1), (1, 4), (2, 2), (3, 3), (4, 4), (2, 1)])
def test_estimating_everything_costs_about_a_decibel(streams, receivers):
    x, samples = send(streams, receivers, fading="awgn" if receivers == 1 else INDOORS)
    frames = receive(samples)
    assert 23.3 < snr_db(frames, x) < 26
    for frame, sent in zip(frames, x, strict=True):
        assert errors(frame, sent).mean() / frame.uses()[2].mean() == pytest.approx(1.1, abs=0.35)


@pytest.mark.parametrize(
    "faults",
    [
        {"carrier_offset": 1, "dc_offset_db": -15},
        {"carrier_offset": -1, "clock_offset_ppm": 40, "delay": 12345.5},
        {"carrier_offset": 0.13, "dc_offset_db": 10, "clock_offset_ppm": -40},
        {"carrier_offset": -1.7, "phase_noise_deg": 1},
        {"gain_db": 120},
        {"gain_db": -120},
    ],
    ids=str,
)
def test_the_radios_faults_cost_almost_nothing(faults):
    x, ideal = send(symbols=100)
    frames = receive(send(symbols=100, **faults)[1])
    assert snr_db(frames, x) > snr_db(receive(ideal), x) - 0.4
    for name, tolerance in {"carrier_offset": 0.003, "clock_offset_ppm": 4}.items():
        measured = [frame.measurements()[name] for frame in frames]
        assert measured == pytest.approx([faults.get(name, 0)] * 8, abs=tolerance)


def test_the_longest_frame_survives_the_clocks_drift():
    x, samples = send(frames=1, symbols=2048, clock_offset_ppm=-80, fading="awgn")
    assert snr_db(receive(samples), x) > 24


def test_the_transmitters_own_leak_is_not_taken_for_dc():
    x, _ = send(1, 1)
    samples = np.concatenate(Framer(30).packets(x.reshape(-1, 1, 1))) + 0.25 * 10 ** (-15 / 20)
    faults = Impairments(carrier_offset=0.25, dc_offset_db=-15)
    assert snr_db(receive(SampleChannel("awgn", 1, 1, 30, faults)(samples)), x) > 29


def test_frames_back_to_back_from_the_first_sample_to_the_last():
    x = np.random.default_rng(0).choice(POINTS, (5, 52, 2))
    sent = Framer(1, gap=0).packets(x.reshape(-1, 2, 1))
    deframer = Deframer(2)
    frames = deframer.push(np.concatenate(sent)) + deframer.flush()
    assert snr_db(frames, x) > 50 and not deframer.skipped
    # The second antenna's cyclic shift looks like a path that is 4 samples early.
    assert {frame.position - n * len(sent[0]) for n, frame in enumerate(frames)} <= {0, -4}


def test_cuts_change_no_bit_of_the_result():
    _, samples = send(snr_db=8, frames=50, carrier_offset=0.5, dc_offset_db=-10)
    whole = receive(samples)
    assert len(whole) == 50
    for cuts in (np.arange(0, len(samples), 97), np.arange(3000), np.array([0, 0, 70_001])):
        for frame, expected in zip(receive(samples, cuts), whole, strict=True):
            assert frame.position == expected.position
            for ours, theirs in zip(frame.uses(), expected.uses(), strict=True):
                np.testing.assert_array_equal(ours, theirs)


def test_an_antennas_own_noise_gain_or_death_is_measured():
    x, samples = send(1, 3, fading="awgn")
    samples[:, 1] = 1e4 * Noise(9).add(samples[:, 1], 0.25**2 * 64 / 56 * (10**-1 - 10**-2.5))
    samples[:, 2] = 0
    frames = receive(samples)
    snr = np.mean([frame.field.antenna_snr for frame in frames], axis=0)
    assert 10 * np.log10(snr[:2]) == pytest.approx([25, 10], abs=0.7) and snr[2] == 0
    scaled = np.mean(
        [errors(f, s) / f.uses()[2][:, None] for f, s in zip(frames, x, strict=True)], (0, 1)
    )
    assert scaled[:2] == pytest.approx([1, 1], abs=0.15)


@pytest.mark.parametrize("bad", [np.nan, np.inf, 1e30])
def test_a_bad_sample_erases_its_symbol_alone(bad):
    x, samples = send(frames=2)
    samples[2000, 0] = bad
    first, second = receive(samples)
    with np.errstate(all="ignore"):
        by_symbol = (errors(first, x[0]) / first.uses()[2][:, None]).reshape(30, -1).mean(axis=1)
    assert np.count_nonzero(~np.isfinite(first.field.noise_var)) == 1
    assert np.nanmax(by_symbol) < 2 and snr_db([second], x[1:]) > 18


def test_dropped_samples_give_no_confident_garbage_and_spare_the_next_frame():
    x, samples = send(frames=3, gap=0)
    frames = receive(np.delete(samples, np.s_[1800:3001], axis=0))
    assert snr_db(frames[1:], x[1:]) > 18
    by_symbol = (errors(frames[0], x[0]) / frames[0].uses()[2][:, None]).reshape(30, -1)
    assert by_symbol.mean(axis=1).max() < 10


@pytest.mark.parametrize("kind", ["noise", "tone", "tone in noise", "dc", "silence", "nan", "comb"])
def test_no_frame_comes_from_nothing(kind):
    n, noise = np.arange(200_000)[:, None], Noise().draw(200_000, 2)
    tone = np.exp(0.393j * n) * [1, 1j]
    samples = {
        "noise": noise,
        "tone": tone,
        "tone in noise": tone + noise,
        "dc": 0.3 + 1e-3 * noise,
        "silence": 0 * noise,
        "nan": np.nan * noise,
        "comb": np.tile(noise[:16], (12_500, 1)),
    }[kind]
    assert receive(samples) == []


def test_a_stream_that_ends_inside_a_frame_gives_its_first_symbols():
    x, samples = send(frames=1)
    deframer = Deframer(2)
    assert deframer.push(samples[:2000]) == []
    (frame,) = deframer.flush()
    assert deframer.skipped == {"cut off": 1}
    assert errors(frame, x[0])[: 52 * 12].mean() < 0.02
    assert not (frame.field.noise_var[16:] < 0.3).any()


def test_memory_stays_flat():
    _, samples = send(frames=20)
    deframer, sizes = Deframer(2), []
    deframer.push(samples)
    tracemalloc.start()
    for _ in range(8):
        assert len(deframer.push(samples)) == 20
        sizes.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert sizes[-1] - sizes[1] < 50_000


@pytest.mark.parametrize("value", [0, 1, 30, np.nan])
def test_no_payload_passes_a_dacs_range(value):
    (frame,) = Framer(gap=0).packets(np.full((52 * 40, 4, 1), value))
    assert abs(frame).max() < 1
    if value == 1:  # not even the dullest payload needs the limiter
        assert abs(frame).max() < 0.98
        assert np.sqrt(np.mean(abs(frame) ** 2)) == pytest.approx(0.25, rel=0.02)


def test_the_preamble_has_the_standards_samples():
    # IEEE 802.11, Annex I: the first samples of the short and of the long training symbol.
    samples = Framer().packets(np.ones((1, 1, 1)))[0][:, 0] * 4 * 52**0.5 / 64
    np.testing.assert_allclose(
        samples[:3], [0.046 + 0.046j, -0.132 + 0.002j, -0.013 - 0.079j], atol=1e-3
    )
    np.testing.assert_allclose(samples[192:195], [0.156, -0.005 - 0.12j, 0.04 - 0.111j], atol=1e-3)


def test_a_packet_keeps_one_channel_matrix():
    x = Noise().draw(70, 2, 16)
    channel = SampleChannel(ChannelOptions(name="tdl-a"), 3, 2, 40, seed=1)
    (frame,) = receive(channel(Framer().packets(x)[0]))
    y, h, noise_var = frame.packets()
    assert np.mean(abs(y - h @ x) ** 2) < 2 * noise_var.mean() < 0.01


def test_conditioning_is_that_of_the_channel():
    sent = Framer().packets(np.ones((52, 2, 1)))[0] @ np.array([[1, 0.8], [0.8, 1]])
    (frame,) = receive(Noise().add(sent, 1e-6))
    assert frame.measurements()["conditioning_db"] == pytest.approx(20 * np.log10(9), abs=0.5)


@pytest.mark.parametrize("antennas", [1, 2, 3, 4])
def test_the_number_of_interleaved_antennas_is_found(antennas):
    x, samples = send(1, antennas, frames=2)
    deframer = InterleavedDeframer()
    frames = [
        f for piece in np.array_split(samples.reshape(-1, 1), 7) for f in deframer.push(piece)
    ]
    assert snr_db(frames, x) > 15 and frames[0].field.y.shape[2] == antennas


def test_alignment_counts_samples_between_large_times():
    alignment = Alignment(2)
    alignment.sample_rate = 20e6
    alignment.report(0, 1_800_000_000, 0.5), alignment.report(1, 1_800_000_000, 0.5 + 7 / 20e6)
    assert alignment.lags() == [7, 0]
    alignment.take(0, 1007)
    assert not alignment.report(0, 1_800_000_000, 0.5 + 1007 / 20e6)
    assert alignment.report(0, 1_900_000_000, 0.0)
    with pytest.raises(ValueError, match="one clock"):
        alignment.lags()
