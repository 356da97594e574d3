import json
import re
import shlex

import numpy as np
import pytest
from typer.testing import CliRunner

import eqnet
from eqnet.channels import Noise
from eqnet_cli.app import make_app
from eqnet_training.overrides import load_with_overrides
from eqnet_training.recipe import check_recipe

torch = pytest.importorskip("torch")

from eqnet_training import loop  # noqa: E402


def uncertainty(soft_bits, streams, modulation, snr_db):
    """The cross-entropy of soft_bits(y, h, noise_var) on Rayleigh fading, in bits."""
    qam = eqnet.make_constellation(modulation)
    bits = np.random.default_rng(0).integers(0, 2, (2000, streams, qam.bits_per_symbol))
    h = eqnet.make_channel("rayleigh", streams, streams, seed=99).draw(2000)
    noise_var = streams * 10 ** (-snr_db / 10)
    llrs = soft_bits(Noise(99).add((h @ qam.map(bits))[..., 0], noise_var), h, noise_var)
    return np.logaddexp(0, llrs * (1 - 2 * bits)).mean() / np.log(2)


def test_the_command_in_the_error_makes_the_missing_model(tmp_path, monkeypatch):
    monkeypatch.setenv("EQNET_MODELS", str(tmp_path))
    with pytest.raises(ValueError) as error:
        eqnet.make_detector("eqnet", 3, "qpsk")
    command = [
        *shlex.split(re.findall(r'"eqnet (train .*)"', str(error.value))[0]),
        "--steps",
        "150",
    ]
    assert CliRunner().invoke(make_app("train"), command).exit_code == 0
    learned = uncertainty(eqnet.make_detector("eqnet", 3, "qpsk"), 3, "qpsk", 5)
    assert learned < uncertainty(eqnet.make_detector("lmmse", 3, "qpsk"), 3, "qpsk", 5)
    assert "--overwrite" in str(CliRunner().invoke(make_app("train"), command).exception)
    listed = json.loads(CliRunner().invoke(make_app("models"), ["models", "--json"]).stdout)
    assert [model["name"] for model in listed if not model["shipped"]] == ["eqnet-3x3-qpsk"]


def test_training_on_a_channel_file_starts_from_the_shipped_model(tmp_path):
    path = tmp_path / "my room.npy"
    np.save(path, 1e-4 * eqnet.make_channel("rayleigh", 3, 2).draw(3000).reshape(100, 30, 3, 2))
    recipe = load_with_overrides("eqnet", {"start_from": "eqnet-2x2-64qam"}, str(path), None, 3, 2)
    model = loop.train(recipe.model_copy(update={"uses": 5000}), tmp_path / "model")
    tuned, shipped = (eqnet.make_detector("eqnet", 2, "64qam", m) for m in (model.folder, None))
    assert tuned.identity != shipped.identity
    assert uncertainty(tuned, 2, "64qam", 17) < uncertainty(shipped, 2, "64qam", 17) + 0.03


@pytest.mark.parametrize("name", ["paper-eqnet-p", "paper-eqnet-single-stage", "paper-siso"])
def test_the_papers_designs_train_export_and_run(tmp_path, name):
    recipe = load_with_overrides(name, {}, steps=25).model_copy(update={"uses": 2000})
    link = recipe.streams, recipe.modulation
    model = loop.train(recipe, tmp_path).folder
    quantizer = eqnet.make_quantizer("eqnet", *link, recipe.bits_per_llr, model)
    detector = (
        eqnet.make_detector("eqnet", *link, model)
        if recipe.estimator
        else eqnet.make_detector("exact", *link)
    )

    def stored(y, h, noise_var):
        return quantizer.decompress(quantizer.compress(detector(y, h, noise_var)), len(y))

    assert 0.3 < uncertainty(stored, *link, 17) < 1.5
    assert uncertainty(detector, *link, 70) < 0.01  # far outside its range, it hands over


def test_an_interrupted_training_resumes_to_the_same_model(tmp_path, monkeypatch):
    short = {"steps": 30, "batch": 64, "optimizer": "soap"}
    settings = {"kind": "eqnet", "streams": 2, "modulation": "16qam", "uses": 2000}
    stages = {"quantizer": {"schedule": short, "tuning": short}, "estimator": {"schedule": short}}
    recipe = check_recipe(settings | stages, "test")
    whole = loop.train(recipe, tmp_path / "whole")
    descend, calls = loop._descend, []

    def interrupted(*arguments):
        calls.append(1)
        if len(calls) in (17, 75):
            raise KeyboardInterrupt
        return descend(*arguments)

    monkeypatch.setattr(loop, "_descend", interrupted)
    for _ in range(2):
        with pytest.raises(KeyboardInterrupt):
            loop.train(recipe, tmp_path / "cut")
    assert loop.train(recipe, tmp_path / "cut").manifest.fingerprint == whole.manifest.fingerprint
    assert len(calls) == 92


def test_an_export_that_differs_is_refused():
    from eqnet_training.dense import Dense
    from eqnet_training.eqnet.networks import Chain

    one, other = (Chain(Dense([3, 8, 2], "Relu", "Linear")) for _ in range(2))
    with pytest.raises(RuntimeError, match="differs"):
        loop.check_export(one.onnx(), other, torch.randn(20, 3))
