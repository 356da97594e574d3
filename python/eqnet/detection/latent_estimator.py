"""The estimator of a model for one link: a network predicts each stream's latent, and the
quantizer's decoder gives its LLRs.

Those are averaged with the LLRs of corrected EP, from which the network's features come. Three
latents lose the order of the surest bits, and a decoder needs it when the channel estimate is poor.

Two kinds of use go to a classical method. Outside the model's SNR range, and for a stream that is
hardly heard, the LLRs of corrected EP pass as they are. And where two strong streams overlap, the
other's points can be told apart, which no Gaussian stand-in sees: those uses are searched exactly.
"""

import numpy as np

from eqnet.constellations import Constellation
from eqnet.detection import enumeration
from eqnet.detection.base import NO_PRIOR, Kernel, handing_over, in_chunks
from eqnet.detection.beliefs import Beliefs, make_beliefs, refine, start
from eqnet.detection.classical import later_passes, qam_levels
from eqnet.detection.features import feature_count, write_features
from eqnet.detection.gram import load_problem, make_problem
from eqnet.detection.pairs import corrected_llrs, make_pairs
from eqnet.detection.pam import axis_bits
from eqnet.detection.raw_estimator import raw_estimator
from eqnet.detection.tile import SNR, USABLE, store_tile
from eqnet.kernels.jit import kernel, stage
from eqnet.kernels.simd import LANES, Vec, count, get, put, rows, splat, vmax, vmin, where
from eqnet.models.dense import Dense, forward, make_workspace, pack
from eqnet.models.eqnet_model import ESTIMATOR, SoftBitModel
from eqnet.models.store import Model
from eqnet.support.arrays import Real

_MIN_PRECISION = 0.2
# In units of the number of points. Two streams overlap when the SNR of each, times the factor that
# equalising costs it, is above the first, unless both are left with an SINR above the second.
_OVERLAP = 12.0
_CLEAR_SINR = 4.0


def latent_estimator(
    model: Model, streams: int, constellation: Constellation, average: bool
) -> Kernel:
    levels, bits = qam_levels("eqnet", constellation), constellation.bits_per_symbol
    loaded = SoftBitModel(model, streams, bits)
    lowest, highest = (10 ** (db / 10) for db in loaded.model.manifest.snr_db)
    later = later_passes(streams, constellation)
    if loaded.details.estimator == "raw":
        raw = raw_estimator(loaded, streams, constellation, lowest, highest)
        return handing_over(raw, later)
    head = loaded.network(ESTIMATOR, feature_count(bits), loaded.details.latents).layers
    tail = loaded.decoder().layers
    if not head or not tail or loaded.details.rows != 1:
        raise ValueError(
            f"model {loaded.model.folder} is not dense layers for one stream at a time"
        )
    network, rounds = pack(head + tail), loaded.details.iterations
    share = np.float32(0.5 if average else 1)

    def detect(y: Real, h: Real, noise_var: Real, out: Real) -> int:
        hard = np.empty(len(y) + 1, np.int32)
        erased, found = _estimate(
            y, h, noise_var, levels, rounds, network, share, lowest, highest, hard, out
        )
        if found:
            uses, llrs = hard[:found], np.empty((found, out.shape[1]), np.float32)
            variance = noise_var if len(noise_var) == 1 else noise_var.take(uses)
            enumeration.detect(y[uses], h[uses], variance, NO_PRIOR, levels, True, llrs)
            out[uses] = llrs
        return erased

    if streams == 2:  # compile the search now, not at the first hard use of a running stream
        nothing = np.empty((0, 8), np.float32)
        enumeration.detect(
            nothing[:, :4].copy(), nothing, levels[:1], NO_PRIOR, levels, True, nothing
        )
    return handing_over(in_chunks(detect), later)


@kernel
def _estimate(
    y: Real,
    h: Real,
    noise_var: Real,
    levels: Real,
    rounds: int,
    network: Dense,
    network_share: float,
    lowest_snr: float,
    highest_snr: float,
    hard: np.ndarray,
    out: Real,
) -> tuple[int, int]:
    """Returns how many uses were erased, and how many are listed in `hard` for an exact search."""
    problem = make_problem(y, h)
    tile, bits = problem.tile, 2 * axis_bits(levels)
    beliefs = make_beliefs(problem, levels, y[:0])  # no priors
    pairs = make_pairs(tile.streams, levels)
    llrs, workspace, flags = rows(out.shape[1]), make_workspace(network), rows(1)
    erased = found = 0
    for first in range(0, len(y), LANES):
        load_problem(problem, y, h, noise_var, first)
        start(beliefs, levels)
        if tile.streams == 2:
            put(flags, 0, _overlap(beliefs, len(levels) ** 2) * get(tile.state, USABLE))
            for lane in range(min(LANES, len(y) - first)):
                hard[found] = first + lane
                found += flags[lane] > 0
        refine(beliefs, levels, rounds)
        corrected_llrs(beliefs, levels, pairs, llrs)
        snr = get(tile.state, SNR)
        in_range = (snr >= lowest_snr) & (snr <= highest_snr)
        for stream in range(tile.streams if count(in_range) else 0):
            write_features(tile, beliefs, llrs, stream, bits, workspace)
            result = forward(network, workspace)
            learned = in_range & (get(beliefs.precision, 2 * stream) > _MIN_PRECISION)
            for bit in range(bits):
                row = stream * bits + bit
                plain = get(llrs, row)
                mixed = network_share * get(workspace, result + bit) + (1 - network_share) * plain
                put(llrs, row, where(learned, mixed, plain))
        erased += store_tile(tile, llrs, out, first)
    return erased, found


@stage
def _overlap(beliefs: Beliefs, points: int) -> Vec:
    """1 in the lanes where two streams overlap, from the first round of EP. Elsewhere 0."""
    overlap, weakest = splat(1e30), splat(1e30)
    for axis in range(0, 4, 2):
        snr, sinr = 0.5 * get(beliefs.gram, 5 * axis), 0.5 * get(beliefs.precision, axis)
        overlap, weakest = vmin(overlap, snr * snr / vmax(sinr, 1.0)), vmin(weakest, sinr)
    return where((overlap > _OVERLAP * points) & (weakest < _CLEAR_SINR * points), 1.0, 0.0)
