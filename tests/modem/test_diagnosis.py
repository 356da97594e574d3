import numpy as np
import pytest
from air import RATE, Air

from eqnet.modem.wording import describe_signal


def clipped(y):
    return np.clip(y.real, -0.35, 0.35) + 1j * np.clip(y.imag, -0.35, 0.35)


CAUSES = {
    "receive antenna 2 hears nothing": (25, lambda air: air.still() * [[1], [0]]),
    "transmit antenna 2 is not heard": (25, lambda air: air.still(x=air.x * [[1], [0]])),
    "the two paths are too alike: use --streams 1": (
        22,
        lambda air: np.array([[1, 0.9], [0.9, 0.85]]) @ air.x,
    ),
    "the input clips": (200, lambda air: clipped(air.still() + 0.03 * air.noise(2, air.count))),
    "there is interference": (
        15,
        lambda air: air.still() + np.outer([0.6, 0.6j], air.noise(air.count)),
    ),
    "the channel moves too fast": (25, lambda air: air.moving(700, (0, 2, 4, 6, 9), share=0.6)),
    "samples are missing": (25, lambda air: np.delete(air.still(), np.s_[6000:6037], axis=1)),
    "dB of SNR is too little for 64qam": (9, lambda air: air.still()),
}


@pytest.mark.parametrize("cause", CAUSES)
def test_the_cause_of_lost_blocks_is_named(cause):
    snr_db, fault = CAUSES[cause]
    air = Air(4)
    receiver, lost = air.receive(air.heard(fault(air), snr_db))
    assert lost > 40 and cause in receiver.diagnosis()


def test_an_old_failure_leaves_the_status_but_not_the_summary():
    air = Air(4, frames=40, symbols=4)
    y = air.still()
    y[1, :2200] = 0
    receiver, _ = air.receive(air.heard(y, 25))
    assert receiver.diagnosis() is None
    assert "receive antenna 2" in receiver.diagnosis(ever=True)


def test_a_clean_signal_has_no_doppler_no_interference_and_no_diagnosis():
    air = Air(4)
    receiver, _ = air.receive(air.heard(air.x * [[1], [0.5]] * air.turning(-50e3), 25))
    report = receiver.report()
    assert (report["doppler"], report["interference_db"], receiver.diagnosis(True)) == (
        0,
        None,
        None,
    )
    # A subcarrier has 64/56 of the SNR of the samples, and the estimate's own error takes some.
    assert report["antenna_snr_db"] == pytest.approx([25.3, 19.3], abs=0.7)
    assert report["carrier_offset"] == pytest.approx(-3.2, abs=0.002)


def test_doppler_and_interference_are_measured():
    air = Air(4)
    # Two equal halves, 60 Hz above and below the carrier, spread by 60 Hz RMS.
    y = np.array([air.x[0] * air.turning(60), air.x[1] * air.turning(-60)])
    y = np.array([[1, 1], [1, -1], [1, 1j]]) / np.sqrt(2) @ y + 0.3 * air.noise(air.count)
    report = air.receive(air.heard(y, 30))[0].report()
    assert report["doppler"] * RATE == pytest.approx(60, rel=0.2)
    assert report["interference_db"] == pytest.approx(-11, abs=1)
    assert "dB against the signal" in describe_signal(report)
