"""OAMP-Net2 in torch, in the eigenbasis of HᵀH, where each layer's filter is a product."""

import numpy as np
import torch
from torch import Tensor, nn

from eqnet.constellations import label_bits
from eqnet.detection.oamp import MOST_AMPLITUDE, VARIANCES
from eqnet.support.arrays import Complex, Real


def diagonalise(y: Complex, h: Complex, noise_var: Real) -> list[Tensor]:
    """The real problem z = diag(gains) · basis · x + noise of unit variance: z, gains and basis."""
    scale = np.sqrt(2 / noise_var.astype(float))[:, None]
    by_axis = np.stack([h, 1j * h], axis=-1).reshape(*y.shape, -1) * scale[..., None]
    left, gains, basis = np.linalg.svd(np.hstack([by_axis.real, by_axis.imag]), False)
    z = np.einsum("ura,ur->ua", left, np.hstack([y.real, y.imag]) * scale)
    return [torch.tensor(each, dtype=torch.float32) for each in (z, gains, basis)]


class OampNet2(nn.Module):
    """It starts as plain OAMP, whose layers have γ = θ = φ = 1 and ξ = 0."""

    levels: Tensor
    ones: Tensor

    def __init__(self, layers: int, levels: Real) -> None:
        super().__init__()
        self.layers = nn.Parameter(torch.tensor([1.0, 1.0, 1.0, 0.0]).repeat(layers, 1))
        self.register_buffer("levels", torch.tensor(levels))
        self.register_buffer("ones", torch.tensor(label_bits(len(levels).bit_length() - 1).T > 0))

    def forward(self, z: Tensor, gains: Tensor, basis: Tensor) -> Tensor:
        """LLRs (uses, streams, bits)."""
        x, residual, variance = torch.zeros_like(z), z, torch.full_like(z[:, :1], 0.5)
        for gamma, theta, phi, xi in self.layers:
            w = gains / (gains**2 + 1 / variance)
            w = w / (w * gains).mean(1, keepdim=True)
            r = x + gamma * ((w * residual)[..., None] * basis).sum(1)
            r = r.clamp(-MOST_AMPLITUDE, MOST_AMPLITUDE)
            error = (1 - theta * w * gains) ** 2 * variance + (theta * w) ** 2
            scores = -0.5 * (r[..., None] - self.levels) ** 2 / error.mean(1)[:, None, None]
            x = phi * (scores.softmax(-1) @ self.levels - xi * r)
            residual = z - gains * (basis * x[:, None]).sum(2)
            excess = (residual**2 - 1).sum(1, keepdim=True) / (gains**2).sum(1, keepdim=True)
            variance = excess.clamp(*VARIANCES)
        llrs = [
            scores[..., one].logsumexp(-1) - scores[..., ~one].logsumexp(-1) for one in self.ones
        ]
        # The bits of a stream alternate between its two axes.
        return torch.stack(llrs, -1).unflatten(1, (-1, 2)).transpose(2, 3).flatten(2)
