"""Fit an LLRnet to a few received symbols by Levenberg-Marquardt, as its paper does."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pydantic import Field
from scipy.special import expit

from eqnet.channels import Noise
from eqnet.constellations import Constellation
from eqnet.demapping.base import rms
from eqnet.demapping.classical import ClassicalDemapper
from eqnet.demapping.layout import Layout, find_layout
from eqnet.demapping.llrnet import Network, NetworkDemapper
from eqnet.models.network import Layer
from eqnet.support.arrays import Complex
from eqnet.support.documents import Document

# A fit ignores the noise level, so it serves only this near to its own. A whole decibel costs
# little, as most of an LLR's change is the factor 1/σ², which is applied afterwards.
SNR_MARGIN_DB = 1.0
# In nats a symbol. A decibel is worth ln(10) / 10 = 0.23 nats at a high SNR, so this is 0.05 dB.
LARGEST_LOSS = 0.01
_PATIENCE = 6  # as in the paper, section IV-A
_MOST_STEPS = 100  # the paper's fits mostly took under 30
_STARTS = 4
_MULTIPLY_ADDS = 4e9  # a bound on the work: about a second
_SIMULATED_TEST = 2000  # about eight for each point of 256-QAM
_SIMULATED_TRAINING = 600  # four times the received ones


class FitOptions(Document):
    """How to train on the spot.

    units: hidden units, by default the paper's number. target: the demapper to imitate.
    retrain: fit again when the SNR moves. background: fit in a thread while calls go on.
    """

    symbols: int = Field(default=150, ge=20, le=10_000)
    units: int | None = Field(default=None, ge=2, le=128)
    activation: Literal["relu", "tanh"] = "relu"
    target: Literal["exact", "maxlog"] = "exact"
    retrain: bool = True
    background: bool = False
    seed: int = Field(default=0, ge=0, lt=2**63)


class Fit(NamedTuple):
    """test_loss: information lost against the target, in nats a symbol."""

    network: Network
    test_loss: float

    @property
    def passed(self) -> bool:
        return self.test_loss <= LARGEST_LOSS


def usual_units(constellation: Constellation) -> int:
    """The paper's hidden units for square QAM and 8PSK, and two a point for others."""
    if constellation.levels is not None:
        return 2 * len(constellation.levels)
    return 8 if constellation.name == "8psk" else min(2 * len(constellation.points), 64)


def information_lost(llrs: NDArray, wanted: NDArray) -> NDArray:
    """The Kullback-Leibler divergence of each bit, in nats."""
    llrs, wanted = llrs.astype(float), wanted.astype(float)
    return np.logaddexp(0, llrs) - np.logaddexp(0, wanted) - expit(wanted) * (llrs - wanted)


