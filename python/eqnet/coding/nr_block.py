"""One LDPC code block of 5G NR: TS 38.212 sections 5.3.2 and 5.4.2."""

import numpy as np

from eqnet.coding.base import Flags, Indices
from eqnet.coding.ldpc import Decoder, Encoder, Row, make_graph
from eqnet.coding.tables import table
from eqnet.support.arrays import Bits, Real

LARGEST_BLOCK = {1: 8448, 2: 3840}
_KNOWN_COLUMNS = {1: 22, 2: 10}
_VERSION_STARTS = {1: (0, 17, 33, 56), 2: (0, 13, 25, 43)}  # Table 5.4.2.1-2, in blocks
_LIFTINGS = sorted(  # Table 5.3.2-1, as (size, set)
    (base << power, index)
    for index, base in enumerate((2, 3, 5, 7, 9, 11, 13, 15))
    for power in range(8)
    if base << power <= 384
)
_CERTAIN_ZERO = -1e3


def choose_base_graph(k: int, rate: float) -> int:
    """Section 7.2.2, for a transport block of k bits."""
    return 2 if k <= 292 or (k <= 3824 and rate <= 0.67) or rate <= 0.25 else 1


class CodeBlock:
    """The mother code for `k` bits, CRCs included. Its `size` bits include those never sent."""

    def __init__(self, k: int, base_graph: int, decoder: str, iterations: int) -> None:
        known = _KNOWN_COLUMNS[base_graph]
        used = known if base_graph == 1 or k > 640 else 9 if k > 560 else 8 if k > 192 else 6
        z, lifting_set = next(lifting for lifting in _LIFTINGS if used * lifting[0] >= k)
        edges = table("nr")[f"bg{base_graph}"]
        rows: list[Row] = [[] for _ in range(edges[-1][0] + 1)]
        for row, column, *shifts in edges:
            rows[row].append((column, shifts[lifting_set]))
        self.k, self.size = k, (known + len(rows)) * z
        self._z, self._fillers = z, slice(k, known * z)
        self._version_starts = _VERSION_STARTS[base_graph]
        self.encode = Encoder.from_checks(rows, z, known, core=4)
        self._decoder = Decoder(make_graph(rows, z), k, decoder, iterations)

    def positions(self, n: int, rv: int, bits_per_symbol: int) -> Indices:
        """Rate matching and interleaving: which bit of the mother code each of n sent bits is."""
        ring = np.roll(np.arange(2 * self._z, self.size), -self._version_starts[rv] * self._z)
        ring = ring[(ring < self._fillers.start) | (ring >= self._fillers.stop)]
        return np.resize(ring, n).reshape(bits_per_symbol, -1).T.ravel().astype(np.uint32)

    def decode(self, llr: Real, soft: bool) -> tuple[Bits, Flags]:
        """(blocks, size) LLRs -> (blocks, k) bits and successes. `soft` is that of `Decoder`."""
        llr = llr if soft else llr.copy()
        llr[:, self._fillers] = _CERTAIN_ZERO
        bits, solved, ties = self._decoder(llr, soft)
        return bits, solved & (ties == 0)
