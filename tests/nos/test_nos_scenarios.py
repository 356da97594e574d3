import pytest

from eqnet.simulation.kinds.packets import Scenario


def test_polar_follows_sionna_and_nos_is_far_ahead():
    compare = {"nos": {"list_size": 16}, "polar": {"code": "polar"}}
    trial = Scenario(kind="packets", snr_db=4, compare=compare).make_trial()
    tallies = trial.run(4, seed=0, blocks=5000, names=list(compare))
    assert tallies["polar"].block_errors / 5000 == pytest.approx(0.0775, rel=0.15)
    assert tallies["nos"].block_errors < tallies["polar"].block_errors / 2


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"compare": {"a": {"code": "polar", "loops": 2}}}, "not loops"),
        ({"compare": {"a": {"code": "polar"}}, "crc": "crc6"}, "compare.a: .* needs crc11"),
        ({"compare": {"a": {}}, "streams": 3}, "compare.a: .* do not divide"),
    ],
)
def test_a_mistake_is_named_before_any_work(keys, message):
    with pytest.raises(ValueError, match=message):
        Scenario(kind="packets", snr_db=4, **keys).make_trial()
