"""LMMSE: each stream is equalised, and the others count as Gaussian noise."""

from eqnet.detection.pam import gaussian_scores, scores_to_llrs
from eqnet.detection.tile import MAX_SNR, Tile, load_tile, make_tile, store_tile
from eqnet.kernels.jit import inline, kernel
from eqnet.kernels.simd import LANES, Vec, get, put, rows, splat, vmax, where
from eqnet.support.arrays import Real

# Below this signal to interference and noise ratio, float32 knows nothing of a stream.
MIN_SINR = 1e-6
UNHEARD_VARIANCE = 1e30


@inline
def _estimate(tile: Tile, stream: int) -> tuple[Vec, Vec, Vec]:
    """Returns the unbiased estimate times its SINR, real and imaginary, and that SINR.

    The rows of Q that lie under H hold the inverse of R.
    """
    height = 2 * (tile.receive + tile.streams)
    real, imag, error = splat(0.0), splat(0.0), splat(0.0)
    for column in range(stream, tile.streams):
        entry = column * height + 2 * (tile.receive + stream)
        a, b = get(tile.q, entry), get(tile.q, entry + 1)
        c, d = get(tile.z, 2 * column), get(tile.z, 2 * column + 1)
        real, imag, error = real + a * c - b * d, imag + a * d + b * c, error + a * a + b * b
    scale = 1.0 / error
    return real * scale, imag * scale, vmax(scale - 1.0, 0.0)


@kernel
def detect(y: Real, h: Real, noise_var: Real, levels: Real, exact: bool, out: Real) -> int:
    tile, size = make_tile(y, h, 1, MAX_SNR), len(levels)
    scores, llrs = rows(2 * tile.streams * size), rows(out.shape[1])
    erased = 0
    for first in range(0, len(y), LANES):
        load_tile(tile, y, h, noise_var, first)
        for stream in range(tile.streams):
            real, imag, sinr = _estimate(tile, stream)
            gaussian_scores(2.0 * real, 2.0 * sinr, levels, scores, 2 * stream * size)
            gaussian_scores(2.0 * imag, 2.0 * sinr, levels, scores, (2 * stream + 1) * size)
        scores_to_llrs(scores, 2 * tile.streams, levels, exact, llrs)
        erased += store_tile(tile, llrs, out, first)
    return erased


@kernel
def equalise(y: Real, h: Real, noise_var: Real, out: Real) -> int:
    """out: (uses, 3 · streams): each stream's unbiased symbol, real and imaginary, and variance.

    The variance is 0 for an erased use.
    """
    tile, values = make_tile(y, h, 1, MAX_SNR), rows(out.shape[1])
    erased = 0
    for first in range(0, len(y), LANES):
        load_tile(tile, y, h, noise_var, first)
        for stream in range(tile.streams):
            real, imag, sinr = _estimate(tile, stream)
            heard = sinr > MIN_SINR
            put(values, 3 * stream, where(heard, real / sinr, 0.0))
            put(values, 3 * stream + 1, where(heard, imag / sinr, 0.0))
            put(values, 3 * stream + 2, where(heard, 1.0 / sinr, UNHEARD_VARIANCE))
        erased += store_tile(tile, values, out, first)
    return erased