def fit_network(
    constellation: Constellation, y: Complex, noise_var: float, options: FitOptions
) -> Fit:
    """Fit to 70% of y, stop on 15%, and test on the rest. y: (symbols,), all finite.

    If that fails, fit once more with simulated symbols added, which cost only the teacher's time.
    """
    rng, noise = np.random.default_rng(options.seed), Noise(options.seed)
    teacher = ClassicalDemapper(options.target, constellation)
    training, validation, test = np.split(rng.permutation(y), np.array([70, 85]) * len(y) // 100)

    def simulated(count: int) -> Complex:
        return noise.add(rng.choice(constellation.points, count), noise_var)

    def attempt(added: int) -> Fit:
        sets = np.append(training, simulated(added)), np.append(validation, simulated(added // 4))
        network = _train(teacher, *sets, noise_var, options)
        student = NetworkDemapper("", constellation, network, None)
        # Some twenty symbols can miss a whole region, so simulated ones must pass as well.
        losses = [
            information_lost(student(each, noise_var), teacher(each, noise_var)).sum(axis=1).mean()
            for each in (test, simulated(_SIMULATED_TEST))
        ]
        return Fit(network, float(np.max(losses)))

    first = attempt(0)
    return first if first.passed else attempt(_SIMULATED_TRAINING)


def _train(
    teacher: ClassicalDemapper,
    training: Complex,
    validation: Complex,
    noise_var: float,
    options: FitOptions,
) -> Network:
    constellation = teacher.constellation
    layout, amplitude = find_layout(constellation), rms(constellation)
    units = (options.units or usual_units(constellation)) // (2 if layout.by_axis else 1)
    variance = noise_var / amplitude**2

    def problem(y: Complex) -> _Problem:
        variances = np.full(len(y), variance)
        inputs, llrs, _ = layout.examples(y / amplitude, variances, teacher(y, noise_var))
        place = np.column_stack([inputs[:, : -len(layout.knees)], np.ones(len(inputs))])
        return _Problem(place, llrs, units, options.activation == "tanh")

    fitted, snr_db = problem(training), -10 * np.log10(variance)
    weights = _best_of_starts(fitted, problem(validation), np.random.default_rng(options.seed))
    layers = _layers(fitted, weights, layout, variance)
    return Network(layout, *layers, (snr_db - SNR_MARGIN_DB, snr_db + SNR_MARGIN_DB))


class _Problem:
    """Weighted least squares on LLRs. inputs: (rows, inputs and a 1). llrs: (rows, bits)."""

    def __init__(self, inputs: NDArray, llrs: NDArray, units: int, tanh: bool) -> None:
        self.inputs, self.llrs, self.units, self.tanh = inputs, llrs, units, tanh
        # A decoder minds an error in a small LLR far more than in a large one.
        self.importance = 1 / (1 + np.abs(llrs) / 2)

    def unpack(self, weights: NDArray) -> tuple[NDArray, NDArray]:
        first, second = np.split(weights, [self.units * self.inputs.shape[1]])
        return first.reshape(self.units, -1), second.reshape(-1, self.units + 1)

    def hidden(self, first: NDArray) -> NDArray:
        x = self.inputs @ first.T
        return np.column_stack([np.tanh(x) if self.tanh else np.maximum(x, 0), np.ones(len(x))])

    def residuals(self, weights: NDArray) -> NDArray:
        first, second = self.unpack(weights)
        return ((self.hidden(first) @ second.T - self.llrs) * self.importance).ravel()

    def error(self, weights: NDArray) -> float:
        return float(np.mean(self.residuals(weights) ** 2))

    def jacobian(self, weights: NDArray) -> NDArray:
        first, second = self.unpack(weights)
        hidden = self.hidden(first)
        slopes = 1 - hidden[:, :-1] ** 2 if self.tanh else hidden[:, :-1] > 0
        by_first = (slopes[:, None] * second[:, :-1])[..., None] * self.inputs[:, None, None]
        by_second = np.eye(len(second))[:, :, None] * hidden[:, None, None]
        parts = [part.reshape(self.llrs.size, -1) for part in (by_first, by_second)]
        return np.hstack(parts) * self.importance.reshape(-1, 1)

    def start(self, rng: np.random.Generator) -> NDArray:
        """Spread the units' kinks over the symbols, and solve for the output layer."""
        place = self.inputs[:, :-1]
        angles = np.pi * (rng.permutation(self.units) + rng.random()) / self.units
        directions = np.column_stack([np.cos(angles), np.sin(angles)])
        if place.shape[1] == 1:
            directions = np.ones((self.units, 1))
        along = np.sort(place @ directions.T, axis=0)
        shares = np.maximum(np.arange(self.units) - rng.random(self.units), 0) / self.units
        kinks = along[(shares * len(along)).astype(int), np.arange(self.units)]
        first = np.column_stack([directions, -kinks])
        if self.tanh:
            first *= self.units ** (1 / place.shape[1])
        hidden = self.hidden(first)
        second = [
            np.linalg.lstsq(hidden * weight[:, None], llr * weight, rcond=1e-4)[0]
            for llr, weight in zip(self.llrs.T, self.importance.T, strict=True)
        ]
        return np.concatenate([first.ravel(), *second])


def _best_of_starts(problem: _Problem, validation: _Problem, rng: np.random.Generator) -> NDArray:
    starts = [problem.start(rng) for _ in range(_STARTS)]
    steps = int(_MULTIPLY_ADDS / (problem.llrs.size + len(starts[0])) / len(starts[0]) ** 2)
    tried = starts[: max(1, steps // (_MOST_STEPS // 3))]
    fitted = (_descend(problem, validation, each, min(steps, _MOST_STEPS)) for each in tried)
    return min(fitted, key=validation.error)


def _descend(problem: _Problem, validation: _Problem, weights: NDArray, steps: int) -> NDArray:
    """Levenberg-Marquardt, until the validation error has not fallen for six steps."""
    best, lowest, since, damping = weights, validation.error(weights), 0, 1e-2
    for _ in range(steps):
        jacobian, error = problem.jacobian(weights), problem.error(weights)
        curvature, slope = jacobian.T @ jacobian, jacobian.T @ problem.residuals(weights)
        scale = np.diag(curvature.diagonal() + 1e-4 * curvature.diagonal().mean())
        while True:
            trial = weights - np.linalg.solve(curvature + damping * scale, slope)
            if problem.error(trial) < error:
                break
            if (damping := damping * 5) > 1e6:
                return best
        weights, damping = trial, max(damping / 5, 1e-7)
        if (checked := validation.error(weights)) < lowest:
            best, lowest, since = weights, checked, 0
        elif (since := since + 1) == _PATIENCE:
            break
    return best


def _layers(
    problem: _Problem, weights: NDArray, layout: Layout, variance: float
) -> tuple[Layer, Layer]:
    """The fit as a network of the layout: it ignores the noise inputs, and gives LLR × variance."""
    first, second = problem.unpack(weights.astype(np.float32))
    inputs = np.pad(first[:, :-1], ((0, 0), (0, len(layout.knees))))
    hidden = Layer(inputs, first[:, -1], "Tanh" if problem.tanh else "Relu")
    return hidden, Layer(second[:, :-1] * variance, second[:, -1] * variance, "Linear")
