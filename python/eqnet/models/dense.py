"""Run a small chain of dense layers inside a kernel, on 16 samples at a time."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from eqnet.kernels.jit import inline, kernel, stage
from eqnet.kernels.simd import LANES, Vec, gather, get, put, rows, scatter, splat, vmax, vmin, vtanh
from eqnet.models.network import ACTIVATIONS, Layer, Session, dense_from_onnx
from eqnet.models.store import Model
from eqnet.support.arrays import Real

# Outputs are made six at a time: twelve AVX2 registers of sums, and room for the operands.
_GROUP = 6
_RELU, _HARD_SWISH, _TANH = (ACTIVATIONS.index(name) for name in ("Relu", "HardSwish", "Tanh"))


class Dense(NamedTuple):
    """weights: for each group of outputs, its biases and then its weights for each input.

    shapes: (layers, 3): inputs, groups and activation. width: the vectors that any layer needs.
    """

    weights: Real
    shapes: np.ndarray
    width: int


def pack(layers: Sequence[Layer]) -> Dense:
    blocks, shapes = [], []
    for weights, bias, activation in layers:
        table = np.pad(np.column_stack([bias, weights]), ((0, -len(bias) % _GROUP), (0, 0)))
        groups = table.reshape(-1, _GROUP, table.shape[1])
        blocks.append(groups.transpose(0, 2, 1).ravel())
        shapes.append((weights.shape[1], len(groups), ACTIVATIONS.index(activation)))
    width = max(max(inputs, groups * _GROUP) for inputs, groups, _ in shapes)
    return Dense(np.concatenate(blocks).astype(np.float32), np.array(shapes, np.int64), width)


@inline
def make_workspace(network: Dense) -> Real:
    """Scratch whose first vectors take the inputs."""
    return rows(2 * network.width)


@stage
def forward(network: Dense, workspace: Real) -> int:
    """Run the network on the inputs in `workspace`. Returns the row where the outputs start."""
    w, at = network.weights, np.uintp(0)
    one, step = np.uintp(1), np.uintp(_GROUP)
    source, target = 0, network.width
    for layer in range(len(network.shapes)):
        inputs, activation = network.shapes[layer, 0], network.shapes[layer, 2]
        for row in range(target, target + _GROUP * network.shapes[layer, 1], _GROUP):
            a, b, c = splat(w[at]), splat(w[at + one]), splat(w[at + np.uintp(2)])
            d, e = splat(w[at + np.uintp(3)]), splat(w[at + np.uintp(4)])
            f = splat(w[at + np.uintp(5)])
            at += step
            for index in range(source, source + inputs):
                x = get(workspace, index)
                a, b, c = a + x * w[at], b + x * w[at + one], c + x * w[at + np.uintp(2)]
                d, e = d + x * w[at + np.uintp(3)], e + x * w[at + np.uintp(4)]
                f += x * w[at + np.uintp(5)]
                at += step
            put(workspace, row, _activate(a, activation))
            put(workspace, row + 1, _activate(b, activation))
            put(workspace, row + 2, _activate(c, activation))
            put(workspace, row + 3, _activate(d, activation))
            put(workspace, row + 4, _activate(e, activation))
            put(workspace, row + 5, _activate(f, activation))
        source, target = target, source
    return source


@inline
def _activate(x: Vec, activation: int) -> Vec:
    if activation == _RELU:
        return vmax(x, 0.0)
    if activation == _HARD_SWISH:
        return x * vmin(vmax(x * (1 / 6) + 0.5, 0.0), 1.0)
    return vtanh(x) if activation == _TANH else x


@kernel
def _run(network: Dense, x: Real, out: Real) -> None:
    workspace = make_workspace(network)
    for first in range(0, len(x), LANES):
        gather(x, first, workspace)
        scatter(workspace[forward(network, workspace) * LANES :], out, first)


class Network:
    """An ONNX network. A chain of dense layers runs in our kernel, and any other in onnxruntime."""

    def __init__(self, onnx: bytes, inputs: int, outputs: int) -> None:
        self.layers = dense_from_onnx(onnx)
        if self.layers:
            self._dense = pack(self.layers)
            sizes = self.layers[0].weights.shape[1], len(self.layers[-1].bias)
        else:
            self._session = Session(onnx)
            sizes = self._session.inputs, self._session.outputs
        if sizes != (inputs, outputs):
            raise ValueError(
                f"a network has {sizes[0]} inputs and {sizes[1]} outputs, "
                f"where {inputs} and {outputs} were expected"
            )
        if self.layers and not np.isfinite(self._dense.weights).all():
            raise ValueError("a network has weights that are not finite")

    def __call__(self, x: Real, out: Real) -> None:
        """x: (batch, inputs). out: (batch, outputs)."""
        if self.layers:
            _run(self._dense, x, out)
        else:
            out[:] = self._session(x)


def load_network(model: Model, name: str, inputs: int, outputs: int) -> Network:
    """One of a model's files, which must be a network of this size."""
    data = model.file(name)
    try:
        return Network(data, inputs, outputs)
    except ValueError as error:
        raise ValueError(f"model {model.folder}: {name}: {error}") from None
