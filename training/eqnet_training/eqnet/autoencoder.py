"""Stage 1: train the encoder and the decoder, fit the codebooks, and tune the decoder to them."""

import numpy as np
import torch
from torch import Tensor, nn

from eqnet.constellations import label_bits, make_constellation
from eqnet.support.arrays import Real
from eqnet_training.dense import to_numpy
from eqnet_training.eqnet import codebooks
from eqnet_training.eqnet.losses import LOSSES, cross_entropy
from eqnet_training.eqnet.recipe import QuantizerStage, Recipe
from eqnet_training.loop import Run, Step

_GUIDED_SHARE = 0.15
_NOISE_RAMP_SHARE = 0.3
_WEIGHT_ROUNDS = 20
_CODEBOOK_ROWS = 200_000
_SHARING_ROWS = 8192


def pick(batch: int, *tables: Tensor) -> list[Tensor]:
    """The same random rows of each table."""
    rows = torch.randint(len(tables[0]), (batch,)).to(tables[0].device)
    return [table.index_select(0, rows) for table in tables]


@torch.no_grad()
def apply(network: nn.Module, x: Tensor) -> Tensor:
    return torch.cat([network(part) for part in x.split(4096)])


class Autoencoder(nn.Module):
    """bit_weights, bit_errors and round: the state of the adaptive weight of each bit."""

    def __init__(self, encoder: nn.Module, decoder: nn.Module, llrs: int) -> None:
        super().__init__()
        self.encoder, self.decoder = encoder, decoder
        self.register_buffer("bit_weights", torch.ones(llrs))
        self.register_buffer("bit_errors", torch.zeros(llrs))
        self.register_buffer("round", torch.zeros(()))

    def adapt(self, errors: Tensor, progress: float) -> None:
        """At the end of each round, weigh each bit by its share of that round's error."""
        self.bit_errors += errors.detach()
        if int(progress * _WEIGHT_ROUNDS) > self.round:
            self.bit_weights.copy_(self.bit_errors / self.bit_errors.mean())
            self.bit_errors.zero_()
            self.round.fill_(int(progress * _WEIGHT_ROUNDS))


def train_autoencoder(recipe: Recipe, run: Run, pair: Autoencoder, llrs: Tensor) -> None:
    """llrs: (rows, LLRs of a row)."""
    stage, fresh = recipe.quantizer, recipe.start_from is None
    steps = 2.0 / 2 ** torch.tensor(recipe.widths, device=run.device)

    def fit(name: str, settings: QuantizerStage, fresh: bool, guided: bool) -> None:
        def loss(step: Step) -> Tensor:
            (batch,) = pick(settings.schedule.batch, llrs)
            latent = pair.encoder(batch)
            if settings.noise is None:  # as wide as a quantizer's step
                ramp = min(1, step.progress / _NOISE_RAMP_SHARE) if fresh else 1
                noise = (torch.rand_like(latent) - 0.5) * (steps * ramp)
            else:
                noise = torch.randn_like(latent) * settings.noise
            errors = LOSSES[settings.loss](pair.decoder(latent + noise), batch).mean(0)
            if settings.adaptive_weights:
                pair.adapt(errors, step.progress)
            total = (errors * pair.bit_weights).mean()
            if fresh and guided and step.progress < _GUIDED_SHARE:
                pull = (1 - step.progress / _GUIDED_SHARE) ** 2
                total = total + pull * (latent - _guide(batch, recipe.modulation)).square().mean()
            return total

        run.fit(name, pair, loss, settings.schedule)

    if stage.warm_up:
        # The papers' loss is taken after a tanh, so a bit that is sure and wrong gets almost no
        # gradient, and from random weights it stalls. Cross-entropy has no such flat region.
        guided = recipe.latents == 3 * stage.rows
        fit("warm-up", QuantizerStage(schedule=stage.warm_up), fresh, guided)
    fit("autoencoder", stage, fresh and not stage.warm_up, recipe.guided)


def _guide(llrs: Tensor, modulation: str) -> Tensor:
    """A latent to start from: for each stream the mean of each axis, and how sure the bits are.

    Fixed roles let a recipe give the two means more bits than the third latent.
    """
    constellation = make_constellation(modulation)
    symbols = llrs.reshape(-1, constellation.bits_per_symbol)
    levels = llrs.new_tensor(constellation.levels)
    bits = llrs.new_tensor(label_bits(symbols.shape[1] // 2))
    means = [torch.softmax(symbols[:, axis::2] @ bits.T, 1) @ levels for axis in (0, 1)]
    sure = torch.tanh(symbols / 2).abs().mean(1)
    roles = [means[0] / levels.max(), means[1] / levels.max(), 2 * sure - 1]
    return 0.9 * torch.stack(roles, 1).reshape(len(llrs), -1)


def fit_codebooks(
    recipe: Recipe, run: Run, pair: Autoencoder, llrs: Tensor
) -> dict[str, np.ndarray]:
    """Returns the arrays of the model's codebook file."""
    latents = to_numpy(apply(pair.encoder, llrs))
    levels = codebooks.fit_levels(latents[:_CODEBOOK_ROWS], run.seed_for("codebooks"))
    stage, distance = recipe.quantizer, LOSSES[recipe.quantizer.loss]
    # The papers tune each branch on latents as they come. The shared decoder learns the codebook.
    if stage.design == "shared" and stage.noise is None:
        inputs = llrs.new_tensor(codebooks.rounded(latents, levels, recipe.widths))
    else:
        inputs = llrs.new_tensor(latents)

    def loss(_: Step) -> Tensor:
        latent, batch = pick(stage.tuning.batch, inputs, llrs)
        return distance(pair.decoder(latent), batch).mean()

    def restored_loss(latent: Real) -> float:
        restored = apply(pair.decoder, llrs.new_tensor(latent))
        return cross_entropy(restored, llrs[:_SHARING_ROWS]).mean().item()

    run.fit("decoder", pair.decoder, loss, stage.tuning)
    widths = codebooks.share_bits(latents[:_SHARING_ROWS], levels, recipe.widths, restored_loss)
    return {"levels": levels, "widths": widths}
