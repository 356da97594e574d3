"""Turns MATLAB's cells and structs into plain arrays, each with a name such as `trace.csi`."""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

MAX_ENTRIES = 2**27
MAX_DEPTH = 8
MAX_PARTS = 2_000_000


class Cells(NamedTuple):
    """A cell array, or an array of structs. The items are in MATLAB's order, column by column."""

    shape: tuple[int, ...]
    items: list["Value"]


Value = np.ndarray | Cells | dict[str, "Value"] | None
"""A dict is a struct, and None is anything that holds no numbers."""


class Stack(NamedTuple):
    array: NDArray
    left_out: int = 0
    """Cells that were empty, or of another shape than most."""


class Budget:
    """Refuses a variable that unpacks to more than a channel can be, before it is unpacked."""

    def __init__(self) -> None:
        self._parts = self._entries = 0

    def spend(self, shape: tuple[int, ...], depth: int) -> None:
        self._parts, self._entries = self._parts + 1, self._entries + math.prod(shape)
        if min(shape, default=0) < 0:
            raise ValueError("the file is damaged")
        if depth > MAX_DEPTH:
            raise ValueError(f"its cells and structs are nested more than {MAX_DEPTH} deep")
        if self._parts > MAX_PARTS or self._entries > MAX_ENTRIES:
            raise ValueError(
                f"its cells and structs hold more than {MAX_PARTS:,} arrays or {MAX_ENTRIES:,} "
                "entries"
            )


def flatten(name: str, value: Value) -> dict[str, Stack]:
    """Every array in a variable. The axes of a cell array come before those of its contents."""
    if isinstance(value, dict):
        fields = (flatten(f"{name}.{field}", inner) for field, inner in value.items())
        return {path: stack for found in fields for path, stack in found.items()}
    if isinstance(value, Cells):
        by_path: dict[str, list[Stack]] = {}
        for item in value.items:
            for path, stack in flatten(name, item).items():
                by_path.setdefault(path, []).append(stack)
        return {path: _stack(stacks, value.shape) for path, stacks in by_path.items()}
    return {name: Stack(value)} if value is not None and value.size else {}


def _stack(stacks: list[Stack], shape: tuple[int, ...]) -> Stack:
    ((usual, _),) = Counter(stack.array.shape for stack in stacks).most_common(1)
    alike = [stack for stack in stacks if stack.array.shape == usual]
    array, missing = np.stack([stack.array for stack in alike]), math.prod(shape) - len(alike)
    axes = tuple(size for size in shape if size > 1)
    if missing and len(axes) > 1:  # the axes mean something, so no cell can be left out
        return Stack(array[:0], missing)
    if not missing:
        array = array[np.arange(len(array)).reshape(axes, order="F")]
    return Stack(array, missing + sum(stack.left_out for stack in alike))
