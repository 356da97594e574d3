"""The forward error correction of DVB-S2: EN 302 307 section 5.3."""

import numpy as np

from eqnet.coding.base import Code, Flags, gather
from eqnet.coding.bch import Bch
from eqnet.coding.ldpc import Decoder, Encoder, Row, make_graph
from eqnet.coding.tables import table
from eqnet.support.arrays import Bits, Real, whole_number

_RATES = ("1/4", "1/3", "2/5", "1/2", "3/5", "2/3", "3/4", "4/5", "5/6", "8/9", "9/10")
NAMES = (
    *(f"dvbs2-16200-{rate}" for rate in _RATES[:-1]),
    *(f"dvbs2-64800-{rate}" for rate in _RATES),
)
_Z = 360
_FIELDS = {16200: 0x402B, 64800: 0x1002D}  # g1 of Tables 6b and 6a
_WEAKER_BCH = {"64800-2/3": 10, "64800-5/6": 10, "64800-8/9": 8, "64800-9/10": 8}


class Dvbs2Code(Code):
    """BCH, LDPC and the bit interleaver. The k bits are a scrambled baseband frame.

    `bits_per_symbol` picks the interleaver: none for 1 and 2, and those of 8PSK, 16APSK and 32APSK
    for 3, 4 and 5. A word is good when the BCH decoder accepts it.
    """

    def __init__(
        self, name: str, *, bits_per_symbol: int = 2, decoder: str = "layered", iterations: int = 50
    ) -> None:
        key = name.removeprefix("dvbs2-")
        n, groups = int(key.split("-")[0]), table("dvbs2")[key]
        self._bch = Bch(_FIELDS[n], _WEAKER_BCH.get(key, 12))
        self._inner_k = inner_k = len(groups) * _Z
        super().__init__(name, inner_k - self._bch.parity_bits, n, n)

        # The code is quasi-cyclic once parity bit j is bit j // q of block column j mod q.
        q, known = (n - inner_k) // _Z, len(groups)
        sums: list[Row] = [[] for _ in range(q)]
        for column, addresses in enumerate(groups):
            for address in addresses:
                sums[address % q].append((column, -(address // q)))
        self._encoder = Encoder(sums, _Z, known)
        rows = [
            [*row, (known + i - 1, 0) if i else (known + q - 1, -1), (known + i, 0)]
            for i, row in enumerate(sums)
        ]
        graph = make_graph(rows, _Z, open_edge=len(sums[0]))  # the accumulator starts from nothing
        self._decoder = Decoder(graph, inner_k, decoder, iterations)

        order = np.arange(n, dtype=np.uint32)
        order[inner_k:] = order[inner_k:].reshape(q, _Z).T.ravel()
        if whole_number(bits_per_symbol, "bits_per_symbol of DVB-S2", 1, 5) > 2:
            columns = order.reshape(bits_per_symbol, -1)
            backwards = bits_per_symbol == 3 and key.endswith("3/5")
            order = (columns[::-1] if backwards else columns).T.ravel()
        self._positions, self._sources = order, np.argsort(order).astype(np.uint32)

    def _encode(self, bits: Bits, rv: int) -> Bits:
        coded = self._encoder(self._bch.encode(bits))
        parity = coded[:, self._inner_k :].reshape(len(bits), -1, _Z)
        # The accumulator runs down each column of this view, then on into the next.
        np.bitwise_xor.accumulate(parity, axis=1, out=parity)
        parity[:, :, 1:] ^= np.bitwise_xor.accumulate(parity[:, -1:, :-1], axis=2)
        return gather(coded, self._positions)

    def _to_buffer(self, llr: Real, rv: int) -> Real:
        return gather(llr, self._sources)

    def _from_buffer(self, buffer: Real, rv: int) -> Real:
        return gather(buffer, self._positions)

    def _decode(self, buffer: Real, soft: bool) -> tuple[Bits, Flags]:
        bits, _, ties = self._decoder(buffer, soft)
        ok = self._bch.correct(bits) & (ties <= self._bch.t)
        return bits[:, : self.k], ok
