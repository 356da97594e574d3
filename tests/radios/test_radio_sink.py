"""What leaves the antenna of a mock radio, through GNU Radio's own Soapy sink or a fake USRP."""

import numpy as np
import pytest

# The habits, the antennas, and a rate that a busy computer holds.
RADIOS = [
    ("usrp", 2, 1e5),
    ("usrp", 1, 1e5),
    ("lime", 2, 1e5),
    ("plutosdr", 1, 2e4),
    ("hackrf", 1, 1e6),
]
every_radio = pytest.mark.parametrize(("habits", "antennas", "rate"), RADIOS)
NO_FAULTS = {"late": 0, "underrun": 0, "undrained": 0}


@pytest.fixture
def aired(tmp_path):
    """The (number, length) of each unbroken run of one frame's value on the air."""

    def read(antennas):
        air = np.fromfile(tmp_path / "air", np.complex64).reshape(-1, 2)
        numbers = np.rint(air.real * 64).astype(int)
        assert (numbers[:, :antennas] == numbers[:, :1]).all(), "the antennas are out of step"
        starts = np.flatnonzero(np.diff(numbers[:, 0], prepend=0, append=0))
        runs = zip(numbers[starts[:-1], 0], np.diff(starts), strict=True)
        return [run for run in runs if run[0]]

    return read


@pytest.fixture
def send(bench, tmp_path):
    """A stalled computer causes a fault. The sink must say so, and the test tries again."""

    def run(habits, pauses=0, **arguments):
        for _ in range(5):
            (tmp_path / "air").write_bytes(b"")
            result = bench("send", habits, **arguments)
            if not result["faults"]["late"] and result["faults"]["underrun"] <= pauses:
                break
        return result

    return run


@every_radio
def test_every_frame_leaves_whole_from_the_first_to_the_last(send, aired, habits, antennas, rate):
    # One frame is longer than a burst, and all of them together outlast the sink's lead.
    lengths = [int(share * rate) + 7 for share in [0.013] * 12 + [0.31] + [0.029] * 9]
    result = send(habits, antennas=antennas, rate=rate, lengths=lengths)
    assert result == {"faults": NO_FAULTS, "problem": None, "error": None}
    assert aired(antennas) == list(enumerate(lengths, 1))


@every_radio
def test_a_lone_frame_leaves_while_the_input_stays_open(send, aired, habits, antennas, rate):
    # Stopping discards whatever the driver still holds.
    send(habits, antennas=antennas, rate=rate, lengths=[997, 500], hold=997, then="restart")
    assert aired(antennas) == [(1, 997), (2, 500)]


@pytest.mark.parametrize("habits", ["usrp", "lime"])
def test_it_goes_on_after_lock_and_unlock(send, aired, habits):
    result = send(habits, antennas=2, rate=1e5, lengths=[997, 500], hold=997, then="lock")
    assert result["faults"] == NO_FAULTS and aired(2) == [(1, 997), (2, 500)]


@pytest.mark.parametrize(("habits", "antennas", "rate"), [RADIOS[0], RADIOS[2], RADIOS[4]])
def test_a_transmitter_that_stalls_within_a_frame_cuts_none(send, aired, habits, antennas, rate):
    lengths = [3000, 3000, 3000]
    result = send(habits, antennas=antennas, rate=rate, lengths=lengths, hold=4000, then="wait")
    assert result["faults"] == NO_FAULTS and aired(antennas) == list(enumerate(lengths, 1))


@pytest.mark.parametrize("habits", ["usrp", "lime"])
def test_a_stream_without_tags_is_unbroken_or_its_pause_is_counted(send, aired, habits):
    def unbroken():
        result = send(habits, antennas=2, rate=1e5, lengths=[50021], tagged=False)
        assert result["problem"] or aired(2) == [(1, 50021)]

    try:
        unbroken()
    except AssertionError:  # a busy machine can cause an underrun that is too short to be counted
        unbroken()
    result = send(habits, antennas=2, rate=1e5, lengths=[8000], tagged=False, hold=5000, pauses=1)
    assert sum(length for _, length in aired(2)) == 8000
    assert result["faults"]["underrun"] and "ran out of samples" in result["problem"]


def test_a_limesdrs_antennas_are_in_step_after_a_slow_start_and_after_an_underrun(send, aired):
    stalls = {"slow": 1, "hold": 997, "then": "freeze", "pauses": 1}
    result = send("lime", antennas=2, rate=1e5, lengths=[997, 500], **stalls)
    assert result["faults"]["underrun"] and aired(2) == [(1, 997), (2, 500)]


def test_a_value_beyond_full_scale_does_not_wrap_round(send, aired):
    send("hackrf", antennas=1, rate=1e6, lengths=[1] * 63 + [10] * 20)
    assert aired(1)[-1] == (64, 200)


def test_a_late_burst_is_counted(bench, aired):
    result = bench("send", "usrp", ",delay=0.3", antennas=2, rate=1e5, lengths=[1000])
    assert aired(2) == []
    assert result["faults"] == NO_FAULTS | {"late": 1} and "after their time" in result["problem"]


def test_stopping_before_the_end_is_counted(bench, aired):
    result = bench(
        "send", "lime", antennas=1, rate=1e3, lengths=[60000, 1], hold=60000, then="stop"
    )
    assert sum(length for _, length in aired(1)) < 60000
    assert result["faults"] == NO_FAULTS | {"undrained": 1} and "stopped" in result["problem"]


def test_a_driver_that_takes_nothing_ends_the_flowgraph(bench):
    assert "has taken no samples" in bench("send_to_stuck_driver", "lime", ",stuck=1")["error"]


@pytest.mark.parametrize("reference", ["external", "internal,mimo"])
def test_two_boards_send_in_step(send, aired, reference):
    references = {"clock_source": reference, "time_source": reference.replace("internal", "none")}
    send("usrp", extra=",boards=2", antennas=2, rate=1e5, lengths=[997], **references)
    assert aired(2) == [(1, 997)]
