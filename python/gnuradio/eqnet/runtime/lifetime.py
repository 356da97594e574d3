"""What every block shares, hierarchical or not: staying alive, and failing without a hang."""

import inspect
import logging
import threading
import weakref
from typing import Any

from gnuradio import gr
from gnuradio.eqnet.runtime.chains import disagreements
from gnuradio.eqnet.runtime.exit_status import fail_at_exit
from gnuradio.eqnet.runtime.qt_exit import keep_plots_at_exit
from gnuradio.eqnet.runtime.wiring import Wiring, starting_graph

log = logging.getLogger("gnuradio.eqnet")

# After a failure, what is already in the buffers gets this long to reach the sinks.
GRACE_SECONDS = 0.5

_immortal: set["FlowgraphPart"] = set()
_starting = threading.Lock()  # every block starts on a thread of its own


class BlockError(RuntimeError):
    """A block failed while its flowgraph ran. `__cause__` is what it raised."""


class FlowgraphPart:
    """A part of a flowgraph."""

    error: Exception | None = None
    """What ended this block, or a block inside it, while the flowgraph ran."""

    _parent: weakref.ref | None = None

    @property
    def title(self) -> str:
        """The name that the user knows: that of the outermost of our blocks around this one."""
        return type(self._outermost()).__name__

    def raise_if_failed(self) -> None:
        """Raise a `BlockError` if this block failed. Call it after the flowgraph's `wait`."""
        if self.error is not None:
            raise BlockError(f"{type(self).__name__}: {self.error}") from self.error

    def to_basic_block(self) -> Any:
        # GNU Radio holds no reference to a block's Python half, and crashes once that is
        # collected. It calls this on every connection, so tie the block to the connecting graph.
        graph = _connecting_graph()
        if graph is not self and not isinstance(self._enclosing(), FlowgraphPart):
            if isinstance(graph, gr.top_block | FlowgraphPart):
                self._parent = weakref.ref(graph)
            else:  # someone else's hierarchical block, which may be collected itself
                _immortal.add(self)
        if graph is not None and graph is not self:
            if not parts_of(graph):
                keep_plots_at_exit(graph)
            _adopt(graph, self)
        return self._native().to_basic_block()

    def _native(self) -> Any:
        raise NotImplementedError

    def _enclosing(self) -> Any:
        return self._parent() if self._parent else None

    def _outermost(self) -> "FlowgraphPart":
        parent = self._enclosing()
        return parent._outermost() if isinstance(parent, FlowgraphPart) else self

    def _join_graph(self, alias: str) -> Wiring | None:
        """For a block that is starting: find its flowgraph, and check the chains in it once."""
        with _starting:
            part = self._outermost()
            graph = part._enclosing() or starting_graph(alias)
            if graph is None:
                return None
            part._parent = weakref.ref(graph)  # news to one in someone else's hierarchical block
            _adopt(graph, part)
            known = vars(graph).get("_eqnet_wiring")
            if known is None or known.edges != graph.edge_list():
                graph._eqnet_wiring = Wiring(graph.edge_list())
                said = disagreements(known) if known else set()
                for sentence in sorted(disagreements(graph._eqnet_wiring) - said):
                    log.error("%s", sentence)
            return graph._eqnet_wiring

    def _report(self, error: Exception) -> None:
        """Record the error here and in the enclosing blocks, and stop the flowgraph."""
        self.error = self.error or error
        parent = self._enclosing()
        if isinstance(parent, FlowgraphPart):
            parent._report(error)
            return
        log.error(
            "%s failed: %s",
            type(self).__name__,
            error,
            exc_info=None if isinstance(error, ValueError | OSError) else error,
        )
        fail_at_exit()
        if parent is not None:
            # The end of a stream does not reach blocks that are joined by messages alone.
            timer = threading.Timer(GRACE_SECONDS, lambda: self.error and parent.stop())
            timer.daemon = True
            timer.start()

    def _clear_error(self) -> None:
        self.error = None
        parent = self._enclosing()
        if isinstance(parent, FlowgraphPart) and not any(each.error for each in parts_of(parent)):
            parent._clear_error()


def raise_if_failed(graph: gr.top_block) -> None:
    """Raise a `BlockError` if any of this module's blocks failed. Call it after `graph.wait()`."""
    for part in parts_of(graph):
        part.raise_if_failed()


def parts_of(graph: Any) -> set[FlowgraphPart]:
    """This module's outermost blocks in a flowgraph or hierarchical block."""
    return vars(graph).get("_eqnet_parts", set())


def _adopt(graph: Any, part: FlowgraphPart) -> None:
    vars(graph).setdefault("_eqnet_parts", set()).add(part)


def _connecting_graph() -> Any:
    frame = inspect.currentframe()
    while frame := frame and frame.f_back:
        if frame.f_globals.get("__name__") == gr.hier_block2.__module__ and (
            graph := frame.f_locals.get("self")
        ):
            return graph
    return None
