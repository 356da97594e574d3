import numpy as np
import pytest
from scipy.stats import binomtest

from eqnet.simulation import statistics
from eqnet.simulation.tally import Tally


def batches(errors, blocks=100):
    return [Tally(blocks, int(count), transmissions=blocks) for count in errors]


@pytest.mark.parametrize("errors", [0, 1, 37, 100])
def test_one_batch_gets_wilsons_interval(errors):
    expected = binomtest(errors, 100).proportion_ci(method="wilson")
    found = statistics.block_error_rate(batches([errors]))
    assert (found.low, found.high) == pytest.approx(tuple(expected), abs=1e-4)


def test_the_interval_covers_the_truth_when_errors_cluster():
    rng = np.random.default_rng(0)
    runs = [batches(10 * rng.binomial(10, 0.1, size=40)) for _ in range(300)]
    covered = [each.low <= 0.1 <= each.high for each in map(statistics.block_error_rate, runs)]
    assert 0.9 < np.mean(covered) < 0.99


def test_the_bit_error_interval_allows_for_bursts():
    rng = np.random.default_rng(0)
    wrong = (rng.random((300, 1000)) < 0.05) * rng.integers(1, 60, (300, 1000))
    found = [statistics.bit_error_rate([Tally.of(each, each == 0)], 300) for each in wrong]
    assert 0.9 < np.mean([each.low <= 0.005 <= each.high for each in found]) < 0.99


def test_a_known_shift_is_found_and_pairing_narrows_its_interval():
    rng, results = np.random.default_rng(0), []

    def curve(luck, shift):
        return {snr: batches((luck < 0.1 * 10 ** (shift - snr)).sum(axis=1)) for snr in (0, 1)}

    for _ in range(60):
        luck = rng.random((100, 100))
        worse, reference = curve(luck, 0.1), curve(luck, 0)
        results.append(statistics.snr_needed(worse, 0.03, reference))
    assert np.mean([each.value for each in results]) == pytest.approx(0.1, abs=0.01)
    assert np.mean([each.low <= 0.1 <= each.high for each in results]) > 0.85
    alone = statistics.snr_needed(worse, 0.03)
    assert results[-1].high - results[-1].low < alone.high - alone.low


@pytest.mark.parametrize("errors", [{0: 50}, {0: 50, 1: 20}, {0: 2, 1: 1}, {0: 50, 1: 0}])
def test_a_curve_that_does_not_cross_the_target_is_not_extrapolated(errors):
    curve = {snr: batches([count]) for snr, count in errors.items()}
    assert np.isnan(statistics.snr_needed(curve, 0.03).value)
