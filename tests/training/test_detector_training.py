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
    "hidden": [[6], [6]],
}


def trained(folder, recipe, steps):
    schedule = {"steps": steps, "batch": 256, "learning_rate": 0.03}
    model = loop.train(check_recipe(recipe | {"schedule": schedule}, "recipe"), folder / str(steps))
    return eqnet.make_detector("auto", model=model.folder, **LINK)


def uncertainty(detector, prior_strength=0):
    rng = np.random.default_rng(0)
    bits, h = rng.integers(0, 2, (4000, 2, 4)), eqnet.make_channel("rayleigh", 2, 2, 9).draw(4000)
    y = Noise(9).add((h @ eqnet.make_constellation("16qam").map(bits))[..., 0], 0.1)
    prior = rng.normal(prior_strength * (2 * bits - 1), (2 * prior_strength) ** 0.5)
    llrs = detector(y, h, 0.1, prior=prior if prior_strength else None)
    return np.logaddexp(0, llrs * (1 - 2 * bits)).mean()


def test_a_trained_estimator_beats_both_of_its_witnesses(tmp_path):
    detector = trained(tmp_path, ESTIMATOR, 150)
    witnesses = eqnet.make_detector("lmmse", **LINK), eqnet.make_detector("kbest", k=2, **LINK)
    for strength in (0, 2):
        assert uncertainty(detector, strength) < min(uncertainty(w, strength) for w in witnesses)


def test_training_improves_on_plain_oamp(tmp_path):
    recipe = {"kind": "oampnet2", "name": "small", "uses": 2000, "layers": 2} | LINK
    plain, learned = (trained(tmp_path, recipe, steps) for steps in (0, 60))
    assert uncertainty(learned) < 0.98 * uncertainty(plain)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"effort": {"lists": [2, 8], "doubts": [], "rounds": 2}}, "one fewer than lists"),
        ({"links": [LINK | {"uses": 100, "teacher_list": 64}]}, "no teacher_list"),
    ],
)
def test_a_recipe_that_cannot_work_is_refused(change, message):
    with pytest.raises(ValueError, match=message):
        check_recipe(ESTIMATOR | change, "recipe")
