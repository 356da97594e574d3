"""The core's multiply-add peak, and how many multiply-adds each kernel needs."""

import numpy as np
from timing import least_time

from eqnet.kernels.jit import kernel
from eqnet.kernels.simd import LANES, get, put
from eqnet.models.network import dense_from_onnx
from eqnet.models.store import load_model
from eqnet.support.arrays import Real

_ROUNDS = 1_000_000
_EXP = 5  # the multiply-adds in one exponential


@kernel
def _six_chains(x: Real, rounds: int) -> None:
    # Enough independent sums to fill the pipes, and few enough for AVX2's registers.
    a, b, c, d, e, f, w = get(x, 0), get(x, 1), get(x, 2), get(x, 3), get(x, 4), get(x, 5), x[96]
    for _ in range(rounds):
        a, b, c, d, e, f = a * w + w, b * w + w, c * w + w, d * w + w, e * w + w, f * w + w
    put(x, 0, a + b + c + d + e + f)


def multiply_adds_a_second() -> float:
    x = np.full(8 * LANES, 0.5, np.float32)
    return 6 * LANES * _ROUNDS / least_time(lambda: _six_chains(x, _ROUNDS))


def weights(model: str, *files: str) -> int:
    loaded = load_model(model)
    networks = (dense_from_onnx(loaded.file(f"{name}.onnx")) or [] for name in files)
    return sum(layer.weights.size for layers in networks for layer in layers)


def exact(streams: int, levels: int) -> int:
    """For each hypothesis: the distances in two passes, and the exponentials and their sums."""
    exponentials = 4 * levels + 2 * (streams - 1)
    return levels ** (2 * streams - 2) * (2 * (4 * levels + 8) + exponentials * (_EXP + 1))
