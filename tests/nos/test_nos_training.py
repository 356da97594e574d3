import numpy as np
import pytest

import eqnet
from eqnet.channels import Noise, make_channel
from eqnet_training.recipe import check_recipe

TINY = {"kind": "nos", "name": "tiny", "layers": 3, "words": 8, "length": 8, "snr_db": 10}
TINY |= {"streams": 2, "receivers": 2}


def trained_error_rate(folder, method, steps, rate, **options):
    pytest.importorskip("torch")
    from eqnet_training.loop import train

    schedule = {"steps": steps, "batch": 256, "learning_rate": rate}
    train(check_recipe(TINY | {"method": method, "schedule": schedule}, "test"), folder)
    nos = eqnet.make_nos(9, streams=2, crc=None, model=folder, **options)
    payload = np.random.default_rng(0).integers(0, 2, (3000, 9))
    h = make_channel("rayleigh", 2, 2).draw(3000)
    decoded, _ = nos.decode(Noise(0).add(h @ nos.encode(payload), 0.2), h, 0.2)
    return (decoded != payload).any(axis=1).mean()


def test_direct_training_beats_a_random_codebook(tmp_path):
    greedy = {"list_size": 1, "loops": 0}
    random = trained_error_rate(tmp_path / "a", "direct", 0, 0.1, **greedy)
    assert trained_error_rate(tmp_path / "b", "direct", 200, 0.1, **greedy) < random / 3


def test_the_papers_training_exports_a_decoder_that_decodes(tmp_path):
    assert trained_error_rate(tmp_path, "paper", 150, 0.02, decoder="neural") < 0.15


@pytest.mark.parametrize(
    ("change", "message"), [({"words": 100}, "power of two"), ({"streams": 3}, "divide the length")]
)
def test_a_recipe_that_cannot_work_is_refused(change, message):
    with pytest.raises(ValueError, match=message):
        check_recipe(TINY | change, "test")
