"""LLRnet: a network of one hidden layer in place of the sums of exponentials.

Shental and Hoydis, "Machine LLRning: Learning to Softly Demodulate" (2019).
"""

import hashlib
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from eqnet.constellations import Constellation
from eqnet.demapping.base import Demapper, select
from eqnet.demapping.classical import ClassicalDemapper
from eqnet.demapping.layout import Layout
from eqnet.demapping.tile import Width, load_tile, registers, store_tile
from eqnet.kernels.jit import inline, kernel
from eqnet.kernels.simd import LANES, Vec, count, get, put, vabs, vclip, vmax, vsqrt, vtanh, where
from eqnet.models.network import Layer, dense_from_onnx
from eqnet.models.store import load_model
from eqnet.support.arrays import Complex, Real
from eqnet.support.documents import validate

KIND = "llrnet"
NETWORK_FILE = "llrnet.onnx"
ACTIVATIONS = ("Relu", "Tanh")
# A symbol this many noise deviations beyond the outermost point is outside what was learned.
_REACH = 3.5


class Network(NamedTuple):
    """An LLRnet, and the SNRs for which it holds."""

    layout: Layout
    hidden: Layer
    output: Layer
    snr_db: tuple[float, float]


class _Weights(NamedTuple):
    """A row of `units` is a hidden unit's weights for (u, v, f1, f2), its bias, and its outputs."""

    units: Real
    bias: Real
    flips: Any
    mirrored: bool
    tanh: bool
    turn: tuple[float, float]
    knees: tuple[float, float]
    variances: tuple[float, float]
    outermost: float


class NetworkDemapper(Demapper):
    """Runs a network. The exact demapper takes any symbol or SNR that it was not trained for."""

    def __init__(
        self, identity: str, constellation: Constellation, network: Network, clip: float | None
    ) -> None:
        super().__init__(identity, constellation, clip)
        self.network = network
        layout, hidden, output, (lowest, highest) = network
        self._exact = ClassicalDemapper("exact", constellation)
        self._group = (0,) * len(output.bias)
        inputs = np.insert(hidden.weights, 1, 0, axis=1) if layout.by_axis else hidden.weights
        turn = np.exp(1j * np.radians(layout.turn))
        self._weights = _Weights(
            np.array(
                np.column_stack([inputs, hidden.bias, output.weights.T]), np.float32, order="C"
            ),
            np.array(output.bias, np.float32),
            layout.flips(self.bits_per_symbol),
            layout.mirrors is not None,
            hidden.activation == "Tanh",
            (float(turn.real), float(turn.imag)),
            layout.knees,
            (10 ** (-highest / 10), 10 ** (-lowest / 10)),
            float(np.abs(constellation.points).max()) * self._scale,
        )

    def warm_up(self) -> None:
        self(np.zeros(2), np.zeros(2))  # both the network and the exact demapper

    def serves(self, noise_var: float) -> bool:
        """Whether the network was trained for this noise variance."""
        least, most = self._weights.variances
        return least <= noise_var * self._scale**2 <= most

    def demap(self, y: Complex, noise_var: Real, out: Real, limit: float) -> int:
        if len(noise_var) == 1 and not self.serves(float(noise_var[0])):
            return self._exact.demap(y, noise_var, out, limit)
        settings = (limit, self._scale, self._width, self._group, *self._weights)
        if not self._run(_demap, y, noise_var, out, *settings):
            return 0
        left = np.flatnonzero(np.isnan(out[:, 0]))
        llrs = np.empty((len(left), self.bits_per_symbol), np.float32)
        erased = self._exact.demap(y[left], select(noise_var, left), llrs, limit)
        out[left] = llrs
        return erased


def model_link(constellation: Constellation) -> str:
    """How a manifest names a constellation: a user's own by a hash of its points."""
    if constellation.name != "custom":
        return constellation.name
    return "custom-" + hashlib.sha256((constellation.points + 0).tobytes()).hexdigest()[:12]


