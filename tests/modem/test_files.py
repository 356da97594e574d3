import hashlib
import os

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eqnet.modem.containers import FileSender
from eqnet.modem.files import FileReceiver


def stream_of(content):
    return b"EQF\1" + len(content).to_bytes(8, "big") + content + hashlib.sha256(content).digest()


def receive(path, *pieces):
    receiver = FileReceiver(path)
    for piece in pieces:
        receiver.skip(piece) if isinstance(piece, int) else receiver.write(piece)
    return receiver.close()


@pytest.mark.parametrize("length", [0, 1, 1009])
@pytest.mark.parametrize("step", [1, 7, 10**6])
def test_a_file_arrives_however_the_stream_is_cut(tmp_path, length, step):
    content = np.random.default_rng(0).bytes(length)
    (tmp_path / "in").write_bytes(content)
    sender = FileSender(tmp_path / "in")
    pieces = list(iter(lambda: sender.read(step), b""))
    assert b"".join(pieces) == stream_of(content) and max(map(len, pieces)) <= step
    assert receive(tmp_path / "out", *pieces, bytes(30)).complete
    assert (tmp_path / "out").read_bytes() == content
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in", "out"]


def test_a_gap_is_named_and_no_existing_file_is_touched(tmp_path):
    for name in ("out", "out.partial"):
        (tmp_path / name).write_text("mine")
    stream = stream_of(b"0123456789")
    receipt = receive(tmp_path / "out", stream[:14], 3, stream[17:20])
    assert not receipt.complete and receipt.missing == [(2, 5), (8, 10)]
    assert receipt.problem == "5 of the file's 10 bytes were lost: bytes 2 to 4, 8 to 9"
    assert receipt.path.name == "out.1.partial" and receipt.path.read_bytes() == b"01\0\0\x00567"
    assert (tmp_path / "out").read_text() == (tmp_path / "out.partial").read_text() == "mine"


@settings(max_examples=150, deadline=None, derandomize=True)
@given(st.integers(0, 63), st.integers(1, 255), st.sampled_from(["flip", "lose", "cut"]))
def test_no_damage_gives_a_complete_file(tmp_path_factory, place, change, damage):
    target, stream = tmp_path_factory.mktemp("damage") / "out", stream_of(bytes(range(20)))
    rest = {
        "flip": [bytes([stream[place] ^ change]), stream[place + 1 :]],
        "lose": [change, stream[place + change :]],
        "cut": [],
    }
    try:
        assert receive(target, stream[:place], *rest[damage]).problem
    except ValueError as error:
        assert place < 12 and "gr-eqnet" in str(error)
    assert not target.exists()


def test_a_link_or_a_pipe_is_written_through_and_not_replaced(tmp_path):
    (tmp_path / "link").symlink_to("real")
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    for name in ("link", "pipe"):
        assert receive(tmp_path / name, stream_of(b"abc")).complete
    assert os.read(reader, 9) == (tmp_path / "real").read_bytes() == b"abc"
    assert (tmp_path / "link").is_symlink() and (tmp_path / "pipe").is_fifo()
    os.close(reader)


@pytest.mark.parametrize("new_length", [5, 20])
def test_a_file_that_changes_length_is_refused(tmp_path, new_length):
    (tmp_path / "in").write_bytes(bytes(10))
    sender = FileSender(tmp_path / "in")
    os.truncate(tmp_path / "in", new_length)
    with pytest.raises(ValueError, match="changed its length"):
        list(iter(lambda: sender.read(100), b""))


def test_unusable_paths_are_refused_before_any_work(tmp_path):
    with pytest.raises(ValueError, match="not a regular file"):
        FileSender(tmp_path)
    with pytest.raises(ValueError, match="is a folder"):
        FileReceiver(tmp_path)
    with pytest.raises(ValueError, match="no folder"):
        FileReceiver(tmp_path / "absent" / "out")
