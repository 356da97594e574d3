"""Files of each released format. Never remake them: add a file for a new format."""

from pathlib import Path

import numpy as np
import pytest
import yaml

import eqnet
from eqnet.models.store import load_model
from eqnet_training.recipe import load_recipe

HERE = Path(__file__).parent
RELEASED = yaml.safe_load((HERE / "shipped-models.yaml").read_text())


def test_a_model_of_format_1_gives_what_it_gave():
    model, then = HERE / "model-1", np.load(HERE / "model-1.npz")
    llr = eqnet.make_detector("eqnet", 2, "16qam", model)(then["y"], then["h"], then["noise_var"])
    np.testing.assert_allclose(llr, then["llr"], atol=1e-2)
    quantizer = eqnet.make_quantizer("eqnet", 2, "16qam", 3, model)
    restored = quantizer.decompress(then["data"].tobytes(), len(llr))
    np.testing.assert_allclose(restored, then["restored"], atol=1e-3)


def test_a_recipe_of_format_1_means_what_it_meant():
    meant = load_model(HERE / "model-1").manifest.recipe
    now = load_recipe(HERE / "recipe-1.yaml").model_dump(mode="json")
    assert {key: now[key] for key in meant} == meant


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_model_stays_as_it_is(name):
    """Stored soft bits and recorded NOS packets can be read by that very model alone."""
    assert load_model(name).manifest.fingerprint == RELEASED[name]
