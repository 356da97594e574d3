import numpy as np
import pytest

from eqnet import make_constellation, make_demapper
from eqnet.channels import Noise
from eqnet.demapping.fitting import information_lost
from eqnet_training.recipe import check_recipe

STAR = [[1, 0], [0, 1], [0, -1], [-1, 0], [2, 2], [-2, 2], [2, -2], [-2, -2]]


@pytest.mark.parametrize("subject", [{"modulation": "256-QAM"}, {"points": STAR, "units": 32}])
def test_a_short_training_gives_a_model_that_beats_maxlog(tmp_path, subject):
    pytest.importorskip("torch")
    from eqnet_training.loop import train

    schedule = {"steps": 300, "learning_rate": 0.03, "optimizer": "soap"}
    recipe = check_recipe({"kind": "llrnet", "name": "mine", "schedule": schedule} | subject, "")
    train(recipe, tmp_path)
    points = make_constellation(recipe.constellation()).points
    noise_var = np.mean(np.abs(points) ** 2) * len(points) ** -0.4
    y = Noise(3).add(np.resize(points, 4096), noise_var)
    exact, maxlog = (make_demapper(name, points)(y, noise_var) for name in ("exact", "maxlog"))
    learned = make_demapper("llrnet", points, model=tmp_path)(y, noise_var)
    assert 0 < information_lost(learned, exact).mean() < information_lost(maxlog, exact).mean() / 2


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "either modulation or points"),
        ({"points": STAR[:3]}, "power of two"),
        ({"modulation": "8psk", "snr_db": [9, 3]}, "snr_db: must be"),
        ({"modulation": "8psk", "activation": "gelu"}, "'relu' or 'tanh'"),
    ],
)
def test_a_mistake_in_a_recipe_is_named(keys, message):
    with pytest.raises(ValueError, match=f"mine.yaml: .*{message}"):
        check_recipe({"kind": "llrnet", "name": "mine"} | keys, "mine.yaml")
