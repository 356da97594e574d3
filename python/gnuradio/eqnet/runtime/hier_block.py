"""The bases of hierarchical blocks."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from gnuradio import blocks, gr
from gnuradio.eqnet.runtime.block import Block
from gnuradio.eqnet.runtime.lifetime import FlowgraphPart
from numpy.typing import DTypeLike


class HierBlock(FlowgraphPart, gr.hier_block2):
    """A block made of blocks. It keeps them alive, and their failure is its own."""

    def __init__(self, inputs: Sequence[DTypeLike] = (), outputs: Sequence[DTypeLike] = ()) -> None:
        gr.hier_block2.__init__(self, type(self).__name__, _signature(inputs), _signature(outputs))

    def _native(self) -> Any:
        return self._impl


class EndWatcher(HierBlock):
    """Has the ports and attributes of one block, and tells it when its first input has ended.

    A Python block cannot see that by itself. A sink on the same stream finishes at that moment.
    """

    def __init__(self, core: Block) -> None:
        super().__init__(core.input_types, core.output_types)
        self._core = core
        if core.input_types:
            core.end_probe = blocks.null_sink(core.input_types[0].itemsize)
            self.connect(self, core.end_probe)
        for port in range(len(core.input_types)):
            self.connect((self, port), (core, port))
        for port in range(len(core.output_types)):
            self.connect((core, port), (self, port))
        for name in core.listens:
            self.message_port_register_hier_in(name)
            self.msg_connect(self, name, core, name)
        for name in core.publishes:
            self.message_port_register_hier_out(name)
            self.msg_connect(core, name, self, name)

    def __getattr__(self, name: str) -> Any:
        try:
            return super().__getattr__(name)
        except AttributeError:
            if "_core" not in vars(self):
                raise
            return getattr(self._core, name)


def _signature(ports: Sequence[DTypeLike]) -> Any:
    sizes = [np.dtype(kind).itemsize for kind in ports]
    return gr.io_signature.makev(len(sizes), len(sizes), sizes or [0])
