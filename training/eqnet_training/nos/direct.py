"""Direct optimisation of a codebook, on cross-entropy over the search's whitened score."""

import torch
from torch import nn

from eqnet_training.loop import Step
from eqnet_training.nos.packets import equal_energy, send
from eqnet_training.nos.recipe import Recipe


class DirectCodebook(nn.Module):
    def __init__(self, recipe: Recipe) -> None:
        super().__init__()
        self.recipe = recipe
        self.raw = nn.Parameter(torch.randn(recipe.layers, recipe.words, 2 * recipe.samples))
        self.log_sharpness = nn.Parameter(torch.zeros(recipe.layers // 2 + 1))

    def codebook(self) -> torch.Tensor:
        return equal_energy(self.raw)

    def loss(self, step: Step) -> torch.Tensor:
        """The search meets each layer with anything from none to half of the others cancelled."""
        recipe, codebook = self.recipe, self.codebook()
        cancelled = step.number % len(self.log_sharpness)
        layers = torch.randperm(recipe.layers, device=codebook.device)[cancelled:]
        words, y, h, noise_var = send(codebook, recipe, layers)

        undecided = (len(layers) - 1) / recipe.layers
        eye = torch.eye(recipe.streams, device=h.device)
        whitened = torch.linalg.solve(noise_var * eye + undecided * h.mH @ h, h.mH)
        seen = _reals(2 * (whitened @ y).mT, -(whitened @ h))
        candidates = codebook[layers].reshape(len(layers) * recipe.words, -1, recipe.streams)
        table = _reals(candidates, candidates.mT @ candidates.conj())
        logits = (seen * self.log_sharpness[cancelled].exp()) @ table.T
        return nn.functional.cross_entropy(logits.reshape(-1, recipe.words), words.ravel())


def _reals(*parts: torch.Tensor) -> torch.Tensor:
    return torch.cat([torch.view_as_real(part).flatten(1) for part in parts], dim=1)
