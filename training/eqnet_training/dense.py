"""A chain of dense layers in torch, which turns into the library's layers and back."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import torch
from torch import Tensor, nn

from eqnet.models.network import Layer

_FUNCTIONS = {
    "Linear": lambda x: x,
    "Relu": torch.relu,
    "HardSwish": nn.functional.hardswish,
    "Tanh": torch.tanh,
}


def to_numpy(tensor: Tensor) -> np.ndarray:
    return tensor.detach().cpu().numpy()


class Dense(nn.Module):
    """sizes: of the input, each hidden layer and the output."""

    def __init__(self, sizes: Sequence[int], hidden: str, last: str) -> None:
        super().__init__()
        self.activations = [hidden] * (len(sizes) - 2) + [last]
        # The bias is the last column, so that a second-order optimiser sees a layer whole.
        self.tables = nn.ParameterList(
            nn.functional.pad(torch.randn(outputs, inputs) * (2 / inputs) ** 0.5, (0, 1))
            for inputs, outputs in pairwise(sizes)
        )
        with torch.no_grad():
            self.tables[-1] *= 0.3

    @classmethod
    def from_layers(cls, layers: Sequence[Layer]) -> "Dense":
        sizes = [layers[0].weights.shape[1], *(len(layer.bias) for layer in layers)]
        dense = cls(sizes, layers[0].activation, layers[-1].activation)
        for table, layer in zip(dense.tables, layers, strict=True):
            table.data = torch.from_numpy(np.column_stack([layer.weights, layer.bias]))
        return dense

    def forward(self, x: Tensor) -> Tensor:
        for table, activation in zip(self.tables, self.activations, strict=True):
            x = _FUNCTIONS[activation](torch.addmm(table[:, -1], x, table[:, :-1].T))
        return x

    def layers(self) -> list[Layer]:
        return [
            Layer(to_numpy(table[:, :-1]).copy(), to_numpy(table[:, -1]).copy(), activation)
            for table, activation in zip(self.tables, self.activations, strict=True)
        ]
