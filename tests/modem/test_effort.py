import numpy as np
import pytest
from air import DEFAULT, Air

from eqnet.detection import make_detector
from eqnet.modem import Receiver, passes
from eqnet.modem.effort import _information
from eqnet.ofdm.payload import Payload


@pytest.fixture
def work(monkeypatch):
    """Counts the blocks that the chosen detector saw, and the frames that were tracked."""
    done = {"blocks": 0, "tracked": 0}

    def counting_detector(*arguments):
        detector = make_detector(*arguments)

        def detect(y, *rest, **prior):
            done["blocks"] += len(y) // DEFAULT.uses
            return detector(y, *rest, **prior)

        detect.method = detector.method
        return detect

    def counting_tracker(payload, tracker=Payload.tracker):
        done["tracked"] += 1
        return tracker(payload)

    monkeypatch.setattr(passes, "make_detector", counting_detector)
    monkeypatch.setattr(Payload, "tracker", counting_tracker)
    return done


def test_a_clean_signal_gets_only_the_linear_filter(work):
    air = Air(1)
    assert air.receive(air.heard(air.still(), 25))[1] == 0
    assert work == {"blocks": 0, "tracked": 0}


def test_a_detector_that_is_named_sees_every_block_once(work):
    air = Air(1)
    assert air.receive(air.heard(air.still(), 25), detector="exact")[1] == 0
    assert work == {"blocks": 2 * air.frame_blocks, "tracked": 0}


def test_a_hopeless_signal_gets_no_further_passes(work):
    air = Air(1)
    assert air.receive(air.heard(air.still(), 5), passes=16)[1] == 2 * air.frame_blocks
    assert work["blocks"] <= 2 * 2 * air.frame_blocks


def test_auto_loses_no_more_than_full_effort_and_passes_help():
    air = Air(2, frames=4)
    samples = air.heard(np.array([[1, 0.6], [0.5j, 0.2 + 0.9j]]) @ air.x, 14.7)
    auto, full, once = (
        air.receive(samples, **options)[1]
        for options in ({}, {"detector": "exact"}, {"detector": "exact", "passes": 1})
    )
    assert auto <= full + 3 and 2 * full < once and once > 40


def test_the_information_of_llrs_is_one_less_their_entropy():
    llr = np.linspace(0, 20, 81, dtype=np.float32)
    wrong = 1 / (1 + np.exp(llr.astype(float)))
    entropy = -wrong * np.log2(wrong) - (1 - wrong) * np.log2(1 - wrong)
    np.testing.assert_allclose(_information(-llr[:, None]), 1 - entropy, atol=0.02)


def test_in_a_hurry_no_frame_is_tracked_and_the_diagnosis_says_so(work):
    air, receiver = Air(1), Receiver(2)
    receiver.hurry = True
    receiver.push(air.heard(air.moving(100), 25))
    assert receiver.frames == 2 and work["tracked"] == 0
    assert work["blocks"] <= 2 * air.frame_blocks and "too slow" in receiver.diagnosis()


def test_a_few_failures_on_a_still_channel_are_not_worth_the_tracker(work):
    air = Air(2, frames=4)
    samples = air.heard(np.array([[1, 0.6], [0.5j, 0.2 + 0.9j]]) @ air.x, 15.6)
    assert air.receive(samples, detector="exact")[1] < 4
    assert work["blocks"] > 4 * air.frame_blocks and work["tracked"] == 0
