"""What the EQ-Net estimator reads of each stream.

None of it depends on the gain, the phase or the number of receive antennas: the soft bits of EP
corrected by pairs and their magnitudes, each axis's cavity mean and precision, and the SNR.
"""

from eqnet.detection.beliefs import Beliefs, make_beliefs, refine, start
from eqnet.detection.gram import load_problem, make_problem
from eqnet.detection.pairs import corrected_llrs, make_pairs
from eqnet.detection.pam import axis_bits
from eqnet.detection.tile import SNR, Tile, store_tile
from eqnet.kernels.jit import kernel, stage
from eqnet.kernels.simd import LANES, get, put, rows, vabs, vclip, vlog, vtanh
from eqnet.support.arrays import Real

EXTRA_FEATURES = 5


def feature_count(bits_per_symbol: int) -> int:
    return 2 * bits_per_symbol + EXTRA_FEATURES


@stage
def write_features(
    tile: Tile, beliefs: Beliefs, llrs: Real, stream: int, bits: int, features: Real
) -> None:
    for bit in range(bits):
        soft = vtanh(0.5 * get(llrs, stream * bits + bit))
        put(features, bit, soft)
        put(features, bits + bit, vabs(soft))
    for part in range(2):
        precision = get(beliefs.precision, 2 * stream + part) + 2.0
        mean = get(beliefs.shift, 2 * stream + part) / precision
        put(features, 2 * bits + part, vclip(mean, 2.0))
        put(features, 2 * bits + 2 + part, 0.4 * vlog(precision) - 0.25 * bits)
    put(features, 2 * bits + 4, 0.4 * vlog(get(tile.state, SNR) + 1.0) - 0.25 * bits)


@kernel
def extract(y: Real, h: Real, noise_var: Real, levels: Real, rounds: int, out: Real) -> None:
    """For training. out: (uses, streams · features)."""
    problem = make_problem(y, h)
    tile, bits = problem.tile, 2 * axis_bits(levels)
    beliefs = make_beliefs(problem, levels, y[:0])  # no priors
    pairs = make_pairs(tile.streams, levels)
    llrs, features = rows(tile.streams * bits), rows(out.shape[1])
    for first in range(0, len(y), LANES):
        load_problem(problem, y, h, noise_var, first)
        start(beliefs, levels)
        refine(beliefs, levels, rounds)
        corrected_llrs(beliefs, levels, pairs, llrs)
        for stream in range(tile.streams):
            own = features[stream * (2 * bits + EXTRA_FEATURES) * LANES :]
            write_features(tile, beliefs, llrs, stream, bits, own)
        store_tile(tile, features, out, first)
