"""The EQ-Net estimator: for each bit, a small network weighs a short list against EP.

EP is right about the doubtful bits, which matter at a low code rate. A list is right about the
best vector, which matters at a high rate and on correlated antennas. The network also says how far
from the exact LLR it expects to be, and the uses that it doubts go round again with a longer list.
"""

from typing import Annotated

import numpy as np
from pydantic import Field, model_validator

from eqnet.constellations import Constellation
from eqnet.detection.base import Kernel, handing_over, in_chunks
from eqnet.detection.classical import MAX_ROUNDS, exact, later_passes, qam_levels
from eqnet.detection.evidence import (
    FEATURES,
    WITNESSES,
    Evidence,
    collect,
    describe,
    make_evidence,
    witnesses,
)
from eqnet.detection.gram import load_problem, make_problem
from eqnet.detection.pam import axis_bits, llr_row
from eqnet.detection.paths import MAX_LIST, Plan, make_plan
from eqnet.detection.tile import USABLE, store_tile
from eqnet.kernels.jit import kernel, stage
from eqnet.kernels.simd import LANES, Vec, get, put, rows, splat, vexp, vmin
from eqnet.models.dense import Dense, forward, load_network, make_workspace, pack
from eqnet.models.store import Model
from eqnet.support.arrays import MAX_STREAMS, Real
from eqnet.support.documents import Document, validate

KIND = "estimator"
SHARED_MODEL = "eqnet-list"
# It was trained on up to 4, and is measured on up to this many.
MOST_STREAMS = 8
NETWORK_FILE = "estimator.onnx"
# A weight for each witness, and the logarithm of the doubt.
OUTPUTS = WITNESSES + 1
# A missed path spoils only a few bits, so a wider use is judged by its sum, and not by its mean.
_USUAL_BITS = 16


class Effort(Document):
    """lists: their paths for each stream, in the order tried. rounds: of EP.

    doubts: for each list but the last, the divergence from the exact LLRs, in nats a bit, that the
    network must expect of a use before the next list is tried.
    """

    lists: list[Annotated[int, Field(ge=1, le=MAX_LIST // MAX_STREAMS)]] = Field(
        min_length=1, max_length=8
    )
    doubts: list[Annotated[float, Field(ge=0, le=100)]]
    rounds: int = Field(ge=1, le=MAX_ROUNDS)

    @model_validator(mode="after")
    def _a_doubt_between_lists(self) -> "Effort":
        if len(self.doubts) != len(self.lists) - 1:
            raise ValueError(f"doubts must have {len(self.lists) - 1} values, one fewer than lists")
        return self


def list_estimator(model: Model, streams: int, constellation: Constellation) -> Kernel:
    levels = qam_levels("eqnet", constellation)
    effort = validate(model.manifest.details, Effort, f"model {model.folder}")
    layers = load_network(model, NETWORK_FILE, FEATURES, OUTPUTS).layers
    if not layers:
        raise ValueError(f"model {model.folder}: {NETWORK_FILE} is not a chain of dense layers")
    if streams == 1:  # nothing interferes, and the exact LLRs cost less than any network
        return exact(streams, constellation)
    share = min(1, _USUAL_BITS / (streams * constellation.bits_per_symbol))
    network, limits = pack(layers), [*(share * doubt for doubt in effort.doubts), np.inf]
    plans = [make_plan(streams, len(levels), streams * paths) for paths in effort.lists]

    def detect(y: Real, h: Real, noise_var: Real, out: Real, turn: int = 0) -> int:
        doubt = np.empty(len(y) + LANES, np.float32)
        erased = _estimate(y, h, noise_var, levels, plans[turn], effort.rounds, network, doubt, out)
        if len(uses := np.flatnonzero(doubt[: len(y)] > limits[turn])):
            llrs = np.empty((len(uses), out.shape[1]), np.float32)
            variance = noise_var if len(noise_var) == 1 else noise_var.take(uses)
            detect(y.take(uses, 0), h.take(uses, 0), variance, llrs, turn + 1)
            out[uses] = llrs
        return erased

    return handing_over(in_chunks(detect), later_passes(streams, constellation))


@kernel
def _estimate(
    y: Real,
    h: Real,
    noise_var: Real,
    levels: Real,
    plan: Plan,
    rounds: int,
    network: Dense,
    doubt: Real,
    out: Real,
) -> int:
    """doubt: (uses + lanes,), the divergence that the network expects, in nats a bit."""
    problem = make_problem(y, h)
    evidence, workspace = make_evidence(problem, plan, levels), make_workspace(network)
    llrs, erased = rows(out.shape[1]), 0
    for first in range(0, len(y), LANES):
        load_problem(problem, y, h, noise_var, first)
        collect(evidence, problem, plan, levels, rounds)
        total = _weigh(evidence, network, problem.axes, axis_bits(levels), workspace, llrs)
        put(doubt, first // LANES, total * get(problem.tile.state, USABLE) / out.shape[1])
        erased += store_tile(problem.tile, llrs, out, first)
    return erased


@stage
def _weigh(
    evidence: Evidence, network: Dense, axes: int, bits: int, workspace: Real, llrs: Real
) -> Vec:
    """Write a tile's LLRs, and return the sum of their doubts."""
    doubt = splat(0.0)
    for axis in range(axes):
        for bit in range(bits):
            describe(evidence, axis, bit, bits, workspace)
            at, row = forward(network, workspace), llr_row(axis, bit, bits)
            listed, propagated, alone, support = witnesses(evidence, row)
            support += get(workspace, at) * listed + get(workspace, at + 1) * propagated
            support += get(workspace, at + 2) * alone
            put(llrs, row, support * get(evidence.votes.sign, row))
            doubt += vexp(vmin(get(workspace, at + WITNESSES), 3.0))
    return doubt
