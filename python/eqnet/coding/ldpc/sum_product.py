"""The textbook LDPC decoder, for reference: exact sum-product in float32, on a flooding schedule.

Checks combine the odds u = exp(-|LLR|) by (u + v) / (1 + uv), which keeps its precision where the
tanh rule saturates. Inside, a negative number means bit 1.

Kschischang, Frey and Loeliger, "Factor graphs and the sum-product algorithm", IEEE Transactions on
Information Theory 47(2), 2001.
"""

import numpy as np
from numpy.typing import NDArray

from eqnet.coding.base import Flags
from eqnet.coding.ldpc.graph import Graph
from eqnet.kernels.jit import inline, kernel
from eqnet.kernels.simd import (
    LANES,
    Vec,
    count,
    load,
    rows,
    splat,
    store,
    vabs,
    vcopysign,
    vexp,
    vlog,
    vmin,
    where,
)
from eqnet.support.arrays import Bits, Real

_CHANNEL_LIMIT = np.float32(24)
_CERTAIN = 40.0  # the product of two such odds is still a normal float32


@inline
def _combine(u: Vec, v: Vec) -> Vec:
    return (u + v) / (1.0 + u * v)


@inline
def _flood(graph: Graph, posterior: Real, sums: Real, messages: Real, scratch: Real) -> bool:
    """Add every check's new messages to `sums`, and say whether `posterior` met all checks.

    A row of `posterior` holds its block column twice, and the halves of a row of `sums` add.
    """
    z, pitch, span = graph.z, posterior.shape[1], messages.shape[1]
    lanes = load(np.arange(LANES).astype(np.float32), 0)
    failed = 0
    for layer in range(len(graph.own_column)):
        first, last = np.int64(graph.starts[layer]), np.int64(graph.starts[layer + 1])
        for lane in range(0, z, LANES):
            inside = lanes < z - lane
            before, signs, parity = splat(0), splat(1), splat(1)
            for edge in range(first, last):
                total = load(posterior, graph.column[edge] * pitch + graph.shift[edge] + lane)
                if edge == graph.open_edge:
                    total = where(lanes + lane > 0, total, _CERTAIN)
                value = total - load(messages, edge * span + lane)
                odds, sign = vexp(-vmin(vabs(value), _CERTAIN)), vcopysign(1, value)
                slot = 3 * LANES * (edge - first)
                store(scratch, slot, odds)
                store(scratch, slot + LANES, sign)
                store(scratch, slot + 2 * LANES, before)
                before, signs = _combine(before, odds), signs * sign
                parity = where(total < 0, -parity, parity)
            failed += count(inside & (parity < 0))

            after = splat(0)
            for edge in range(last - 1, first - 1, -1):
                slot = 3 * LANES * (edge - first)
                size = -vlog(_combine(load(scratch, slot + 2 * LANES), after))
                message = (
                    where(inside & (size > 1e-6), size, 0) * load(scratch, slot + LANES) * signs
                )
                if edge == graph.open_edge:
                    message = where(lanes + lane > 0, message, 0)
                after = _combine(after, load(scratch, slot))
                store(messages, edge * span + lane, message)
                place = graph.column[edge] * pitch + graph.shift[edge] + lane
                store(sums, place, load(sums, place) + message)
    return failed == 0


@kernel
def decode_sum_product(
    graph: Graph,
    llr: Real,
    iterations: int,
    soft: bool,
    bits: Bits,
    solved: Flags,
    unknown: NDArray[np.int64],
) -> None:
    """The kernel of `Decoder`, which says what the arguments are."""
    z = graph.z
    posterior = np.zeros((graph.columns, 2 * z + LANES), np.float32)
    sums, scratch = np.zeros_like(posterior), rows(3 * graph.widest)
    messages = np.zeros((len(graph.column), -(-z // LANES) * LANES), np.float32)
    for word in range(len(llr)):
        messages.fill(0)
        sums.fill(0)
        for _ in range(iterations + 1):
            for column in range(graph.columns):
                channel, heard = llr[word, column * z :], sums[column]
                once, again, wrapped = posterior[column], posterior[column, z:], heard[z:]
                for i in range(z):
                    prior = min(max(channel[i], -_CHANNEL_LIMIT), _CHANNEL_LIMIT)
                    once[i] = again[i] = heard[i] + wrapped[i] - prior
            sums.fill(0)
            solved[word] = _flood(graph, posterior, sums, messages, scratch)
            if solved[word] and _decide(posterior, z, bits[word]) == 0:
                break
        unknown[word] = _decide(posterior, z, bits[word])
        for i in range(llr.shape[1] if soft and not solved[word] else 0):
            heard_before = min(max(llr[word, i], -_CHANNEL_LIMIT), _CHANNEL_LIMIT)
            llr[word, i] -= posterior[i // z, i % z] + heard_before


@inline
def _decide(posterior: Real, z: int, bits: Bits) -> int:
    unknown = 0
    for i in range(len(bits)):
        value = posterior[i // z, i % z]
        bits[i] = value < 0
        unknown += value == 0
    return unknown
