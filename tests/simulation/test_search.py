import pytest

from eqnet.simulation import Sweep, error_rates, load_study, losses

LADDER = {"start": 4, "stop": 20, "step": 0.5}
STOP = {"errors": 400, "blocks": 400}


def finished(path, journal=None):
    sweep = Sweep(load_study(path), journal)
    sweep.run()
    return sweep


def test_a_search_finds_the_losses_of_the_whole_curves(scenario, tmp_path):
    whole = finished(scenario(snr_db={"start": 9, "stop": 12, "step": 0.5}, stop=STOP))
    path, journal = scenario(snr_db=LADDER, stop=STOP, search=True), tmp_path / "journal"
    searched = finished(path, journal)
    for ours, theirs in zip(losses(searched), losses(whole), strict=True):
        assert ours.complete and ours.snr_db.value == pytest.approx(theirs.snr_db.value)
    assert set(error_rates(searched)) < set(error_rates(whole))
    resumed = Sweep(load_study(path), journal)
    assert resumed.progress == 1 and error_rates(resumed) == error_rates(searched)


@pytest.mark.parametrize(
    ("ladder", "ends"), [([0, 1, 2, 3], [2, 3]), ([30, 31, 32], [30, 31]), ([10], [10])]
)
def test_a_search_stops_at_the_end_of_its_ladder(scenario, ladder, ends):
    sweep = finished(scenario(snr_db=ladder, search=True))
    assert [row.snr_db for row in error_rates(sweep) if row.receiver == "exact"] == ends
