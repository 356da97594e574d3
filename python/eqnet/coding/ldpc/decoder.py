"""The choice of LDPC decoder."""

import numpy as np
from numpy.typing import NDArray

from eqnet.coding.base import FirstTry, Flags, Indices
from eqnet.coding.ldpc.graph import Graph
from eqnet.coding.ldpc.layered import decode_layered
from eqnet.coding.ldpc.min_sum import MinSum
from eqnet.coding.ldpc.sum_product import decode_sum_product
from eqnet.support.arrays import Bits, Real, whole_number
from eqnet.support.names import choose

DECODERS = ("layered", "sum-product")
MAX_ITERATIONS = 1000
# Near the limit of the (648, 324) code, 10 to 14 are the fastest: the few words left are hard.
_QUICK_ITERATIONS = 10


class Decoder:
    """Decodes the first `k` bits of a graph's words, in at most `iterations` iterations."""

    def __init__(self, graph: Graph, k: int, decoder: str, iterations: int) -> None:
        self._graph, self._k = graph, k
        self._layered = choose(decoder, DECODERS, "LDPC decoder") == "layered"
        self._iterations = whole_number(iterations, "iterations", 1, MAX_ITERATIONS)

    def __call__(self, llr: Real, soft: bool) -> tuple[Bits, Flags, NDArray[np.int64]]:
        """(words, columns · z) finite LLRs -> bits, whether all checks hold, and counts of ties.

        A tie is a bit that nothing speaks for or against. Zero LLRs meet every check with ties.
        With `soft`, what the checks say is added to the `llr` of each word that they do not accept.
        """
        bits = np.empty((len(llr), self._k), np.uint8)
        solved, ties = np.empty(len(llr), np.bool_), np.empty(len(llr), np.int64)
        decode = decode_layered if self._layered else decode_sum_product
        decode(self._graph, llr, self._iterations, soft, bits, solved, ties)
        return bits, solved, ties

    def first_try(self, places: Indices, signs: Real) -> FirstTry | None:
        """Min-sum, which suits a short code. The reference decoder makes no first try."""
        iterations = min(self._iterations, _QUICK_ITERATIONS)
        return MinSum(self._graph, self._k, iterations, places, signs) if self._layered else None
