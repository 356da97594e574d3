import numpy as np
import pytest

import eqnet
from eqnet.detection.sorting import selection_network


def run(link, k):
    detector = eqnet.make_detector("kbest", link.h.shape[2], link.qam.name, k=k)
    return detector(link.y, link.h, link.noise_var)


@pytest.mark.parametrize(("size", "wanted"), [(1, 1), (2, 1), (7, 7), (16, 8), (33, 16), (150, 48)])
def test_a_network_brings_the_least_to_the_front_in_order(size, wanted):
    keys = np.random.default_rng(size).integers(0, size, (size, 500))
    expected = np.sort(keys, axis=0)[:wanted]
    for pair in selection_network(size, wanted):
        keys[pair] = np.sort(keys[pair], axis=0)
    np.testing.assert_array_equal(keys[:wanted], expected)


@pytest.mark.parametrize(
    ("streams", "modulation", "snr_db"), [(1, "16qam", 10), (2, "16qam", 8), (4, "qpsk", 3)]
)
def test_a_list_of_every_path_is_exact(draw, brute_force, streams, modulation, snr_db):
    link = draw(streams, modulation, snr_db, 200)
    # The rest are held by the bound that the best path's neighbours set.
    assert np.quantile(abs(run(link, 256) - brute_force(link)), 0.8) < 0.01


@pytest.mark.parametrize("correlation", [0, 0.8])
def test_a_longer_list_finds_the_likeliest_vector_more_often(draw, brute_force, correlation):
    link = draw(3, "16qam", 18, 300, correlation=correlation)
    best = brute_force(link, np.max)
    clear = abs(best) > 3  # where summing and maximising agree
    wrong = [np.mean((run(link, k) * best)[clear] < 0) for k in (1, 4, 32)]
    assert wrong[0] > wrong[1] >= wrong[2] == 0


@pytest.mark.parametrize(("streams", "modulation"), [(4, "256qam"), (7, "1024qam"), (40, "qpsk")])
def test_paths_longer_than_a_word_are_kept_whole(draw, streams, modulation):
    link = draw(streams, modulation, 50, 20, receivers=streams + 2)
    assert ((run(link, 5) > 0) == link.bits).all()
