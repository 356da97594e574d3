"""95% confidence intervals for error rates, throughput and dB lost."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eqnet.simulation.tally import Tally

Z_95 = 1.96
RESAMPLES = 400  # which gives an interval's width to about 4%
MOST_GROUPS = 1000  # more batches than this are resampled in groups
FEWEST_BATCHES = 8  # below this, the spread between batches says too little

Curve = Mapping[float, Sequence[Tally]]  # the batches at each SNR


class Estimate(NamedTuple):
    """A value and its 95% confidence interval. NaN stands for unknown."""

    value: float
    low: float
    high: float


UNKNOWN = Estimate(math.nan, math.nan, math.nan)


def wilson(rate: float, trials: float) -> Estimate:
    """Wilson's score interval, which stays sound with few errors or none.

    Wilson, Journal of the American Statistical Association 22(158), 1927.
    """
    weight = Z_95**2 / trials
    centre = (rate + weight / 2) / (1 + weight)
    reach = math.sqrt(weight * rate * (1 - rate) + weight**2 / 4) / (1 + weight)
    low = 0.0 if rate == 0 else centre - reach
    return Estimate(rate, low, 1.0 if rate == 1 else centre + reach)


def _variance_of_ratio(counts: Sequence[int], trials: Sequence[int]) -> float:
    """The variance of sum(counts) / sum(trials), from the spread between batches."""
    if len(counts) < FEWEST_BATCHES:
        return 0.0
    residual = np.array(counts) - np.array(trials) * (sum(counts) / sum(trials))
    return float(residual @ residual) * len(counts) / (len(counts) - 1) / sum(trials) ** 2


def _rate(counts: Sequence[int], trials: Sequence[int], least_variance: float = 0) -> Estimate:
    """A rate whose events may cluster, as they do when one fade spans many blocks."""
    rate = sum(counts) / sum(trials)
    variance = max(_variance_of_ratio(counts, trials), least_variance)
    independent = rate * (1 - rate) / variance if variance > 0 else math.inf
    return wilson(rate, min(sum(trials), independent))


def block_error_rate(batches: Sequence[Tally]) -> Estimate:
    return _rate([each.block_errors for each in batches], [each.blocks for each in batches])


def bit_error_rate(batches: Sequence[Tally], block_bits: int) -> Estimate:
    total = sum(batches, Tally())
    if not total.bit_errors:
        # Nothing is known of the bursts, so allow for a failed block with half its bits wrong.
        return Estimate(0.0, 0.0, wilson(0.0, total.blocks).high / 2)
    spread = total.bit_errors_squared - total.bit_errors**2 / total.blocks
    return _rate(
        [each.bit_errors for each in batches],
        [each.blocks * block_bits for each in batches],
        least_variance=spread / (total.blocks * block_bits) ** 2,
    )


def throughput(batches: Sequence[Tally], bits_per_use: float) -> Estimate:
    """Payload bits delivered for each channel use, retransmissions counted."""
    delivered = [each.blocks - each.block_errors for each in batches]
    share = _rate(delivered, [each.transmissions for each in batches])
    return Estimate(*(bits_per_use * each for each in share))


def _crossing(curve: Curve, target: float, weights: NDArray[np.int64]) -> NDArray[np.float64]:
    """The SNR where the block error rate first falls through `target`, for each row of weights."""
    snrs = np.array(sorted(curve))
    rates = np.empty((len(weights), len(snrs)))
    for column, snr in enumerate(snrs):
        counts = np.zeros((weights.shape[1], 2), np.int64)
        groups = np.arange(len(curve[snr])) % len(counts)
        np.add.at(counts, groups, [(each.block_errors, each.blocks) for each in curve[snr]])
        errors, blocks = (weights @ counts).T
        with np.errstate(invalid="ignore"):
            rates[:, column] = errors / blocks
    falls = (rates[:, :-1] >= target) & (rates[:, 1:] < target) & (rates[:, 1:] > 0)
    if not falls.any():
        return np.full(len(weights), np.nan)
    rows, first = np.arange(len(weights)), falls.argmax(axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        above, below = np.log(rates[rows, first]), np.log(rates[rows, first + 1])
        snr = snrs[first] + np.diff(snrs)[first] * (above - math.log(target)) / (above - below)
    return np.where(falls.any(axis=1), snr, np.nan)


def snr_needed(curve: Curve, target: float, reference: Curve | None = None) -> Estimate:
    """The SNR in dB for a block error rate of `target`, less the reference's if one is given.

    The interval is a bootstrap over batches. A batch has the same bits, channels and noise for
    every receiver and SNR, so it gets one weight everywhere and shared luck cancels.
    """
    curves = [curve] if reference is None else [curve, reference]
    if not all(curves):
        return UNKNOWN
    most = max(len(batches) for each in curves for batches in each.values())
    weights = np.random.default_rng(0).poisson(size=(1 + RESAMPLES, min(most, MOST_GROUPS)))
    weights[0] = 1
    needed = _crossing(curve, target, weights)
    if reference is not None:
        needed -= _crossing(reference, target, weights)
    value, resampled = float(needed[0]), needed[1:][np.isfinite(needed[1:])]
    if most < FEWEST_BATCHES or len(resampled) < RESAMPLES / 2:
        return Estimate(value, math.nan, math.nan)
    reach = Z_95 * float(resampled.std())
    return Estimate(value, value - reach, value + reach)
