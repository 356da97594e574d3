"""A quasi-cyclic parity-check matrix, as the tables that the kernels read."""

from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eqnet.coding.base import Flags, Indices

# A layer's edges as (column, shift): its check i reads bit (i + shift) mod z of that block column.
Row = list[tuple[int, int]]


class Graph(NamedTuple):
    z: int
    columns: int
    widest: int  # the most edges in a layer
    starts: Indices  # (layers + 1,): each layer's first edge
    column: Indices  # (edges,)
    shift: Indices  # (edges,)
    repeated: Flags  # (edges,): an earlier edge of the layer has the same column
    own_column: NDArray[np.int64]  # (layers,): a column that no other layer reads, or -1
    open_edge: int  # an edge of layer 0 that its check 0 lacks, or -1


def make_graph(rows: list[Row], z: int, open_edge: int = -1) -> Graph:
    columns = [[column for column, _ in row] for row in rows]
    degree = Counter(column for row in columns for column in row)
    return Graph(
        z,
        max(degree) + 1,
        max(map(len, rows)),
        np.cumsum([0, *map(len, rows)]).astype(np.uint32),
        np.concatenate(columns).astype(np.uint32),
        np.array([shift % z for row in rows for _, shift in row], np.uint32),
        np.array([column in row[:i] for row in columns for i, column in enumerate(row)]),
        np.array([row[-1] if degree[row[-1]] == 1 else -1 for row in columns], np.int64),
        open_edge,
    )
