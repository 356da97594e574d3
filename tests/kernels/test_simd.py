import platform

import numpy as np
import pytest

from eqnet.kernels.jit import inline
from eqnet.kernels.simd import (
    LANES,
    count,
    gather,
    get,
    load,
    put,
    rows,
    scatter,
    vclip,
    vexp,
    vlog,
    vmin,
    vtanh,
    where,
)


def compiled(function):
    # Not cached: numba's cache would miss a change to the functions under test.
    import numba

    return numba.njit(function)


@inline
def _functions(x, tile):
    put(tile, 0, vexp(x))
    put(tile, 1, vlog(vexp(x) * 3))
    put(tile, 2, vtanh(x))
    put(tile, 3, where((x > 1) & ~(x >= 5), -x / 2, vclip(x, 3.0)))


@compiled
def evaluate(x, out):
    tile = rows(4)
    for first in range(0, len(x), LANES):
        gather(x, first, tile)
        _functions(get(tile, 0), tile)
        scatter(tile, out, first)


@pytest.mark.parametrize("length", [1, 16, 10007])
def test_vector_functions_agree_with_numpy(length):
    x = np.linspace(-40, 80, length, dtype=np.float32)
    out = np.empty((length, 4), np.float32)
    evaluate(x[:, None].copy(), out)
    np.testing.assert_allclose(out[:, 0], np.exp(x.astype(float)), rtol=2e-5)
    np.testing.assert_allclose(out[:, 1], x + np.log(3), atol=3e-5)
    np.testing.assert_allclose(out[:, 2], np.tanh(x), atol=1e-5)
    np.testing.assert_allclose(out[:, 3], np.where((x > 1) & (x < 5), -x / 2, x.clip(-3, 3)))


def test_comparisons_see_nan():
    x = np.arange(LANES, dtype=np.float32)
    x[[3, 5]] = np.nan
    assert compiled(lambda x: count(load(x, 0) < 10))(x) == 8


@pytest.mark.skipif(platform.machine() != "x86_64", reason="reads x86 machine code")
def test_a_running_minimum_compiles_to_plain_stores_on_an_aligned_stack():
    @compiled
    def lower(least, x):
        for entry in range(len(x) // LANES):
            put(least, entry, vmin(get(least, entry), get(x, entry)))

    least, x = np.random.default_rng(0).normal(size=(2, 4 * LANES)).astype(np.float32)
    expected = np.minimum(least, x)
    lower(least, x)
    np.testing.assert_array_equal(least, expected)
    code = lower.inspect_asm(lower.signatures[0])
    assert "maskmov" not in code
    assert "$-64, %rsp" in code
