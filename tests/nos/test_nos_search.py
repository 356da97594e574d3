"""The looped K-best search against brute force, on codes small enough to enumerate."""

import itertools

import numpy as np
import pytest

from eqnet.nos.search import make_tables, search

SETTINGS = list(itertools.product([True, False], repeat=2))


def gaussian(rng, *shape):
    return (rng.standard_normal((*shape, 2)) / 2**0.5).astype(np.float32).view(np.complex64)[..., 0]


class Small:
    """Three layers of eight words."""

    def __init__(self, streams=2, receivers=2, slots=3):
        rng = np.random.default_rng(0)
        self.codebook = gaussian(rng, 3, 8, streams, slots) / np.float32(3**0.5)
        self.h = gaussian(rng, 40, receivers, streams).copy()
        sent = self.codebook[np.arange(3), rng.integers(0, 8, (40, 3))].sum(axis=1)
        self.y = self.h @ sent + gaussian(rng, 40, receivers, slots)

    def search(self, size, whitened, per_branch, loops):
        found = np.empty((40, size, 3), np.int16)
        tables = make_tables(self.codebook, np.zeros((3, 8), np.int64))
        search(tables, self.y, self.h, np.ones(40, np.float32), whitened, per_branch, loops, found)
        return found

    def distance(self, words):
        x = self.codebook[np.arange(3), words].sum(axis=-3)
        return (abs(self.y[:, None] - self.h[:, None] @ x) ** 2).sum(axis=(2, 3))


@pytest.mark.parametrize(("whitened", "per_branch"), SETTINGS)
@pytest.mark.parametrize("shape", [(2, 2, 3), (3, 1, 2), (1, 5, 20)])
def test_a_list_that_holds_all_parents_gives_the_nearest_words(whitened, per_branch, shape):
    code = Small(*shape)
    nearest = np.sort(code.distance(list(itertools.product(range(8), repeat=3))))[:, :64]
    for loops in (0, 4):
        found = code.search(64, whitened, per_branch, loops)
        # With an order of its own for each branch, a parent may stand in the list in several forms.
        compared = 8 if per_branch else 64
        np.testing.assert_allclose(
            code.distance(found)[:, :compared], nearest[:, :compared], rtol=1e-4
        )


@pytest.mark.parametrize("whitened", [True, False])
def test_a_list_of_one_is_greedy_in_the_stated_score(whitened):
    code = Small()
    for y, h, found in zip(code.y, code.h, code.search(1, whitened, True, 0)[:, 0], strict=True):
        chosen = {}
        for decided in range(1, 4):
            inverse = np.linalg.inv(np.eye(2) + whitened * (1 - decided / 3) * h @ h.conj().T)
            scores = {}
            for layer, word in itertools.product(set(range(3)) - set(chosen), range(8)):
                error = y - h @ sum(
                    code.codebook[pair] for pair in [*chosen.items(), (layer, word)]
                )
                scores[layer, word] = np.vdot(error, inverse @ error).real
            chosen.update([min(scores, key=scores.get)])
        assert found.tolist() == [chosen[layer] for layer in range(3)]


@pytest.mark.parametrize(("whitened", "per_branch"), SETTINGS)
def test_loops_keep_survivors_distinct_and_only_improve_them(whitened, per_branch):
    code = Small()
    lists = [code.search(3, whitened, per_branch, loops) for loops in range(5)]
    assert all(len(np.unique(words, axis=0)) == 3 for found in lists for words in found)
    distances = np.array([code.distance(found) for found in lists])
    assert (np.diff(distances, axis=0) < 1e-4).all()
    assert distances[-1].sum() < distances[0].sum()


def test_a_list_longer_than_the_code_holds_each_word_once():
    found = Small().search(600, True, False, 2)
    assert len(np.unique(found[0, :512], axis=0)) == 512
    assert (found[:, 512:] == -1).all()
