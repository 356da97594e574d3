"""Random packets through block Rayleigh fading, differentiable in the codebook."""

from typing import NamedTuple

import torch

from eqnet.channels import noise_variance
from eqnet_training.nos.recipe import Recipe


class Packets(NamedTuple):
    """words: (batch, layers). y: (batch, receive, slots). h: (batch, receive, streams)."""

    words: torch.Tensor
    y: torch.Tensor
    h: torch.Tensor
    noise_var: float


def equal_energy(raw: torch.Tensor) -> torch.Tensor:
    """(layers, words, 2 · length) reals -> complex codewords of energy length / layers."""
    layers, words, size = raw.shape
    scaled = raw * (size / 2 / layers) ** 0.5 / raw.norm(dim=2, keepdim=True)
    return torch.view_as_complex(scaled.reshape(layers, words, -1, 2))


def send(codebook: torch.Tensor, recipe: Recipe, layers: torch.Tensor) -> Packets:
    """A batch of packets that hold only the given `layers`, as if the rest were cancelled."""
    batch, device = recipe.schedule.batch, codebook.device
    words = torch.randint(recipe.words, (batch, len(layers)), device=device)
    table = torch.view_as_real(codebook).reshape(recipe.layers * recipe.words, -1)
    sums = torch.nn.functional.embedding_bag(words + layers * recipe.words, table, mode="sum")
    sent = torch.view_as_complex(sums.reshape(batch, -1, recipe.streams, 2)).mT
    h = torch.randn(batch, recipe.receivers, recipe.streams, dtype=sent.dtype, device=device)
    if not recipe.fading:
        h = torch.eye(*h.shape[1:], dtype=h.dtype, device=device).expand_as(h)
    clean = h @ sent
    noise_var = float(noise_variance(recipe.snr_db, recipe.streams))
    return Packets(words, clean + noise_var**0.5 * torch.randn_like(clean), h, noise_var)
