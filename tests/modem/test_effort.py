import numpy as np
import pytest
from air import DEFAULT, Air

from eqnet.detection import make_detector
from eqnet.modem import passes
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
