"""As version 1.0 had it."""

from pathlib import Path

from eqnet.ofdm import Deframer
from eqnet.ofdm.file_listener import FileListener
from eqnet.ofdm.link_receiver import ReceiverChoices
from eqnet.recordings import Recording


def test_a_recording_of_frame_version_1_still_gives_its_file(tmp_path):
    listener, deframer = (
        FileListener(tmp_path / "out", ReceiverChoices("lmmse", "none")),
        Deframer(2),
    )
    with Recording(Path(__file__).with_name("frame-1.sigmf-meta")) as recording:
        for samples, _ in recording:
            listener.receive(deframer.push(samples))
    assert recording.damage is None and listener.close().complete
    assert (tmp_path / "out").read_bytes() == b"gr-eqnet frame version 1\n"