def load_network(model: str | Path, constellation: Constellation) -> tuple[str, Network]:
    """A stored model's identity and network."""
    stored = load_model(model, KIND, modulation=model_link(constellation))
    layout = validate(stored.manifest.details, Layout, stored.folder)
    layers = dense_from_onnx(stored.file(NETWORK_FILE)) or []
    outputs = constellation.bits_per_symbol // (2 if layout.by_axis else 1)
    if not (
        len(layers) == 2
        and layers[0].weights.shape[1] == layout.inputs
        and layers[0].activation in ACTIVATIONS
        and (len(layers[1].bias), layers[1].activation) == (outputs, "Linear")
        and (constellation.levels is not None or not layout.by_axis)
    ):
        raise ValueError(
            f"model {stored.folder} is not an LLRnet: it must have {layout.inputs} inputs, "
            f"one hidden layer of ReLU or tanh, and {outputs} linear outputs"
        )
    identity = f"llrnet {stored.name} {stored.manifest.fingerprint}"
    return identity, Network(layout, layers[0], layers[1], stored.manifest.snr_db)


@inline
def _add_unit(
    x: Vec, row: Real, tanh: bool, group: Width, axis: int, axes: int, sums: Real
) -> None:
    x = vtanh(x) if tanh else vmax(x, 0.0)
    for bit in range(len(group)):
        put(sums, bit * axes + axis, get(sums, bit * axes + axis) + x * row[5 + bit])


@inline
def _add_units(
    u: Vec, v: Vec, f1: Vec, f2: Vec, units: Real, tanh: bool, group: Width, axes: int, sums: Real
) -> None:
    for unit in range(len(units)):
        row = units[unit]
        bias = row[4] + f1 * row[2] + f2 * row[3]
        if axes == 2:
            _add_unit(bias + u * row[0], row, tanh, group, 0, 2, sums)
            _add_unit(bias + v * row[0], row, tanh, group, 1, 2, sums)
        else:
            _add_unit(bias + u * row[0] + v * row[1], row, tanh, group, 0, 1, sums)


@kernel
def _demap(
    y: Real,
    noise_var: Real,
    out: Real,
    limit: float,
    scale: float,
    width: Width,
    group: Width,
    units: Real,
    bias: Real,
    flips: Any,
    mirrored: bool,
    tanh: bool,
    turn: tuple[float, float],
    knees: tuple[float, float],
    variances: tuple[float, float],
    outermost: float,
) -> int:
    """Returns how many symbols it left to the exact demapper. Their first LLR is NaN."""
    llrs = registers(width)
    axes, left = len(width) // len(group), 0
    for tile in range(len(y) // (2 * LANES)):
        real, imag, variance = load_tile(y, noise_var, tile, scale)
        u, v = real * turn[0] - imag * turn[1], real * turn[1] + imag * turn[0]
        reach = outermost + _REACH * vsqrt(variance)
        served = (variance >= variances[0]) & (variance <= variances[1])
        served = served & (u * u + v * v < reach * reach)
        left += count(~served)
        f1, f2 = variance / (variance + knees[0]), variance / (variance + knees[1])
        gain, below_u, below_v = 1.0 / variance, u < 0.0, v < 0.0
        if mirrored:
            u, v = vabs(u), vabs(v)
        for bit in range(len(width)):
            put(llrs, bit, bias[bit // axes])
        if tanh:  # two calls, so that no loop holds the choice
            _add_units(u, v, f1, f2, units, True, group, axes, llrs)
        else:
            _add_units(u, v, f1, f2, units, False, group, axes, llrs)
        for bit in range(len(width)):
            llr = vclip(get(llrs, bit) * gain, limit)
            if flips[0, bit]:
                llr = where(below_u, -llr, llr)
            if flips[1, bit]:
                llr = where(below_v, -llr, llr)
            put(llrs, bit, llr if bit else where(served, llr, np.nan))
        store_tile(llrs, out, tile, width)
    return left
