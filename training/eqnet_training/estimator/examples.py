"""The list estimator's training examples, one for each bit."""

from collections.abc import Iterator

import numpy as np

from eqnet.constellations import make_constellation
from eqnet.detection import make_detector
from eqnet.detection.base import as_rows
from eqnet.detection.evidence import COLUMNS, extract
from eqnet.detection.paths import make_plan
from eqnet.support.arrays import Real
from eqnet_training.estimator.recipe import Link, Recipe
from eqnet_training.estimator.uses import Source

# This share of the uses lies up to these margins, in dB, outside the working range.
_SHARE_OUTSIDE = 0.3
_MARGIN_BELOW, _MARGIN_ABOVE = 20.0, 15.0


def make_examples(recipe: Recipe, link: Link, seed: int) -> Iterator[tuple[Real, np.ndarray]]:
    """Yields examples, and the SNRs of their uses.

    An example has a row for each list: the features, the witnesses, and the exact LLR for that
    list's decision.
    """
    if link.teacher_list:
        teacher = make_detector("kbest", link.streams, link.modulation, k=link.teacher_list)
    else:
        teacher = make_detector("exact", link.streams, link.modulation)
    levels = np.asarray(make_constellation(link.modulation).levels)
    plans = [make_plan(link.streams, len(levels), link.streams * k) for k in recipe.effort.lists]
    uses = -(-link.uses // len(recipe.channels))
    for number, channel in enumerate(recipe.channels):
        source = Source(link.streams, link.modulation, channel, seed + number)
        lowest, highest = source.working_range()
        below = 0 if link.teacher_list else _MARGIN_BELOW  # there, no list is long enough to teach
        inside = source.rng.uniform(lowest, highest, uses)
        wide = source.rng.uniform(lowest - below, highest + _MARGIN_ABOVE, uses)
        snr_db = np.where(source.rng.random(uses) < _SHARE_OUTSIDE, wide, inside)
        y, h, noise_var, _ = source.draw(snr_db)
        exact = teacher(y, h, noise_var).reshape(uses, -1)
        arrays = as_rows(y, h, noise_var, link.streams)
        tables = np.empty((len(plans), exact.size, COLUMNS + 1), np.float32)
        for plan, table in zip(plans, tables, strict=True):
            extract(*arrays, levels, plan, recipe.effort.rounds, table.reshape(uses, -1))
        tables[..., -1] *= exact.ravel()
        yield tables.swapaxes(0, 1), snr_db
