"""A quasi-cyclic parity-check matrix, as the tables that the kernels read."""

from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eqnet.coding.base import Indices

# A layer's edges as (column, shift): its check i reads bit (i + shift) mod z of that block column.
Row = list[tuple[int, int]]


class Graph(NamedTuple):
    z: int
    columns: int
    widest: int  # the most edges in a layer
    starts: Indices  # (layers + 1,): each layer's first edge
    column: Indices  # (edges,)
    shift: Indices  # (edges,)
    repeats: Indices  # (layers,): its edges from this one on read a column that it has read before
    own_column: NDArray[np.int64]  # (layers,): a column that no other layer reads, or -1
    open_edge: int  # an edge of layer 0 that its check 0 lacks, or -1


def make_graph(rows: list[Row], z: int, open_edge: int = -1) -> Graph:
    order = [_repeats_last(row) for row in rows]
    rows = [[row[i] for i in indices] for row, indices in zip(rows, order, strict=True)]
    columns = [[column for column, _ in row] for row in rows]
    starts = np.cumsum([0, *map(len, rows)])
    degree = Counter(column for row in columns for column in row)
    return Graph(
        z,
        max(degree) + 1,
        max(map(len, rows)),
        starts.astype(np.uint32),
        np.concatenate(columns).astype(np.uint32),
        np.array([shift % z for row in rows for _, shift in row], np.uint32),
        (starts[:-1] + [len(set(row)) for row in columns]).astype(np.uint32),
        np.array([row[-1] if degree[row[-1]] == 1 else -1 for row in columns], np.int64),
        order[0].index(open_edge) if open_edge >= 0 else -1,
    )


def _repeats_last(row: Row) -> list[int]:
    columns = [column for column, _ in row]
    return sorted(range(len(row)), key=lambda i: columns[i] in columns[:i])
