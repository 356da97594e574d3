"""What every block shares, hierarchical or not: staying alive, and failing without a hang."""

import inspect
import logging
import threading
import weakref
from typing import Any

from gnuradio import gr
from gnuradio.eqnet.runtime.qt_exit import keep_plots_at_exit

log = logging.getLogger("gnuradio.eqnet")

# After a failure, what is already in the buffers gets this long to reach the sinks.
GRACE_SECONDS = 0.5

_immortal: set["FlowgraphPart"] = set()


class BlockError(RuntimeError):
    """A block failed while its flowgraph ran. `__cause__` is what it raised."""


class FlowgraphPart:
    """A part of a flowgraph."""

    error: Exception | None = None
    """What ended this block, or a block inside it, while the flowgraph ran."""

    _parent: weakref.ref | None = None

    def raise_if_failed(self) -> None:
        """Raise a `BlockError` if this block failed. Call it after the flowgraph's `wait`."""
        if self.error is not None:
            raise BlockError(f"{type(self).__name__}: {self.error}") from self.error

    def to_basic_block(self) -> Any:
        # GNU Radio holds no reference to a block's Python half, and crashes once that is
        # collected. It calls this on every connection, so tie the block to the connecting graph.
        graph = _connecting_graph()
        if graph is not self and self._parent is None:
            if isinstance(graph, gr.top_block | FlowgraphPart):
                self._parent = weakref.ref(graph)
            else:  # someone else's hierarchical block, which may be collected itself
                _immortal.add(self)
        if graph is not None and graph is not self:
            if not parts_of(graph):
                keep_plots_at_exit(graph)
            vars(graph).setdefault("_eqnet_parts", set()).add(self)
        return self._native().to_basic_block()

    def _native(self) -> Any:
        raise NotImplementedError

    def _report(self, error: Exception) -> None:
        """Record the error here and in the enclosing blocks, and stop the flowgraph."""
        self.error = self.error or error
        parent = self._parent() if self._parent else None
        if isinstance(parent, FlowgraphPart):
            parent._report(error)
            return
        log.error(
            "%s failed: %s",
            type(self).__name__,
            error,
            exc_info=None if isinstance(error, ValueError | OSError) else error,
        )
        if parent is not None:
            # The end of a stream does not reach blocks that are joined by messages alone.
            timer = threading.Timer(GRACE_SECONDS, lambda: self.error and parent.stop())
            timer.daemon = True
            timer.start()

    def _clear_error(self) -> None:
        self.error = None
        parent = self._parent() if self._parent else None
        if isinstance(parent, FlowgraphPart) and not any(each.error for each in parts_of(parent)):
            parent._clear_error()


def raise_if_failed(graph: gr.top_block) -> None:
    """Raise a `BlockError` if any of this module's blocks failed. Call it after `graph.wait()`."""
    for part in parts_of(graph):
        part.raise_if_failed()


def parts_of(graph: Any) -> set[FlowgraphPart]:
    """This module's blocks that are connected directly in a flowgraph or hierarchical block."""
    return vars(graph).get("_eqnet_parts", set())


def _connecting_graph() -> Any:
    frame = inspect.currentframe()
    while frame := frame and frame.f_back:
        if frame.f_globals.get("__name__") == gr.hier_block2.__module__ and (
            graph := frame.f_locals.get("self")
        ):
            return graph
    return None
