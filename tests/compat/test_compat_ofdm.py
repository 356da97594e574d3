from pathlib import Path

from eqnet.modem import Receiver, ReceiverOptions
from eqnet.modem.files import FileReceiver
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
