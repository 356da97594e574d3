"""Train an OAMP-Net2 by the cross-entropy of its soft bits against the bits that were sent."""

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from eqnet.constellations import make_constellation
from eqnet.detection.classical import qam_levels
from eqnet.detection.oamp import KIND
from eqnet_training.estimator.uses import Source
from eqnet_training.loop import Run, Step, Trained
from eqnet_training.oampnet2.network import OampNet2, diagonalise
from eqnet_training.oampnet2.recipe import Recipe

# The ranges are of the mean SNR. Fading shows the network single uses this many dB beyond them.
_FADING_DB = 6.0


def train(recipe: Recipe, run: Run) -> Trained:
    network = OampNet2(recipe.layers, qam_levels(KIND, make_constellation(recipe.modulation)))
    parts, limits, uses = [], [], -(-recipe.uses // len(recipe.channels))
    for number, channel in enumerate(recipe.channels):
        source = Source(recipe.streams, recipe.modulation, channel, run.seed_for("uses", number))
        lowest, highest = source.working_range()
        parts.append(source.draw(source.rng.uniform(lowest, highest, uses)))
        limits += [round(lowest - _FADING_DB, 1), round(highest + _FADING_DB, 1)]
    y, h, noise_var, bits = map(np.concatenate, zip(*parts, strict=True))
    examples = [*diagonalise(y, h, noise_var), torch.tensor(bits).float()]

    def loss(_: Step) -> Tensor:
        rows = torch.randint(len(bits), (recipe.schedule.batch,))
        *problem, sent = (each[rows].to(run.device) for each in examples)
        return functional.binary_cross_entropy_with_logits(network(*problem), sent)

    run.fit(KIND, network, loss, recipe.schedule)
    layers = [[round(number, 5) for number in layer] for layer in network.layers.tolist()]
    link = {"streams": recipe.streams, "modulation": recipe.modulation}
    return Trained({}, link, (min(limits), max(limits)), {"layers": layers})
