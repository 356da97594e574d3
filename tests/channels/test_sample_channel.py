import numpy as np
import pytest
from scipy.special import j0

from eqnet.channels import ChannelOptions, Impairments, SampleChannel
from eqnet.channels.resampler import HALF_WIDTH, Resampler

CLEAN = 300
FIRST_FAULTS = {
    "carrier_offset": 0.3,
    "clock_offset_ppm": -40,
    "phase_noise_deg": 1,
    "dc_offset_db": -9,
    "iq_gain_db": 1,
    "clip_db": 9,
    "delay": 7.7,
}
LATER_FAULTS = {
    "moving_hz": 3000,
    "moving_echoes": 3,
    "tone_db": 0,
    "neighbour_db": -5,
    "iq_swap": True,
    "tx_iq_phase_deg": 5,
    "rx_clip_db": 12,
    "gain_step_db": -3,
    "gain_step_every": 700,
    "antenna_offset_hz": 900,
    "drop_samples": 3,
    "drop_every": 997,
    "late_samples": 200,
    "late_from": 950,
    "dead_receiver": 1,
}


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


def test_a_seed_gives_the_samples_that_it_gave_in_the_first_release():
    fading = ChannelOptions(name="tdl-a", doppler=500)
    y = SampleChannel(fading, 2, 2, 20, Impairments(**FIRST_FAULTS), seed=4)(tone(0.1, 3000, 2))
    np.testing.assert_allclose(y[2900], [0.426631 - 0.281775j, 0.323664 + 0.184359j], atol=1e-5)


def test_swapped_uneven_and_clipped_branches():
    x = tone(0.11)
    y = through(x)
    np.testing.assert_allclose(through(x, iq_swap=True), y.imag + 1j * y.real, atol=1e-6)
    clipped = np.clip(y.real, -0.125, 0.125) + 1j * np.clip(y.imag, -0.125, 0.125)
    np.testing.assert_allclose(through(x, rx_clip_db=20 * np.log10(0.5)), clipped, atol=1e-6)
    # The transmitter's image is mirrored about its own carrier, the receiver's about DC.
    for faults, image in [({"tx_iq_gain_db": 1}, -8 + 2), ({"iq_gain_db": 1}, -8 - 2)]:
        spectrum = abs(np.fft.fft(through(tone(8 / 64), carrier_offset=2, **faults)[-64:, 0]))
        assert spectrum[image] / spectrum[10] == pytest.approx(0.122 / 2.122, rel=0.01)


def test_antennas_drift_slip_and_die():
    x = tone(0.11, antennas=3) * np.linspace(1, 2, 4000)[:, None]
    y, n = through(x), np.arange(4000)[:, None]
    drift = np.exp(2j * np.pi * n * [0, 50e-6, 100e-6])
    late = y.copy()
    late[1000:, 2] = y[936:-64, 2]
    for faults, expected in [
        ({"antenna_offset_hz": 50, "sample_rate": 1e6}, y * drift),
        ({"drop_samples": 2, "drop_every": 1500}, np.delete(y, [1500, 1501, 3002, 3003], 0)),
        ({"late_samples": 64, "late_from": 1000}, late),
        ({"dead_receiver": 2}, y * [1, 0, 1]),
        ({"dead_transmitter": 3}, y * [1, 1, 0]),
        ({"gain_step_db": -20, "gain_step_every": 2000}, y * np.where(n < 2012, 1, 0.1)),
    ]:
        np.testing.assert_allclose(through(x, **faults), expected, atol=1e-5, err_msg=str(faults))
    with pytest.raises(ValueError, match="dead_receiver must be an antenna from 1 to 3"):
        through(x, dead_receiver=4)


def test_moving_paths_have_their_share_of_the_power_and_jakes_spectrum():
    faults = Impairments(moving_hz=2000, moving_share=0.3, sample_rate=1e6)
    y = SampleChannel("awgn", 8, 1, CLEAN, faults)(tone(0, 100_000))[50:] / 0.25
    moving = y - 0.7**0.5
    assert np.mean(abs(moving) ** 2) == pytest.approx(0.3, rel=0.1)
    for lag in (100, 191, 305):
        correlation = np.vdot(moving[:-lag], moving[lag:]).real / np.vdot(moving, moving).real
        assert correlation == pytest.approx(j0(2 * np.pi * 2e-3 * lag), abs=0.05)


@pytest.mark.parametrize("doppler", [0, 50])
def test_the_response_is_what_a_tone_meets_whatever_the_radios(doppler):
    fading = ChannelOptions(name="tdl-a", delay_spread=1e-6, doppler=doppler)
    air = {"moving_hz": 100, "moving_echoes": 3, "gain_step_db": -3, "sample_rate": 1e6}
    x, times = tone(-20 / 64, 20_000, 2) * [1, 0.5j], np.arange(500, 20_000, 1000)
    y = SampleChannel(fading, 3, 2, CLEAN, Impairments(**air), seed=3)(x)
    radios = Impairments(**air, carrier_offset=3, phase_noise_deg=2, tone_db=0, neighbour_db=0)
    h = SampleChannel(fading, 3, 2, 10, radios, seed=3).response([-20, 5], times)
    expected = np.einsum("nrt,nt->nr", h[:, 0], x[times])
    np.testing.assert_allclose(y[times + HALF_WIDTH], expected, atol=1e-4)


def test_a_tone_and_a_neighbour_have_their_levels_and_one_direction():
    silence = np.zeros((64_000, 2))
    spectrum = np.fft.fft(through(silence, tone_db=-6, tone_frequency=-7)[:64], axis=0) / 64
    np.testing.assert_allclose(abs(spectrum[-7]), 0.25 * 2**0.5 / 2, rtol=0.01)
    channel = SampleChannel("awgn", 3, 2, 10, Impairments(neighbour_db=-5))
    y = channel(silence) / 0.25 * (56 / 64) ** 0.5
    covariance = y.T @ y.conj() / len(y)
    np.testing.assert_allclose(covariance, channel.noise_covariance(), atol=0.02)
    np.testing.assert_allclose(np.linalg.eigvalsh(covariance), [0.2, 0.2, 0.2 + 3 * 0.632], 0.03)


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
    faults = Impairments(**FIRST_FAULTS, **LATER_FAULTS)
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
