"""The recordings that people have, through the blocks. The files are written by hand here."""

import json
import wave

import numpy as np
import pytest

pytest.importorskip("gnuradio.gr")

from gnuradio import blocks, eqnet, gr

TONES_HZ = (100e3, -230e3)  # one for each antenna, from the link's centre


def tone(hertz, rate, seconds=0.02):
    return 0.5 * np.exp(2j * np.pi * hertz * np.arange(round(seconds * rate)) / rate)


def write_sigmf(path, samples, rate, frequency=915e6):
    samples.astype("<c8").tofile(path.with_suffix(".sigmf-data"))
    info = {"core:datatype": "cf32_le", "core:sample_rate": rate, "core:version": "1.0.0"}
    capture = {"core:sample_start": 0, "core:frequency": frequency}
    path.write_text(json.dumps({"global": info, "captures": [capture], "annotations": []}))
    return path


def played(source, antennas):
    graph, kept = gr.top_block(), [blocks.vector_sink_c() for _ in range(antennas)]
    for antenna, sink in enumerate(kept):
        graph.connect((source, antenna), sink)
    graph.run()
    source.raise_if_failed()
    return np.array([sink.data() for sink in kept])


def assert_tones(samples, hertz):
    """20 ms at 1 MS/s, apart from the edges that a resampler rounds off."""
    assert abs(samples.shape[1] - 20000) <= 1
    expected = np.array([tone(each, 1e6) for each in hertz])
    np.testing.assert_allclose(samples[:, 500:19500], expected[:, 500:19500], atol=2e-3)


@pytest.fixture
def off_centre(tmp_path):
    """A file for each antenna, at 2.4 MS/s, from a radio tuned 400 kHz below the link."""
    return [
        write_sigmf(tmp_path / f"{n}.sigmf-meta", tone(hertz + 400e3, 2.4e6), 2.4e6, 914.6e6)
        for n, hertz in enumerate(TONES_HZ)
    ]


def test_a_recording_source_joins_resamples_and_shifts(off_centre):
    first, *others = off_centre
    source = eqnet.recording_source(first, other_paths=others, link_rate=1e6, offset=400e3)
    assert_tones(played(source, 2), TONES_HZ)


def test_a_radio_source_tunes_within_a_collection(off_centre, tmp_path):
    streams = [{"name": path.stem} for path in off_centre]
    collection = tmp_path / "both.sigmf-collection"
    collection.write_text(
        json.dumps({"collection": {"core:version": "1.0.0", "core:streams": streams}})
    )
    assert_tones(played(eqnet.radio_source(collection, 2, 1e6, 915e6), 2), TONES_HZ)


def test_a_wav_file_gives_its_own_type_and_rate(tmp_path):
    with wave.open(str(tmp_path / "iq.wav"), "wb") as file:
        file.setparams((2, 2, 2_000_000, 0, "NONE", ""))
        file.writeframes(np.rint(tone(100e3, 2e6).view(float) * 32768).astype("<i2").tobytes())
    assert_tones(played(eqnet.radio_source(tmp_path / "iq.wav", 1, 1e6), 1), [100e3])


def test_another_number_of_antennas_is_refused(off_centre):
    with pytest.raises(ValueError, match="has 1 channels, not 2"):
        eqnet.radio_source(off_centre[0], 2)
