import os
import resource
import stat
from contextlib import contextmanager

import numpy as np
import pytest

from eqnet.recordings import Recording, RecordingWriter
from eqnet.support.writing import refuse_overwrite, replacing, write_file


@contextmanager
def disk_of(size):
    """A limit on the size of files fails a write as a full disk does."""
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


def test_a_full_disk_is_named_and_leaves_the_old_file_alone(tmp_path):
    write_file(tmp_path / "a", b"old")
    with disk_of(100), pytest.raises(OSError) as raised:
        write_file(tmp_path / "a", bytes(200))
    assert raised.value.filename == str(tmp_path / "a") and contents(tmp_path) == {"a": b"old"}


def test_a_private_file_stays_private_behind_its_link(tmp_path):
    (tmp_path / "real").touch(0o640)
    (tmp_path / "link").symlink_to("real")
    (tmp_path / "real.part").write_text("somebody else's")
    with replacing(tmp_path / "link", text=True) as file:
        file.write("é\n")
        assert mode(tmp_path / "real.1.part") == 0o640
    assert (tmp_path / "link").is_symlink() and mode(tmp_path / "real") == 0o640
    new = "é\n".encode()
    assert contents(tmp_path) == {"real": new, "link": new, "real.part": b"somebody else's"}


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    write_file(tmp_path / "pipe", b"through")
    assert os.read(reader, 99) == b"through" and (tmp_path / "pipe").is_fifo()
    os.close(reader)


def test_an_input_is_known_under_any_name(tmp_path):
    (tmp_path / "in").touch()
    (tmp_path / "hard").hardlink_to(tmp_path / "in")
    with pytest.raises(ValueError, match="hard would overwrite the input"):
        refuse_overwrite(tmp_path / "hard", [None, "rayleigh", tmp_path / "in"])


@pytest.fixture
def old_recording(tmp_path):
    with RecordingWriter(tmp_path / "a.sigmf-meta", 1, 1e6) as writer:
        writer.write(np.ones((10, 1)))
    for path in tmp_path.iterdir():
        path.chmod(0o600)
    return tmp_path / "a.sigmf-meta"


@pytest.mark.parametrize("keep_partial", [False, True])
def test_a_full_disk_leaves_the_old_recording_whole(old_recording, tmp_path, keep_partial):
    before = contents(tmp_path)
    writer = RecordingWriter(old_recording, 1, 1e6, keep_partial=keep_partial)
    with disk_of(80_000), pytest.raises(OSError, match=r"a\.sigmf-data") as raised:
        writer.write(np.ones((20_000, 1)))
    writer.close()
    assert before.items() <= contents(tmp_path).items()
    assert len(contents(tmp_path)) == 2 + 2 * keep_partial
    if keep_partial:
        with Recording(raised.value.strerror.partition("are in ")[2]) as partial:
            assert sum(len(samples) for samples, _ in partial) == 10_000


def test_a_new_recording_takes_the_old_ones_place_and_permissions(old_recording, tmp_path):
    with RecordingWriter(old_recording, 2, 1e6) as writer:
        writer.write(np.ones((5, 2)))
    assert [mode(path) for path in tmp_path.iterdir()] == [0o600, 0o600]
    with Recording(old_recording) as new:
        assert [samples.shape for samples, _ in new] == [(5, 2)] and new.damage is None
