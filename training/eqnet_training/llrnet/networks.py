"""LLRnets in torch. Each gives its layers as (hidden weights, bias, output weights, bias)."""

import numpy as np
import torch
from torch import Tensor, nn

from eqnet.constellations import Constellation
from eqnet.demapping.base import rms
from eqnet.demapping.classical import ClassicalDemapper
from eqnet.models.network import Layer


class Llrnet(nn.Module):
    tanh = False

    def weights(self) -> tuple[Tensor, Tensor, Tensor, Tensor]:
        raise NotImplementedError

    def forward(self, x: Tensor) -> Tensor:
        first, first_bias, second, second_bias = self.weights()
        hidden = nn.functional.linear(x, first, first_bias)
        active = torch.tanh(hidden) if self.tanh else torch.relu(hidden)
        return nn.functional.linear(active, second, second_bias)

    def layers(self) -> list[Layer]:
        first, first_bias, second, second_bias = (w.detach().cpu().numpy() for w in self.weights())
        activation = "Tanh" if self.tanh else "Relu"
        return [Layer(first, first_bias, activation), Layer(second, second_bias, "Linear")]


class FreeNetwork(Llrnet):
    """Every weight is learned. The kinks start spread over the examples, and the output fitted."""

    def __init__(self, x: Tensor, wanted: Tensor, units: int, tanh: bool) -> None:
        super().__init__()
        self.tanh = tanh
        place = x[:, :-2]
        angles = 2 * torch.pi * (torch.arange(units) + torch.rand(units)) / units
        directions = torch.stack([angles.cos(), angles.sin()], dim=1)[:, : place.shape[1]]
        directions = nn.functional.normalize(directions)
        kinks = (place[torch.randint(len(x), (units,))] * directions).sum(dim=1)
        first = torch.column_stack([directions, torch.zeros(units, 2), -kinks]) * (3 if tanh else 1)
        self.first = nn.Parameter(first)
        self.second = nn.Parameter(torch.eye(units, units + 1))
        with torch.no_grad():
            hidden = torch.column_stack([self(x), torch.ones(len(x))])
            gram = hidden.T @ hidden + 1e-4 * len(x) * torch.eye(units + 1)
            self.second = nn.Parameter(torch.linalg.solve(gram, hidden.T @ wanted).T.contiguous())

    def weights(self) -> tuple[Tensor, Tensor, Tensor, Tensor]:
        return self.first[:, :-1], self.first[:, -1], self.second[:, :-1], self.second[:, -1]

    def copy(self, layers: list[Layer]) -> None:
        found, wanted = ([each.weights.shape for each in net] for net in (layers, self.layers()))
        if found != wanted:
            raise ValueError(f"start_from: its layers have the shapes {found}, not {wanted}")
        for parameter, layer in zip((self.first, self.second), layers, strict=True):
            parameter.data = torch.tensor(np.column_stack([layer.weights, layer.bias]))


class AnchoredNetwork(Llrnet):
    """One axis of square QAM. With no noise it is max-log exactly, whatever it has learned.

    Each kink of max-log is shared by several units. It learns how they share it, and how far
    noise moves them apart, which rounds the corner as the exact LLR does.
    """

    def __init__(self, constellation: Constellation, units: int) -> None:
        super().__init__()
        levels = np.unique(np.abs(constellation.points.real)) / rms(constellation)
        self.spacing = float(2 * levels[0])
        kinks = self.spacing * np.arange(len(levels))
        self.copies = units // len(kinks)
        start, bends = _maxlog_pieces(constellation, kinks, self.spacing)
        self.register_buffer("kinks", torch.tensor(kinks).float().repeat(self.copies))
        self.register_buffer("start", torch.tensor(start).float())
        self.register_buffer("bends", torch.tensor(bends).float().repeat(1, self.copies))
        apart = torch.linspace(-0.3, 0.3, self.copies).repeat_interleave(len(kinks))
        self.moves = nn.Parameter(apart[:, None].repeat(1, 2))
        self.shares = nn.Parameter(torch.zeros_like(self.bends))

    def weights(self) -> tuple[Tensor, Tensor, Tensor, Tensor]:
        shares = self.shares.unflatten(1, (self.copies, -1))
        balanced = (shares - shares.mean(dim=1, keepdim=True)).flatten(1)
        first = torch.column_stack([torch.ones_like(self.kinks), self.moves * self.spacing])
        return first, -self.kinks, self.bends / self.copies + balanced * self.spacing, self.start


def _maxlog_pieces(
    constellation: Constellation, kinks: np.ndarray, spacing: float
) -> tuple[np.ndarray, np.ndarray]:
    """Max-log's LLR × variance at 0, (bits,), and its change of slope at each kink."""
    amplitude = rms(constellation)
    corners = np.append(kinks, kinks[-1] + spacing) * amplitude
    values = ClassicalDemapper("maxlog", constellation)(corners, amplitude**2)[:, ::2].astype(float)
    # These are whole multiples of the spacing or its square, so rounding removes float32's error.
    values = np.round(values / spacing**2) * spacing**2
    return values[0], np.diff(np.diff(values, axis=0) / spacing, axis=0, prepend=0).T
