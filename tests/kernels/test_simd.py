import platform

import numpy as np
import pytest

from eqnet.kernels.jit import inline
from eqnet.kernels.simd import (
    LANES,
    bit_and,
    bit_or,
    bit_xor,
    count,
    from_word,
    gather,
    get,
    load,
    pick,
    put,
    rows,
    scatter,
    shift_left,
    shift_right,
    to_word,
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


@compiled
def there_and_back(table, first, tile, copy):
    gather(table, first, tile)
    scatter(tile, copy, first)


@pytest.mark.parametrize("length", [1, 16, 10007])
def test_vector_functions_agree_with_numpy(length):
    x = np.linspace(-40, 80, length, dtype=np.float32)
    out = np.empty((length, 4), np.float32)
    evaluate(x[:, None].copy(), out)
    np.testing.assert_allclose(out[:, 0], np.exp(x.astype(float)), rtol=2e-5)
    np.testing.assert_allclose(out[:, 1], x + np.log(3), atol=3e-5)
    np.testing.assert_allclose(out[:, 2], np.tanh(x), atol=1e-5)
    np.testing.assert_allclose(out[:, 3], np.where((x > 1) & (x < 5), -x / 2, x.clip(-3, 3)))


@pytest.mark.parametrize("columns", [3, 4, 7, 12])
def test_rows_go_to_lanes_and_back(columns):
    table = np.random.default_rng(0).normal(size=(37, columns)).astype(np.float32)
    tile, copy = np.empty((columns, LANES), np.float32), np.zeros_like(table)
    for first in (0, 16, 32):
        there_and_back(table, first, tile.ravel(), copy)
        np.testing.assert_array_equal(tile.T[: 37 - first], table[first : first + LANES])
    np.testing.assert_array_equal(copy, table)


def test_each_lane_picks_by_its_own_word():
    @compiled
    def look_up(table, numbers, out):
        word = shift_right(bit_xor(to_word(get(numbers, 0)), 0b10101), 1)
        put(out, 0, pick(table, 2, bit_and(word, 3)))
        put(out, 1, from_word(bit_or(shift_left(word, 2), 1)))

    table, lanes = np.arange(6 * LANES, dtype=np.float32), np.arange(LANES)
    out, word = np.empty(2 * LANES, np.float32), (lanes ^ 0b10101) >> 1
    look_up(table, table[:LANES], out)
    np.testing.assert_array_equal(out, [*((2 + word % 4) * LANES + lanes), *(4 * word + 1)])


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
