import pytest

from eqnet.simulation.kinds.ofdm import Scenario
from eqnet.support.documents import validate


def test_estimating_everything_loses_less_than_one_and_a_half_decibels():
    faults = {"carrier_offset": 1, "clock_offset_ppm": 40, "dc_offset_db": -15}
    compare = {
        "known": {"detector": "lmmse", "known": True},
        "estimated": {"detector": "lmmse", "impairments": faults},
    }
    trial = validate(
        {"snr_db": 19, "symbols": 32, "compare": compare}, Scenario, "test"
    ).make_trial()

    def errors(name, snr_db):
        return trial.run(snr_db, 1, 600, [name])[name].block_errors

    assert 20 < errors("known", 19) < errors("estimated", 19) < errors("known", 17.5)


def test_a_known_channel_with_impairments_is_refused():
    compare = {"x": {"detector": "lmmse", "known": True, "impairments": {"delay": 3}}}
    with pytest.raises(ValueError, match=r"compare\.x"):
        validate({"snr_db": 19, "compare": compare}, Scenario, "test").make_trial()
