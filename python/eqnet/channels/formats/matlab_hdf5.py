"""Numeric arrays, cells and structs from MATLAB files of version 7.3, which are HDF5."""

from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from eqnet.channels.formats.nested import Budget, Cells, Value
from eqnet.support.install_checks import import_extra

_NOT_NUMBERS = (b"char", b"logical", b"string", b"function_handle")


class HdfMatFile:
    """Has the interface of `MatFile`."""

    def __init__(self, file: IO[bytes], max_arrays: int) -> None:
        self._h5py = import_extra("h5py", "MATLAB's version 7.3")
        self._root = self._h5py.File(file, "r")
        if len(self._root) > max_arrays:
            raise ValueError(f"it holds more than {max_arrays} arrays")
        nodes = self._members(self._root)
        self.shapes: dict[str, tuple[int, ...]] = {
            name: node.shape[::-1] for name, node in nodes.items() if self._is_numeric(node)
        }
        self.containers = [name for name in nodes if name not in self.shapes]

    def read(self, name: str) -> NDArray:
        return _numbers(self._root[name])

    def unpack(self, name: str, budget: Budget) -> Value:
        return self._value(self._root[name], budget, 0)

    def _value(self, node: Any, budget: Budget, depth: int) -> Value:
        is_struct = isinstance(node, self._h5py.Group)
        budget.spend(() if is_struct else node.shape, depth)
        if is_struct:
            if "MATLAB_sparse" in node.attrs:
                return None
            members = self._members(node).items()
            return {name: self._value(inner, budget, depth + 1) for name, inner in members}
        if self._is_numeric(node):
            return _numbers(node)
        if self._h5py.check_ref_dtype(node.dtype) is not self._h5py.Reference:
            return None
        # A cell array, or one field of an array of structs.
        items = [self._value(self._root[link], budget, depth + 1) for link in node[()].ravel()]
        return Cells(node.shape[::-1], items)

    def _members(self, group: Any) -> dict[str, Any]:
        """MATLAB's own groups start with #. It makes no links, which could lead to other files."""
        names = [name for name in group if not name.startswith("#")]
        own = (
            name for name in names if isinstance(group.get(name, getlink=True), self._h5py.HardLink)
        )
        return {name: group[name] for name in own}

    def _is_numeric(self, node: Any) -> bool:
        if not isinstance(node, self._h5py.Dataset):
            return False
        if node.external or node.is_virtual:
            raise ValueError("it keeps its data in other files")
        if node.attrs.get("MATLAB_class") in _NOT_NUMBERS or "MATLAB_empty" in node.attrs:
            return False
        return node.dtype.kind in "iufc" or node.dtype.names == ("real", "imag")


def _numbers(dataset: Any) -> NDArray:
    values = np.asarray(dataset[()]).T  # MATLAB goes column by column, and HDF5 row by row
    return values["real"] + 1j * values["imag"] if values.dtype.names else values
