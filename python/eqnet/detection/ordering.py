"""The order in which a search decides the axes, and what each decision says of the next axis.

This is the sorted MMSE decomposition of Wübben, Böhnke, Kühn and Kammeyer (2003): the weakest axis
is decided last, then the weakest of what is left, and so on. On correlated antennas it keeps the
tree far narrower than taking the strongest first does. The pivot is marked and never moved, so
lanes with different orders run the same instructions.
"""

from typing import NamedTuple

from eqnet.detection.gram import PRIOR_PRECISION, ROUNDING, Problem
from eqnet.detection.pam import HUGE
from eqnet.kernels.jit import inline, stage
from eqnet.kernels.simd import Vec, get, put, rows, splat, vmax, where
from eqnet.support.arrays import Real

# The two axes of a stream start level. A slight tilt keeps rounding from choosing between them.
_TILT = 1e-3


class Order(NamedTuple):
    """axis, precision: (depths,), the axis that a depth decides, and how well it is known by then.

    mean: (depths, axes + 1). That axis's mean is the last entry, less the others times the axes
    decided before; the entries of the undecided ones are 0. The rest is scratch.
    """

    axis: Real
    precision: Real
    mean: Real
    matrix: Real
    chosen: Real
    left: Real


@inline
def make_order(n: int) -> Order:
    return Order(rows(n), rows(n), rows(n * (n + 1)), rows(n * (n + 1)), rows(n), rows(n))


@stage
def find_order(order: Order, problem: Problem) -> None:
    """Gaussian elimination of the upper triangle of [gram + prior, matched]."""
    n, width, matrix, mean = problem.axes, problem.axes + 1, order.matrix, order.mean
    for i in range(n):
        for j in range(i, n):
            put(matrix, i * width + j, get(problem.gram, i * n + j))
        put(matrix, i * width + n, get(problem.matched, i))
        put(order.left, i, 1.0)
    for depth in range(n - 1, -1, -1):
        precision = _choose(order, problem, depth)
        scale, row = 1.0 / precision, depth * width
        for j in range(width):
            entry = splat(0.0)
            for i in range(min(j, n)):
                entry += get(order.chosen, i) * get(matrix, i * width + j)
            for i in range(j + 1, n):
                entry += get(order.chosen, i) * get(matrix, j * width + i)
            put(mean, row + j, entry * scale * get(order.left, j) if j < n else entry * scale)
        for i in range(n if depth else 0):
            share = get(mean, row + i) * precision
            for j in range(i, width):
                put(matrix, i * width + j, get(matrix, i * width + j) - share * get(mean, row + j))


@inline
def _choose(order: Order, problem: Problem, depth: int) -> Vec:
    """Mark the weakest axis that is left, and return its precision."""
    n, least, axis, precision = problem.axes, splat(HUGE), splat(0.0), splat(0.0)
    for i in range(n):
        own = vmax(get(order.matrix, i * (n + 2)), ROUNDING * get(problem.gram, i * (n + 1)))
        own += PRIOR_PRECISION
        tilted = own * (1.0 + _TILT * i)
        weaker = (get(order.left, i) > 0) & (tilted < least)
        least, axis = where(weaker, tilted, least), where(weaker, i, axis)
        precision = where(weaker, own, precision)
    for i in range(n):
        put(order.chosen, i, where(axis == i, 1.0, 0.0))
        put(order.left, i, get(order.left, i) - get(order.chosen, i))
    put(order.axis, depth, axis)
    put(order.precision, depth, precision)
    return precision
