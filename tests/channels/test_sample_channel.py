import numpy as np
import pytest

from eqnet.channels import ChannelOptions, Impairments, SampleChannel
from eqnet.channels.resampler import HALF_WIDTH, Resampler

CLEAN = 300


def tone(frequency, count=4000, antennas=1):
    return np.tile(0.25 * np.exp(2j * np.pi * frequency * np.arange(count))[:, None], antennas)


def through(x, snr_db=CLEAN, channel="awgn", **faults):
    return SampleChannel(channel, x.shape[1], x.shape[1], snr_db, Impairments(**faults))(x)


@pytest.mark.parametrize("frequency", [-28 / 64, 0.01, 0.3])
def test_delay_offsets_and_gain_do_to_a_tone_what_the_formula_says(frequency):
    y = through(tone(frequency), carrier_offset=0.7, clock_offset_ppm=400, delay=5.4, gain_db=-20)
    n = np.arange(len(y))
    phase = frequency * (n * 1.0004 - 5.4 - HALF_WIDTH) + 0.7 / 64 * n
    np.testing.assert_allclose(y[60:, 0], 0.025 * np.exp(2j * np.pi * phase)[60:], atol=8e-4)


def test_dc_image_clipping_and_noise_have_their_stated_levels():
    def level_db(y, frequency):
        return 20 * np.log10(abs(np.vdot(tone(frequency, 3200), y[-3200:])) / 3200 / 0.25**2)

    x = tone(0.125)
    assert level_db(through(x, dc_offset_db=-15), 0) == pytest.approx(-15, abs=0.01)
    # For small errors, the image is at (gain error² + phase error²) / 4.
    image = 10 * np.log10((0.0351**2 + np.radians(2) ** 2) / 4)
    y = through(x, iq_gain_db=0.3, iq_phase_deg=2)
    assert level_db(y, -0.125) - level_db(y, 0.125) == pytest.approx(image, abs=0.2)
    assert level_db(through(x, clip_db=-6), 0.125) == pytest.approx(-6, abs=0.01)
    in_band = np.var(through(0 * x, snr_db=10)) * 56 / 64
    assert 10 * np.log10(0.25**2 / in_band) == pytest.approx(10, abs=0.2)


def test_phase_noise_is_a_walk_with_the_stated_step():
    y = through(tone(0, 80_000), phase_noise_deg=3)[80::80, 0]
    assert np.degrees(np.angle(y[1:] / y[:-1])).std() == pytest.approx(3, rel=0.1)


def impulse_responses(channel, bursts=400):
    x = np.zeros((bursts, 128, 1))
    x[:, 0] = 1
    return SampleChannel(channel, 1, 1, CLEAN)(x.reshape(-1, 1)).reshape(bursts, 128)


def test_each_burst_meets_a_new_channel_with_the_profiles_spread():
    h = impulse_responses(ChannelOptions(name="tdl-b", delay_spread=300e-9))
    power, delays = np.mean(abs(h) ** 2, axis=0), np.arange(128) / 20e6
    assert power.sum() == pytest.approx(1, abs=0.1)
    assert np.sqrt(np.cov(delays, aweights=power, ddof=0)) == pytest.approx(300e-9, rel=0.08)
    assert abs(np.vdot(h[1:], h[:-1])) / len(h) < 0.1


def test_a_measured_response_comes_back_from_its_taps(tmp_path):
    frequencies = np.linspace(-28, 28, 30) / 64
    response = np.exp(-2j * np.pi * frequencies * 20) * (
        1 + 0.5 * np.exp(-5j * np.pi * frequencies)
    )
    np.save(tmp_path / "h.npy", response.reshape(1, 30, 1, 1))
    (taps,) = impulse_responses(tmp_path / "h.npy", 1)
    heard = abs(np.exp(-2j * np.pi * np.outer(frequencies, np.arange(128))) @ taps)
    np.testing.assert_allclose(
        heard, abs(response) / np.sqrt(np.mean(abs(response) ** 2)), atol=0.05
    )


@pytest.mark.parametrize("doppler", [0, 500])
def test_cuts_change_nothing_in_the_samples(doppler):
    rng = np.random.default_rng(0)
    x = rng.normal(size=(20_011, 2)) * (np.arange(20_011) % 1000 < 900)[:, None]
    faults = Impairments(
        carrier_offset=0.3, clock_offset_ppm=-40, phase_noise_deg=1, dc_offset_db=-9, delay=7.7
    )
    fading = ChannelOptions(name="tdl-a", doppler=doppler)
    whole, cut = (SampleChannel(fading, 3, 2, 20, faults, seed=4) for _ in range(2))
    pieces = np.split(x, [0, 1, 2, 915, 999, 1000, 1001, 9973])
    np.testing.assert_allclose(
        np.concatenate([cut(piece) for piece in pieces]), whole(x), atol=1e-5
    )


def test_a_lower_rate_keeps_the_band_and_drops_what_would_alias():
    kept, dropped = (Resampler(2.5, 1)(tone(frequency))[40:] for frequency in (0.16, 0.26))
    np.testing.assert_allclose(kept, tone(0.4, len(kept) + 40)[40:], atol=2e-3)
    assert abs(dropped).max() < 2e-3


@pytest.mark.parametrize(
    ("channel", "message"),
    [
        (ChannelOptions(name="tdl-a", delay_spread=1e-3), "lower the delay spread"),
        (ChannelOptions(estimate_error=0.1), "estimate_error"),
    ],
)
def test_what_cannot_be_done_to_samples_is_refused(channel, message):
    with pytest.raises(ValueError, match=message):
        SampleChannel(channel, 2, 2, 20)
