"""The vector quantizer: a learned codebook of whole symbols' LLRs.

It is the maximum mutual information vector quantizer of Danieli et al. (2010), which is Lloyd's
algorithm on the Kullback-Leibler divergence, made small by symmetry and fast by shortlists. A
symbol's code is the bits of its symmetry, the index of the nearest cell, and at larger sizes an
index for each axis into that cell's own codebook.
"""

from pathlib import Path

import numpy as np
from pydantic import Field

from eqnet.constellations import Constellation
from eqnet.kernels.jit import kernel
from eqnet.models.store import Model, find_model
from eqnet.quantization.base import Quantizer, whole_bits
from eqnet.quantization.levels import MIN_BITS_TO_MARK
from eqnet.quantization.nearest import (
    SYMMETRY_BITS,
    Indices,
    fold,
    listed,
    nearest,
    nearest_listed,
    scorer,
)
from eqnet.support.arrays import Bits, Real
from eqnet.support.documents import Document, validate

KIND = "vector"
CODEBOOKS = "codebooks.npz"
# Entries are stored as whole multiples of this LLR. The rounding costs under 1e-5 nats a bit.
STEP = 1 / 32
MIN_CELL_BITS = MIN_BITS_TO_MARK - SYMMETRY_BITS
MAX_CELL_BITS, MAX_AXIS_BITS = 12, 8
_MAX_SYMBOL_BITS = SYMMETRY_BITS + MAX_CELL_BITS + 2 * MAX_AXIS_BITS  # a code fits an int32
# A larger codebook is not searched in full. The nearest cell in the codebook of this many bits
# names a shortlist, which for 512 cells is a third of the work and loses under 1% more.
COARSE_BITS = 6


class Details(Document):
    """The most bits that choose a cell, and that then refine each axis."""

    cell_bits: int = Field(ge=MIN_CELL_BITS, le=MAX_CELL_BITS)
    axis_bits: int = Field(ge=0, le=MAX_AXIS_BITS)

    @property
    def code_bits(self) -> int:
        return SYMMETRY_BITS + self.cell_bits + 2 * self.axis_bits


def model_name(modulation: str) -> str:
    return f"{KIND}-{modulation}"


def shortlist_length(cell_bits: int) -> int:
    """Four times a coarse cell's share of the cells, as its neighbours' overlap it."""
    return max(32, 4 << cell_bits >> COARSE_BITS)


def default_model(constellation: Constellation) -> Path:
    if folder := find_model(model_name(constellation.name)):
        return folder
    raise ValueError(f'no vector quantizer for {constellation.name}; use method "auto"')


def symbol_bits(model: Model, bits_per_symbol: int) -> range:
    """The sizes that a model serves, in bits a symbol.

    Below the least, the symmetry takes most of the bits, and "max-mi" loses less. The range goes
    on to 4 bits an LLR, where "max-mi" has caught up, even if the codebooks leave bits unused.
    """
    most = max(_details(model).code_bits, min(4 * bits_per_symbol, _MAX_SYMBOL_BITS))
    return range(MIN_BITS_TO_MARK, most + 1)


def vector_quantizer(
    streams: int, constellation: Constellation, bits_per_llr: float, model: Model
) -> Quantizer:
    bits, details = constellation.bits_per_symbol, _details(model)
    sizes = symbol_bits(model, bits)
    total = whole_bits(bits_per_llr, bits, sizes[0], sizes[-1])
    link = f"{streams}x{constellation.name} {total} bits"
    identity = f"{KIND} {model.name} {model.manifest.fingerprint} {link}"
    codec = _VectorCodec(_codebooks(model, details, bits), details, total)
    return Quantizer(identity, (streams, bits), codec)


def _details(model: Model) -> Details:
    return validate(model.manifest.details, Details, f"model {model.folder}")


