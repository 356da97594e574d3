"""Train the list estimator's network, with a far slower detector as its teacher."""

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from eqnet.detection.evidence import FEATURES, SURE, WITNESSES
from eqnet.detection.list_estimator import NETWORK_FILE, OUTPUTS
from eqnet.models.network import Layer, dense_to_onnx
from eqnet_training.dense import Dense
from eqnet_training.estimator.examples import make_examples
from eqnet_training.estimator.recipe import Recipe
from eqnet_training.loop import Run, Step, Trained, check_export

# The network starts near an even mix of the list and EP, and a divergence of e⁻⁵.
_OUTPUT_SCALE, _OUTPUT_OFFSET = (0.5, 0.5, 0.5, 2.0), (0.5, 0.5, 0.0, -5.0)
# The LLRs come first: the doubt only decides where to spend time.
_DOUBT_WEIGHT = 0.3
# What the longest list leaves is no reason to try it. With all of that taken off, though, the mean
# gain could be 0, which has no logarithm.
_INCURABLE_SHARE = 0.9
# Cross-entropy ignores an LLR once it is large, but a decoder needs those in their true order when
# the channel estimate is poor. So the LLRs are also judged as if the noise were this many times
# what the detector was told.
_HIDDEN_NOISE = 4.0
_HIDDEN_NOISE_WEIGHT = 0.3
_LARGEST_LLR = 40.0


class Estimator(nn.Module):
    def __init__(self, hidden: list[int]) -> None:
        super().__init__()
        self.dense = Dense([FEATURES, *hidden, OUTPUTS], "Relu", "Linear")

    def forward(self, x: Tensor) -> Tensor:
        return self.dense(x) * x.new_tensor(_OUTPUT_SCALE) + x.new_tensor(_OUTPUT_OFFSET)

    def layers(self) -> list[Layer]:
        *hidden, (weights, bias, activation) = self.dense.layers()
        scale, offset = np.array([_OUTPUT_SCALE, _OUTPUT_OFFSET], np.float32)
        return [*hidden, Layer(weights * scale[:, None], bias * scale + offset, activation)]


def train(recipe: Recipe, run: Run) -> Trained:
    parts, snrs = [], []
    for number, link in enumerate(recipe.links):
        run.console.print(f"data: {link.uses:,} uses of {link.streams} × {link.modulation}")
        for rows, snr_db in make_examples(recipe, link, run.seed_for("examples", number)):
            parts.append(rows)
            snrs += [round(snr_db.min(), 1), round(snr_db.max(), 1)]
    examples, network = torch.from_numpy(np.concatenate(parts)), Estimator(recipe.hidden)

    def loss(_: Step) -> Tensor:
        batch = examples[torch.randint(len(examples), (recipe.schedule.batch,))].to(run.device)
        features, witnesses, surplus, exact = batch.split([FEATURES, WITNESSES, 1, 1], dim=2)
        outputs = network(features.flatten(0, 1)).unflatten(0, features.shape[:2])
        weights, log_doubt = outputs.split(WITNESSES, dim=2)
        llr = (weights * witnesses).sum(2, keepdim=True) + surplus.clamp(max=_LARGEST_LLR - SURE)
        exact = exact.clamp(-_LARGEST_LLR, _LARGEST_LLR)
        divergence = _divergence(llr, exact)
        tempered = _divergence(llr / _HIDDEN_NOISE, exact / _HIDDEN_NOISE)
        # Poisson's loss is least where the doubt is the mean of what the longest list would gain.
        gain = (divergence - _INCURABLE_SHARE * divergence[:, -1:]).detach()
        misjudged = log_doubt.clamp(max=3).exp() - gain * log_doubt.clamp(min=-12)
        return (
            100 * (divergence + _DOUBT_WEIGHT * misjudged + _HIDDEN_NOISE_WEIGHT * tempered).mean()
        )

    run.fit("estimator", network, loss, recipe.schedule)
    sample = examples[:4096, 0, :FEATURES].contiguous().to(run.device)
    onnx = check_export(dense_to_onnx(network.layers()), network, sample)
    details = recipe.effort.model_dump()
    return Trained({NETWORK_FILE: onnx}, {}, (min(snrs), max(snrs)), details)


def _divergence(llr: Tensor, exact: Tensor) -> Tensor:
    """Kullback and Leibler's, of each bit, in nats."""
    return functional.softplus(llr) - functional.softplus(exact) - exact.sigmoid() * (llr - exact)
