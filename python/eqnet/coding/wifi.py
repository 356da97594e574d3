"""The twelve LDPC codes of 802.11n: IEEE 802.11-2020 Annex F."""

from eqnet.coding.base import Code, FirstTry, Flags, Indices
from eqnet.coding.ldpc import Decoder, Encoder, make_graph
from eqnet.coding.tables import table
from eqnet.support.arrays import Bits, Real

NAMES = tuple(
    f"wifi-{n}-{rate}" for n in (648, 1296, 1944) for rate in ("1/2", "2/3", "3/4", "5/6")
)
_COLUMNS = 24


class WifiCode(Code):
    """Information bits come first. A word is good when all its checks hold."""

    def __init__(self, name: str, *, decoder: str = "layered", iterations: int = 50) -> None:
        shifts = table("wifi")[name.removeprefix("wifi-")]
        rows = [[edge for edge in enumerate(row) if edge[1] >= 0] for row in shifts]
        n = int(name.split("-")[1])
        z, known = n // _COLUMNS, _COLUMNS - len(rows)
        super().__init__(name, known * z, n, n)
        self._encoder = Encoder.from_checks(rows, z, known, core=len(rows))
        self._decoder = Decoder(make_graph(rows, z), self.k, decoder, iterations)

    def first_try(self, places: Indices, signs: Real) -> FirstTry | None:
        return self._decoder.first_try(places, signs)

    def _encode(self, bits: Bits, rv: int) -> Bits:
        return self._encoder(bits)

    def _decode(self, buffer: Real, soft: bool) -> tuple[Bits, Flags]:
        bits, solved, ties = self._decoder(buffer, soft)
        return bits, solved & (ties == 0)
