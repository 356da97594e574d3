"""EQ-Net's networks, ours and the papers'. Each has `onnx()`."""

from collections.abc import Sequence
from itertools import chain, pairwise

import numpy as np
import torch
from onnx import load_from_string, numpy_helper
from torch import Tensor, nn

from eqnet.models.network import Graph, Layer, dense_to_onnx
from eqnet_training.dense import Dense, to_numpy

ACTIVATION = "HardSwish"
_BLOCK_LAYERS = 6


class Chain(nn.Module):
    """A plain chain, as the shared decoder and the estimator on features are."""

    def __init__(self, dense: Dense) -> None:
        super().__init__()
        self.dense = dense

    def forward(self, x: Tensor) -> Tensor:
        return self.dense(x)

    def onnx(self) -> bytes:
        return dense_to_onnx(self.dense.layers())


class Encoder(Chain):
    """From LLRs, through the positive and the negative part of each soft bit, to the latent."""

    FIXED_LAYERS = 2

    def forward(self, llrs: Tensor) -> Tensor:
        soft = torch.tanh(llrs / 2)
        return self.dense(torch.cat([soft, -soft], 1).relu())

    def onnx(self) -> bytes:
        layers = self.dense.layers()
        eye = np.eye(layers[0].weights.shape[1] // 2, dtype=np.float32)
        soft = Layer(eye / 2, np.zeros(len(eye), np.float32), "Tanh")
        parts = Layer(np.vstack([eye, -eye]), np.zeros(2 * len(eye), np.float32), "Relu")
        return dense_to_onnx([soft, parts, *layers])


class BranchedDecoder(nn.Module):
    """The papers' decoder: a ReLU network of its own for each bit.

    Their last layer is a tanh that gives a soft bit. Twice its input is the LLR.
    """

    def __init__(self, latents: int, hidden: Sequence[int], bits: int) -> None:
        super().__init__()
        sizes = list(pairwise([latents, *hidden, 1]))
        self.weights = nn.ParameterList(torch.randn(bits, i, o) * (2 / i) ** 0.5 for i, o in sizes)
        self.biases = nn.ParameterList(torch.zeros(bits, 1, o) for _, o in sizes)

    def forward(self, latent: Tensor) -> Tensor:
        x = latent.expand(len(self.biases[0]), *latent.shape)
        for depth, (weight, bias) in enumerate(zip(self.weights, self.biases, strict=True)):
            x = torch.baddbmm(bias, x.relu() if depth else x, weight)
        return 2 * x[..., 0].T

    def load(self, data: bytes) -> bool:
        """Take the weights from what `onnx` returned. False if they have other shapes."""
        stored = [numpy_helper.to_array(each) for each in load_from_string(data).graph.initializer]
        mine = list(chain.from_iterable(zip(self.weights, self.biases, strict=True)))
        if [each.shape for each in stored[:-1]] != [each.shape for each in mine]:
            return False
        for parameter, values in zip(mine, stored[:-1], strict=True):  # the last is Squeeze's axis
            parameter.data = torch.tensor(values)
        return True

    def onnx(self) -> bytes:
        graph, x = Graph(self.weights[0].shape[1]), "x"
        for depth, (weight, bias) in enumerate(zip(self.weights, self.biases, strict=True)):
            x = graph.add("MatMul", graph.add("Relu", x) if depth else x, to_numpy(weight))
            x = graph.add("Add", x, to_numpy(bias))
        x = graph.add("Transpose", graph.add("Squeeze", x, np.array([2])))
        return graph.finish(graph.add("Add", x, x), len(self.biases[0]))


class ResidualEstimator(nn.Module):
    """The EQ-Net paper's estimator: a dense layer each for y, H and σ, then residual blocks.

    hidden: the activation. Detection is made of products such as Hᴴy, which the paper's ReLU
    builds from many straight pieces. HardSwish is a parabola near 0, so a few units give one.
    """

    def __init__(
        self, receivers: int, streams: int, width: int, blocks: int, latents: int, hidden: str
    ) -> None:
        super().__init__()
        self.parts = [2 * receivers, 2 * receivers * streams, 1]
        self.fronts = nn.ModuleList(Dense([size, width], hidden, hidden) for size in self.parts)
        self.fusion = Dense([3 * width, width], hidden, "Linear")
        steps = blocks * _BLOCK_LAYERS // 2
        self.steps = nn.ModuleList(Dense([width] * 3, hidden, "Linear") for _ in range(steps))
        self.head = Dense([width, latents], hidden, "Tanh")

    def forward(self, x: Tensor) -> Tensor:
        parts = zip(self.fronts, x.split(self.parts, 1), strict=True)
        x = self.fusion(torch.cat([front(part) for front, part in parts], 1))
        for step in self.steps:
            x = x + step(x)
        return self.head(x)

    def onnx(self) -> bytes:
        graph = Graph(sum(self.parts))
        columns = np.split(np.arange(sum(self.parts)), np.cumsum(self.parts)[:-1])
        fronts = [
            graph.dense(graph.add("Gather", "x", part, axis=1), front.layers())
            for front, part in zip(self.fronts, columns, strict=True)
        ]
        x = graph.dense(graph.add("Concat", *fronts, axis=1), self.fusion.layers())
        for step in self.steps:
            x = graph.add("Add", x, graph.dense(x, step.layers()))
        return graph.finish(graph.dense(x, self.head.layers()), len(self.head.tables[0]))
