"""Where the layered decoder keeps a word's posteriors, and the plan by which it reads them.

Each block column is a ring of z posteriors, followed by a copy of its first 32 so that a vector
may be read across the seam. A layer writes its columns back as it read them, rotated, so only reads
are unaligned. Every iteration leaves the same rotations, so all reads are planned ahead.

A step is one vector of one edge. Steps are numbered by layer, then by vector, then by edge.
Inside, a negative number means bit 1.
"""

import numpy as np
from numpy.typing import NDArray

from eqnet.coding.base import Flags, Indices
from eqnet.coding.ldpc.graph import Graph
from eqnet.coding.ldpc.vectors import LANES, Shorts, load, store
from eqnet.kernels.jit import inline, stage

Offsets = NDArray[np.int64]
at = np.uint64  # an unsigned index spares numba's test for a negative one

# The rows of a plan. The first two have a twin, one further on, for after the first iteration.
UPDATE, CHECK, MERGE, PLAN_ROWS = 0, 2, 4, 5


@inline
def vectors_of(z: int) -> int:
    return (z + LANES - 1) // LANES


@inline
def ring_of(column: int, z: int) -> int:
    return column * (vectors_of(z) + 1) * LANES


@inline
def _place(column: int, bit: int, rotation: int, z: int) -> int:
    """Where a bit below 2z lies, in a ring that starts at bit `rotation`."""
    place = bit - rotation
    return ring_of(column, z) + (place + z if place < 0 else place - z if place >= z else place)


@inline
def _plan_edge(graph: Graph, layer: int, edge: int, rotation: Offsets, row: Indices) -> None:
    first, vectors, column = np.int64(graph.starts[layer]), vectors_of(graph.z), graph.column[edge]
    degree = graph.starts[layer + 1] - first
    for vector in range(vectors):
        place = _place(column, graph.shift[edge] + vector * LANES, rotation[column], graph.z)
        row[first * vectors + vector * degree + edge - first] = place


@stage
def make_plan(graph: Graph, active: Flags, plan: Indices, rotation: Offsets) -> None:
    """Fill in where each step reads, and the `rotation` in which an iteration leaves each ring."""
    for column in range(graph.columns):
        rotation[column] = 0
    for turned in range(2):
        for layer in range(len(active)):
            for edge in range(graph.starts[layer], graph.starts[layer + 1]):
                _plan_edge(graph, layer, edge, rotation, plan[CHECK + turned])
        for layer in range(len(active)):
            if active[layer]:
                for edge in range(graph.starts[layer], graph.starts[layer + 1]):
                    _plan_edge(graph, layer, edge, rotation, plan[UPDATE + turned])
                for edge in range(graph.starts[layer], graph.starts[layer + 1]):
                    if edge >= graph.repeats[layer]:
                        _plan_edge(graph, layer, edge, rotation, plan[MERGE])
                    rotation[graph.column[edge]] = graph.shift[edge]


@stage
def fill_rings(flat: Shorts, columns: int, z: int, rings: Shorts) -> None:
    for column in range(columns):
        ring = ring_of(column, z)
        for lane in range(0, z, LANES):
            store(rings, ring + lane, load(flat, column * z + lane))
        store(rings, ring + z, load(flat, column * z))


@stage
def read_rings(rings: Shorts, rotation: Offsets, columns: int, z: int, flat: Shorts) -> None:
    """Undo `fill_rings` for the first `columns`, after an iteration."""
    for column in range(columns):
        for lane in range(0, z, LANES):
            posterior = load(rings, _place(column, lane, rotation[at(column)], z))
            store(flat, column * z + lane, posterior)
