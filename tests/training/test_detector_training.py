import numpy as np
import pytest

import eqnet
from eqnet.channels import Noise
from eqnet_training.recipe import check_recipe

pytest.importorskip("torch")

from eqnet_training import loop

LINK = {"streams": 2, "modulation": "16qam"}
ESTIMATOR = {
    "kind": "estimator",
    "name": "small",
    "links": [LINK | {"uses": 3000}],
    "channels": ["rayleigh"],
    "effort": {"lists": [1, 2], "doubts": [1], "rounds": 1},
    "hidden": [6, 6],
}


def trained(folder, recipe, steps):
    schedule = {"steps": steps, "batch": 256, "learning_rate": 0.03}
    model = loop.train(check_recipe(recipe | {"schedule": schedule}, "recipe"), folder / str(steps))
    return eqnet.make_detector("auto", model=model.folder, **LINK)


def uncertainty(detector):
    rng = np.random.default_rng(0)
    bits, h = rng.integers(0, 2, (4000, 2, 4)), eqnet.make_channel("rayleigh", 2, 2, 9).draw(4000)
    y = Noise(9).add((h @ eqnet.make_constellation("16qam").map(bits))[..., 0], 0.1)
    llrs = detector(y, h, 0.1)
    return np.logaddexp(0, llrs * (1 - 2 * bits)).mean()


def test_a_trained_estimator_beats_both_of_its_witnesses(tmp_path):
    detector = trained(tmp_path, ESTIMATOR, 150)
    witnesses = eqnet.make_detector("lmmse", **LINK), eqnet.make_detector("kbest", k=2, **LINK)
    assert uncertainty(detector) < min(map(uncertainty, witnesses))


def test_training_improves_on_plain_oamp(tmp_path):
    recipe = {"kind": "oampnet2", "name": "small", "uses": 2000, "layers": 2} | LINK
    plain, learned = (trained(tmp_path, recipe, steps) for steps in (0, 60))
    assert uncertainty(learned) < 0.98 * uncertainty(plain)


def test_a_recipe_needs_a_doubt_between_its_lists():
    effort = {"lists": [2, 8], "doubts": [], "rounds": 2}
    with pytest.raises(ValueError, match="one fewer than lists"):
        check_recipe(ESTIMATOR | {"effort": effort}, "recipe")