def _codebooks(model: Model, details: Details, bits: int) -> dict[str, np.ndarray]:
    """The kernels check no bounds, so every shape and index is checked here.

    In "cells" and "axes", the 2**w entries of a codebook of w bits start at index 2**w.
    "shortlists" has those of each codebook of more than COARSE_BITS bits, from the smallest on.
    """
    arrays, widths = model.arrays(CODEBOOKS), range(COARSE_BITS + 1, details.cell_bits + 1)
    shapes = {
        "cells": (2 << details.cell_bits, bits),
        "axes": (2, 1 << details.cell_bits, 2 << details.axis_bits, bits // 2),
        "shortlists": (len(widths), 1 << COARSE_BITS, shortlist_length(details.cell_bits)),
    }
    found = {name: each.shape for name, each in arrays.items() if each.dtype == np.int16}
    if found != shapes or any(
        (each >> width).any() for each, width in zip(arrays["shortlists"], widths, strict=True)
    ):
        raise ValueError(f"model {model.folder}: {CODEBOOKS} does not fit its manifest")
    return arrays


def _sized(table: np.ndarray, width: int) -> Real:
    return table[..., 1 << width : 2 << width, :] * np.float32(STEP)


class _VectorCodec:
    def __init__(self, arrays: dict[str, np.ndarray], details: Details, row_bits: int) -> None:
        self.row_llrs, self.row_bits = arrays["cells"].shape[1], row_bits
        width = min(row_bits - SYMMETRY_BITS, details.cell_bits)
        cells = _sized(arrays["cells"], width)
        self._coarse = scorer(_sized(arrays["cells"], min(width, COARSE_BITS)))
        self._shortlists = None
        if width > COARSE_BITS:
            labels = arrays["shortlists"][width - COARSE_BITS - 1]
            self._shortlists = listed(cells[labels], labels)
        rest = min(row_bits, details.code_bits) - SYMMETRY_BITS - width
        self._widths = width, (rest + 1) // 2, rest // 2
        if rest:
            self._axes = list(map(_sized, arrays["axes"], self._widths[1:]))
        else:
            self._axes = [half[:, None].copy() for half in np.hsplit(cells, 2)]
        self._axis_lists = [listed(each) for each in self._axes if each.shape[1] > 1]

    def pack(self, rows: Real, out: Bits) -> None:
        soft = np.empty_like(rows)
        codes, cells, found = np.empty((3, len(rows)), np.int32)
        fold(rows, soft, codes)
        nearest(soft, self._coarse, cells)
        if self._shortlists is not None:
            nearest_listed(soft, 0, cells.copy(), self._shortlists, cells)
        codes = codes << self._widths[0] | cells
        for axis, lists in enumerate(self._axis_lists):
            nearest_listed(soft, axis * self.row_llrs // 2, cells, lists, found)
            codes = codes << self._widths[1 + axis] | found
        _pack(codes, self.row_bits, out)

    def unpack(self, data: Bits, rows: Real) -> None:
        _restore(data, self.row_bits, self._widths, *self._axes, rows)


@kernel
def _pack(codes: Indices, width: int, out: Bits) -> None:
    pending, held, at = 0, 0, 0
    for code in codes:
        pending, held = pending << width | code, held + width
        while held >= 8:
            held -= 8
            out[at], at = pending >> held, at + 1
    if held:
        out[at] = pending << 8 - held


@kernel
def _restore(
    data: Bits, width: int, parts: tuple[int, int, int], first: Real, second: Real, out: Real
) -> None:
    """parts: the bits of the cell and of each axis. first, second: (cells, entries, bits / 2)."""
    cell_bits, first_bits, second_bits = parts
    pending, held, at = 0, 0, 0
    for row in range(len(out)):
        while held < width:
            pending, held, at = pending << 8 | data[at], held + 8, at + 1
        held -= width
        code = pending >> held
        other = code & (1 << second_bits) - 1
        one = code >> second_bits & (1 << first_bits) - 1
        cell = code >> second_bits + first_bits & len(first) - 1
        symmetry = code >> second_bits + first_bits + cell_bits
        swapped = symmetry & 1
        for bit in range(first.shape[2]):
            out[row, 2 * bit + swapped] = first[cell, one, bit]
            out[row, 2 * bit + 1 - swapped] = second[cell, other, bit]
        out[row, 0] *= 1 - (symmetry >> 1 & 2)
        out[row, 1] *= 1 - (symmetry & 2)
