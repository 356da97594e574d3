"""Train an LLRnet on simulated symbols, with the exact or max-log demapper as its teacher."""

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from eqnet.channels import Noise
from eqnet.demapping.base import rms
from eqnet.demapping.classical import ClassicalDemapper
from eqnet.demapping.fitting import usual_units
from eqnet.demapping.layout import find_layout
from eqnet.demapping.llrnet import KIND, NETWORK_FILE, model_link
from eqnet.models.network import dense_from_onnx, dense_to_onnx
from eqnet.models.store import load_model
from eqnet_training.llrnet.networks import AnchoredNetwork, FreeNetwork, Llrnet
from eqnet_training.llrnet.recipe import Recipe
from eqnet_training.loop import Run, Step, Trained, check_export

_POOL = 1 << 18
_SHARE_OUTSIDE_FOCUS = 0.15
# Cross-entropy ignores an LLR once it is large. This keeps those near their true size as well.
_RELATIVE_ERROR_WEIGHT = 0.002


class Examples:
    """Inputs, the teacher's LLRs and noise variances, at unit mean energy."""

    def __init__(self, recipe: Recipe, seed: int) -> None:
        constellation, rng = recipe.constellation(), np.random.default_rng(seed)
        self.layout = find_layout(constellation, recipe.fold)
        # From well below what the lowest code rates need, to where few symbols are in error.
        capacity_db = 3 * constellation.bits_per_symbol
        focus = np.clip(recipe.focus_db or (capacity_db / 3 - 5, capacity_db + 5), *recipe.snr_db)
        anywhere = rng.random(_POOL) < _SHARE_OUTSIDE_FOCUS
        wide, narrow = (rng.uniform(low, high, _POOL) for low, high in (recipe.snr_db, focus))
        snr_db = np.where(anywhere, wide, narrow)
        variance, amplitude = 10 ** (-snr_db / 10), rms(constellation)
        y = Noise(seed).add(rng.choice(constellation.points, _POOL) / amplitude, variance)
        teacher = ClassicalDemapper(recipe.target, constellation)
        rows = self.layout.examples(y, variance, teacher(y * amplitude, variance * amplitude**2))
        self.x, self.llrs, self.variance = (torch.tensor(each).float() for each in rows)

    def batch(self, size: int, device: torch.device) -> list[Tensor]:
        rows = torch.randint(len(self.x), (size,))
        return [each[rows].to(device) for each in (self.x, self.llrs, self.variance)]


def train(recipe: Recipe, run: Run) -> Trained:
    examples = Examples(recipe, run.seed_for("examples"))
    network = _make_network(recipe, examples)

    def loss(_: Step) -> Tensor:
        x, wanted, variance = examples.batch(recipe.schedule.batch, run.device)
        llrs = network(x) / variance
        if recipe.loss == "squared-error":
            return functional.mse_loss(llrs, wanted)
        relative = (llrs - wanted) / (wanted.abs() + 4)
        entropy = functional.binary_cross_entropy_with_logits(llrs, wanted.sigmoid())
        floor = functional.binary_cross_entropy_with_logits(wanted, wanted.sigmoid())
        error = functional.huber_loss(relative, torch.zeros_like(relative))
        return (entropy - floor + _RELATIVE_ERROR_WEIGHT * error) * 100

    run.fit("llrnet", network, loss, recipe.schedule)
    onnx = check_export(dense_to_onnx(network.layers()), network, examples.x[:4096].to(run.device))
    return Trained(
        {NETWORK_FILE: onnx},
        {"modulation": model_link(recipe.constellation())},
        recipe.snr_db,
        examples.layout.model_dump(mode="json"),
    )


def _make_network(recipe: Recipe, examples: Examples) -> Llrnet:
    constellation, tanh = recipe.constellation(), recipe.activation == "tanh"
    units = recipe.units or usual_units(constellation)
    if examples.layout.by_axis:
        units //= 2
        if not (tanh or recipe.start_from) and units % (usual_units(constellation) // 4) == 0:
            return AnchoredNetwork(constellation, units)
    x, llrs, variance = examples.batch(8192, torch.device("cpu"))
    inside = variance[:, 0] <= variance.quantile(0.7)
    network = FreeNetwork(x[inside], (llrs * variance)[inside], units, tanh)
    if recipe.start_from:
        network.copy(dense_from_onnx(load_model(recipe.start_from, KIND).file(NETWORK_FILE)) or [])
    return network
