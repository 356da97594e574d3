import json

import numpy as np
import pytest
import sigmf

from eqnet.recordings import Recording, RecordingWriter


def tone(hertz, rate, count):
    return np.exp(2j * np.pi * hertz / rate * np.arange(count))[:, None]


@pytest.mark.parametrize(
    "tuning",
    [{"offset": -600e3}, {"link_frequency": 914.4e6}, {"offset": -600e3, "link_frequency": 1}],
)
def test_a_link_off_the_centre_of_a_faster_recording_comes_out_alone(record, play, tuning):
    heard = tone(-600e3 + 400e3, 2.4e6, 300_000) + 1  # the radio's DC lies outside the link
    path = record("a", heard, [{"frequency": 915e6}], sample_rate=2.4e6)
    samples, _, recording = play(path, link_rate=1e6, **tuning)
    assert len(samples) == pytest.approx(125_000, abs=1)
    np.testing.assert_allclose(samples[20:124_980], tone(400e3, 1e6, 124_980)[20:], atol=0.01)
    assert "at 2.4 MS/s, for a link of 1 MS/s at -600 kHz" in recording.assumptions()


def test_each_capture_is_shifted_by_its_own_frequency(record, play):
    tunings = [100.1e6, 99.8e6, 200e6]
    heard = np.concatenate([tone(100e6 - each, 1e6, 1000) for each in tunings])
    captures = [{"sample_start": 1000 * n, "frequency": each} for n, each in enumerate(tunings)]
    samples, *_ = play(record("a", heard, captures, sample_rate=1e6), link_frequency=100e6)
    np.testing.assert_allclose(samples[:, 0], np.repeat([1, 1, 0], 1000), atol=1e-4)


def test_gaps_and_dates_keep_their_places_through_the_resampler(record, play):
    captures = [
        {"sample_start": 0, "global_index": 0, "datetime": "1970-01-01T00:01:40Z"},
        {"sample_start": 1000, "global_index": 5000},
        {"sample_start": 3000, "datetime": "1970-01-01T00:03:20.5Z"},
    ]
    path = record("a", np.ones((4000, 1)), captures, sample_rate=2000)
    _, gaps, recording = play(path, link_rate=1000)
    assert gaps == [500]
    times = [recording.time_at(sample) for sample in (0, 499, 500, 1499, 1500, 1600)]
    assert times == pytest.approx([100, 100.499, 102.5, 103.499, 200.5, 200.6], abs=1e-9)


@pytest.mark.parametrize(
    "date",
    [
        "1970-01-02T00:00:01.500000000Z",
        "1970-01-02 00:00:01.5",
        "1970-01-02T05:30:01.5+05:30",
        "1970-01-01T20:00:01.5-0400",
    ],
)
def test_a_date_in_any_zone(record, play, date):
    *_, recording = play(record("a", np.ones((1, 1)), [{"datetime": date}], sample_rate=1))
    assert recording.start_time == recording.time_at(0) == 86_401.5


def test_the_noted_link_rate_outlives_a_change_of_the_sample_rate(tmp_path, play):
    path = tmp_path / "a.sigmf-meta"
    with RecordingWriter(path, 1, 1e6, link_rate=1e6) as writer:
        writer.write(np.ones((2400, 1)))
    sigmf.sigmffile.fromfile(str(path)).validate()
    described = json.loads(path.read_text())
    described["global"]["core:sample_rate"] = 2.4e6
    path.write_text(json.dumps(described))
    assert len(play(path)[0]) == pytest.approx(1000, abs=1)


def test_a_writer_that_is_stopped_and_goes_on_leaves_a_gap(tmp_path, play):
    with RecordingWriter(tmp_path / "a.sigmf-meta", 1, 1e6) as writer:
        for count in (30, 20, 10):
            writer.mark_gap(), writer.write(np.ones((count, 1))), writer.close()
    samples, gaps, recording = play(tmp_path / "a.sigmf-meta")
    assert (len(samples), gaps, recording.damage) == (60, [30, 50], None)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"link_rate": 20e6}, "1 MS/s are too slow for a link of 20 MS/s"),
        ({"link_rate": 1}, "times too fast"),
        ({"link_rate": float("nan")}, "must be a number"),
        ({"offset": float("nan")}, "covers only"),
        ({"link_frequency": 2.4e9}, r"\+1485 MHz from its centre"),
    ],
)
def test_a_link_that_cannot_be_in_the_recording_is_refused(record, options, message):
    path = record("a", np.ones((9, 1)), [{"frequency": 915e6}], sample_rate=1e6)
    with pytest.raises(ValueError, match=message):
        Recording(path, **options)
