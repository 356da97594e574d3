import json
import re
import shlex

import numpy as np
import pytest
from typer.testing import CliRunner

import eqnet
from eqnet.channels import Noise
from eqnet.models.store import load_model
from eqnet_cli.app import make_app
from eqnet_training.overrides import load_with_overrides
from eqnet_training.recipe import check_recipe, load_recipe

torch = pytest.importorskip("torch")

from eqnet_training import loop  # noqa: E402


def uncertainty(soft_bits, streams, modulation, snr_db):
    """The cross-entropy of soft_bits(y, h, noise_var) on Rayleigh fading, in bits: 1 for zeros."""
    qam = eqnet.make_constellation(modulation)
    bits = np.random.default_rng(0).integers(0, 2, (2000, streams, qam.bits_per_symbol))
    h = eqnet.make_channel("rayleigh", streams, streams, seed=99).draw(2000)
    noise_var = streams * 10 ** (-snr_db / 10)
    llrs = soft_bits(Noise(99).add((h @ qam.map(bits))[..., 0], noise_var), h, noise_var)
    return np.logaddexp(0, llrs * (1 - 2 * bits)).mean() / np.log(2)


def stored(detector, quantizer):
    return lambda *received: quantizer.decompress(quantizer.compress(detector(*received)), 2000)


def test_the_command_in_the_error_makes_the_missing_model(tmp_path, monkeypatch):
    monkeypatch.setenv("EQNET_MODELS", str(tmp_path))
    with pytest.raises(ValueError) as error:
        eqnet.make_quantizer("eqnet", 3, "qpsk")
    command = [
        *shlex.split(re.findall(r'"eqnet (train .*)"', str(error.value))[0]),
        "--steps",
        "150",
    ]
    assert CliRunner().invoke(make_app("train"), command).exit_code == 0
    # Unless it is told not to, the detector averages with EP, which would hide a useless network.
    network = eqnet.make_detector("eqnet", 3, "qpsk", "eqnet-3x3-qpsk", average=False)
    linear = uncertainty(eqnet.make_detector("lmmse", 3, "qpsk"), 3, "qpsk", 5)
    assert uncertainty(network, 3, "qpsk", 5) < linear
    quantizer = eqnet.make_quantizer("auto", 3, "qpsk")
    assert "eqnet-3x3-qpsk" in quantizer.identity
    assert uncertainty(stored(network, quantizer), 3, "qpsk", 5) < linear + 0.05
    assert "--overwrite" in str(CliRunner().invoke(make_app("train"), command).exception)
    listed = json.loads(CliRunner().invoke(make_app("models"), ["models", "--json"]).stdout)
    assert [model["name"] for model in listed if not model["shipped"]] == ["eqnet-3x3-qpsk"]


def test_training_on_a_channel_file_starts_from_the_shipped_model(tmp_path):
    path, start = tmp_path / "my room.npy", "eqnet-2x2-64qam"
    np.save(path, 1e-4 * eqnet.make_channel("rayleigh", 3, 2).draw(3000).reshape(100, 30, 3, 2))
    recipe = load_with_overrides("eqnet", {"start_from": start}, str(path), None, 3, 2)
    model = loop.train(recipe.model_copy(update={"uses": 5000}), tmp_path / "model")
    # The third antenna brings the working SNR down from 16.5 dB, and the range starts 12 dB below.
    assert 0 < model.manifest.snr_db[0] < 2.5
    tuned, shipped = (
        uncertainty(eqnet.make_detector("eqnet", 2, "64qam", each, average=False), 2, "64qam", 17)
        for each in (model.folder, start)
    )
    assert 0 < abs(tuned - shipped) < 0.03


def small(name, loss="weighted-mse", **changes):
    """A shipped recipe of the papers' designs, cut down to what trains in a second."""
    recipe = load_recipe(name).model_dump() | {"uses": 8000, "start_from": None}
    short = {"steps": 120, "batch": 256, "optimizer": "soap", "learning_rate": 0.02}
    gentle = short | {"steps": 25, "learning_rate": 1e-3}
    recipe["quantizer"] |= {"encoder": [24], "decoder": [24], "warm_up": short}
    recipe["quantizer"] |= {"schedule": gentle, "tuning": gentle, "loss": loss}
    if recipe["estimator"]:
        recipe["estimator"] |= {"hidden": [24], "schedule": short | {"steps": 200}}
    return check_recipe(recipe | changes, name)


def test_the_one_stream_papers_quantizer_learns(tmp_path):
    recipe = small("paper-siso", modulation="16qam", bits_per_llr=4, data=[{"snr_db": [10, 14]}])
    model = loop.train(recipe, tmp_path).folder
    exact = eqnet.make_detector("exact", 1, "16qam")
    restored = stored(exact, eqnet.make_quantizer("eqnet", 1, "16qam", 4, model))
    assert uncertainty(restored, 1, "16qam", 12) < uncertainty(exact, 1, "16qam", 12) + 0.1


@pytest.mark.parametrize("name", ["paper-eqnet-l", "paper-eqnet-single-stage"])
def test_the_papers_estimator_learns_in_two_stages_and_in_one(tmp_path, name):
    recipe = small(name, "cross-entropy", modulation="qpsk", data=[{"snr_db": [4, 8]}])
    detector = eqnet.make_detector("eqnet", 2, "qpsk", loop.train(recipe, tmp_path).folder)
    exact = uncertainty(eqnet.make_detector("exact", 2, "qpsk"), 2, "qpsk", 6)
    # Knowing nothing scores 1, and a classical method in the network's place would all but tie.
    assert exact + 0.02 < uncertainty(detector, 2, "qpsk", 6) < 0.7
    assert uncertainty(detector, 2, "qpsk", 70) < 0.01  # far outside its range, it hands over


def test_the_papers_estimator_takes_over_a_trained_quantizer(tmp_path):
    recipe = load_with_overrides("paper-eqnet-l", {}, steps=1).model_copy(update={"uses": 1000})
    model, start = loop.train(recipe, tmp_path), load_model("paper-eqnet")
    assert all(model.files[name] == start.files[name] for name in ("encoder.onnx", "decoder.onnx"))


def test_a_trained_vector_quantizer_beats_max_mi_at_each_size(tmp_path):
    links = [{"streams": 1, "uses": 30_000, "data": [{"snr_db": [8, 12]}]}]
    keys = {"name": "mine", "modulation": "16qam", "cell_bits": 7, "axis_bits": 1, "rounds": 10}
    model = loop.train(check_recipe(keys | {"kind": "vector", "links": links}, "test"), tmp_path)
    exact = eqnet.make_detector("exact", 1, "16qam")
    for size in (2, 2.5, 2.75):  # a full search, a shortlist, and a refined axis
        ours = stored(exact, eqnet.make_quantizer("vector", 1, "16qam", size, model.folder))
        scalar = stored(exact, eqnet.make_quantizer("max-mi", 1, "16qam", size))
        assert uncertainty(ours, 1, "16qam", 10) < uncertainty(scalar, 1, "16qam", 10)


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
