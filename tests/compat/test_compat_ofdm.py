import hashlib
from pathlib import Path

from eqnet.modem import Receiver, ReceiverOptions
from eqnet.modem.files import FileReceiver
from eqnet.modem.repair import protect
from eqnet.ofdm.frame.header import Segment
from eqnet.ofdm.frame.notices import Report
from eqnet.recordings import Recording


def arrivals_in(name):
    with Recording(Path(__file__).with_name(f"{name}.sigmf-meta")) as recording:
        receiver = Receiver(recording.channels, ReceiverOptions("lmmse", "none"))
        arrivals = [arrival for samples, _ in recording for arrival in receiver.push(samples)]
    assert recording.damage is None
    return arrivals + receiver.finish()


def file_in(arrivals, path):
    file = FileReceiver(path)
    for delivery in (delivery for arrival in arrivals for delivery in arrival.deliveries):
        file.seek(delivery.position)
        file.write(delivery.data)
    assert file.close().complete
    return path.read_bytes()


def test_a_recording_of_frame_version_1_still_gives_its_file(tmp_path):
    assert file_in(arrivals_in("frame-1"), tmp_path / "out") == b"gr-eqnet frame version 1\n"


def test_a_recording_of_frame_version_2_still_says_all_that_it_did(tmp_path):
    """It has packets, a sounding, ACKs, a report, and nothing but the repair data of a pipe."""
    arrivals = arrivals_in("frame-2")
    assert [packet for arrival in arrivals for packet in arrival.pdus] == [b"\xc0\xdb", b"hello"]
    sounded = next(each.feedback for each in arrivals if isinstance(each.feedback, Report))
    assert (sounded.session, sounded.bursts) == (7, 3)
    acks, report = (arrival.heard for arrival in arrivals if arrival.heard)
    assert (acks.session, acks.ids.tolist(), acks.attempts.tolist()) == (8, [2, 5, 6], [1, 0, 0])
    assert acks.ok.tolist() == [True, False, True] and report == Report(8, 4, (1.5, 2.25, 3.0))
    assert file_in(arrivals, tmp_path / "out") == b"gr-eqnet frame version 2\n"


def test_a_long_segment_is_still_laid_out_and_protected_as_it_was():
    sent = protect(bytes(range(250)) * 4, Segment(0, 0, 1000, 30, 25, 5, 2), 4)
    assert hashlib.sha256(sent).hexdigest()[:16] == "ebf0db143411fb55"
