"""Simulate the training data of a recipe."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from eqnet.channels import Noise, make_channel
from eqnet.constellations import make_constellation
from eqnet.detection import Detector, make_detector
from eqnet.detection.base import as_rows
from eqnet.detection.features import extract, feature_count
from eqnet.detection.raw_estimator import raw_features
from eqnet.support.arrays import Complex, Real
from eqnet_training.eqnet.recipe import Recipe, Source

# The uncertainty of a bit, in nats, at which the (648, 324) code loses about 3% of its blocks.
WORKING_ENTROPY = 0.257
_EXACT_TEACHER_BITS = 12
_SYMBOLS = 600_000
_CHUNK_LLRS = 1 << 18


@dataclass
class Data:
    """llrs: (uses, streams · bits), the teacher's. features: (uses, ...), the estimator's input."""

    llrs: Real
    features: Real
    snr_db: tuple[float, float]


class _Draw:
    """The symbols, channels and noise of one source."""

    def __init__(self, recipe: Recipe, source: Source, seed: int) -> None:
        receivers = source.receivers or recipe.streams
        self.rng = np.random.default_rng(seed)
        self._channel = make_channel(source.channel, receivers, recipe.streams, seed)
        self._noise = Noise(seed)
        self._points = make_constellation(recipe.modulation).points

    def __call__(self, snr_db: np.ndarray) -> tuple[Complex, Complex, Real]:
        h = self._channel.draw(len(snr_db))
        x = self.rng.choice(self._points, (len(h), h.shape[2]))
        noise_var = (h.shape[2] * 10 ** (-snr_db / 10)).astype(np.float32)
        y = self._noise.add(np.einsum("urs,us->ur", h, x), noise_var)
        return y, self._channel.estimate(h), noise_var


def make_data(recipe: Recipe, seed_for: Callable[..., int], report: Callable[[str], None]) -> Data:
    # Every channel is opened first, so that a bad file is reported before any work.
    draws = [_Draw(recipe, each, seed_for("data", at)) for at, each in enumerate(recipe.data)]
    teacher, shares = _teacher(recipe), sum(source.share for source in recipe.data)
    chunk = _CHUNK_LLRS // (recipe.streams * recipe.bits)
    llrs, features, limits = [], [], []
    for source, draw in zip(recipe.data, draws, strict=True):
        lowest, highest = source.snr_db or np.add(_working_snr(recipe, draw), source.margin_db)
        uses = max(1, round((recipe.uses or _SYMBOLS // recipe.streams) * source.share / shares))
        report(f"data: {uses:,} uses of {source.channel.name}, {lowest:.1f} to {highest:.1f} dB")
        limits += [round(float(lowest), 1), round(float(highest), 1)]
        for first in range(0, uses, chunk):
            received = draw(draw.rng.uniform(lowest, highest, min(chunk, uses - first)))
            llrs.append(teacher(*received).reshape(len(received[0]), -1))
            features.append(_features(recipe, *received))
    order = np.random.default_rng(seed_for("order")).permutation(sum(map(len, llrs)))
    span = min(limits), max(limits)
    return Data(np.concatenate(llrs)[order], np.concatenate(features)[order], span)


def _teacher(recipe: Recipe) -> Detector:
    if recipe.teacher or (recipe.streams - 1) * recipe.bits <= _EXACT_TEACHER_BITS:
        return make_detector(recipe.teacher or "exact", recipe.streams, recipe.modulation)
    method = "ep-pairs" if recipe.streams <= 8 else "ep"
    return make_detector(method, recipe.streams, recipe.modulation, iterations=4)


def _working_snr(recipe: Recipe, draw: _Draw) -> float:
    detector = make_detector("ep", recipe.streams, recipe.modulation)
    low, high = -20.0, 60.0
    for _ in range(9):
        middle = (low + high) / 2
        size = np.abs(detector(*draw(np.full(8192 // recipe.streams, middle))))
        entropy = np.mean(np.logaddexp(0, -size) + size * (0.5 - 0.5 * np.tanh(size / 2)))
        low, high = (middle, high) if entropy > WORKING_ENTROPY else (low, middle)
    return (low + high) / 2


def _features(recipe: Recipe, y: Complex, h: Complex, noise_var: Real) -> Real:
    if recipe.estimator is None:
        return np.empty((len(y), 0), np.float32)
    rows = as_rows(y, h, noise_var, recipe.streams)
    if recipe.estimator.design == "residual":
        return raw_features(*rows)
    features = np.empty((len(y), recipe.streams * feature_count(recipe.bits)), np.float32)
    levels = make_constellation(recipe.modulation).levels
    extract(*rows, levels, recipe.estimator.iterations, features)
    return features
