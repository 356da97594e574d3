"""The base of every block: failures, messages, buffer sizes, queued output and a stream's end."""

import time
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pmt
from gnuradio import gr
from gnuradio.eqnet.runtime.lifetime import FlowgraphPart
from gnuradio.eqnet.runtime.outbox import Outbox, Tags, Unread
from gnuradio.eqnet.runtime.wiring import Wiring, register
from numpy.typing import DTypeLike

from eqnet.support.names import choose

TUNINGS = ("throughput", "latency")
CALL_BYTES = 2 << 20
"""With the tuning "throughput", a call carries up to about this much on its widest port."""
# A block that waits for more than input polls, ever less often.
POLL_SECONDS = 0.001
_LONGEST_NAP = {"throughput": 0.016, "latency": 0.004}

_DONE = int(gr.WORK_DONE)
_PRODUCED = int(gr.WORK_CALLED_PRODUCE)


def vector(length: int, dtype: DTypeLike = np.complex64) -> np.dtype:
    """The type of a vector port. Its arrays are (items, length), for a length of 1 too."""
    return np.dtype((dtype, (length,)))


class Block(FlowgraphPart, gr.basic_block):
    """A block of any rate. A subclass overrides `step`, or only listens to messages.

    inputs, outputs: a type for each port. The last `optional_inputs` and `optional_outputs` may
    stay unconnected. No tag passes by itself.

    `lock` and `unlock`, like `stop` and `start`, empty every buffer and count items from 0 again.
    So a block that is `resumed` finds a gap in each input, and its queued output is dropped too.
    """

    link_fields: Mapping[str, Any] = {}
    """What this block assumes of the link, from `links.link_fields`. Its chain must agree."""
    starts_link = ends_link = False
    """Whether the blocks before this one, or those after it, may belong to another link."""
    lossless = False
    """Between two such blocks a restart loses nothing, if the first has only one output."""
    resumed = False
    """Whether the last run was stopped midway, so that this one carries on with its stream."""
    wiring: Wiring | None = None
    """Who reads whom in the running flowgraph, if that is known."""

    def __init__(
        self,
        inputs: Sequence[DTypeLike] = (),
        outputs: Sequence[DTypeLike] = (),
        *,
        optional_inputs: int = 0,
        optional_outputs: int = 0,
        tuning: str = "throughput",
    ) -> None:
        self.tuning = choose(tuning, TUNINGS, "tuning")
        self.input_types = [np.dtype(kind) for kind in inputs]
        self.output_types = [np.dtype(kind) for kind in outputs]
        gr.basic_block.__init__(
            self,
            type(self).__name__.lstrip("_"),
            gr.py_io_signature(len(inputs) - optional_inputs, len(inputs), inputs),
            gr.py_io_signature(len(outputs) - optional_outputs, len(outputs), outputs),
        )
        self.set_tag_propagation_policy(gr.TPP_DONT)
        self.listens: list[str] = []
        self.publishes: list[str] = []
        self.end_probe: Any = None
        self._outboxes = [Outbox() for _ in outputs]
        self._unread = Unread()
        self._resends = self.lossless and len(outputs) == 1
        self._lossless_reader: Block | None = None
        self._stopped_at = (0, 0)  # the items read from input 0, and written to output 0
        self._rate = (1, 1)
        self._nap = POLL_SECONDS
        self._end_seen = self._flushed = self._finished = self._capped = False
        self.reserve(self.call_items(inputs), self.call_items(outputs))
        register(self)

    # What a subclass overrides.

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> int | None:
        """Take input with `consume`, and `emit` results, or write `outputs` and return the count.

        It is called only when all that was emitted has left. The arrays are the scheduler's own,
        so copy what must outlast the call.
        """
        raise NotImplementedError

    def needs(self, ninputs: int) -> list[int]:
        """The fewest items on each input for which `step` is worth a call."""
        return [1] * ninputs

    def busy(self) -> bool:
        """True while the block has work left that needs no input. `step` is then polled."""
        return False

    def flush(self) -> None:
        """Called once when the input has ended, in a `busy` block that is in an `EndWatcher`."""

    def opened(self) -> None:
        """Called each time that the flowgraph starts or is unlocked."""

    def closed(self, ended: bool) -> None:
        """Called when the flowgraph stops. `ended` tells a stream's end from `stop` or `lock`."""

    # What a subclass calls.

    def call_items(self, ports: Sequence[DTypeLike]) -> int:
        """How many items of the widest of these types make a call of the tuned size."""
        widest = max((np.dtype(kind).itemsize for kind in ports), default=1)
        return max(1, CALL_BYTES // widest) if self.tuning == "throughput" else 1

    def reserve(self, input_items: int, output_items: int | Sequence[int]) -> None:
        """Size the buffers on both sides for calls of this many items. For the constructor."""
        # GNU Radio enlarges the upstream block's buffer for a block that decimates, so claim to
        # decimate until the buffers exist.
        self._reserved = max(1, input_items)
        self.set_relative_rate(1, self._reserved)
        for port, items in enumerate(np.broadcast_to(output_items, len(self.output_types))):
            self.set_min_output_buffer(port, 2 * max(int(items), 1) + self._default_items(port))

    def emit(self, *arrays: np.ndarray, tags: Tags | None = None) -> None:
        """Queue an array for each output, with PMT values as tags on the first item of output 0."""
        for key, value in (tags or {}).items():
            self.add_item_tag(0, self.emitted(), pmt.intern(key), value)
        for port, array in enumerate(arrays[: self.detail().noutputs()]):
            items = np.reshape(array, (-1, *self.output_types[port].shape))
            if self._resends and (len(items) or tags):
                self._unread.add(self.emitted(), items, tags or {})
            self._outboxes[port].add(items)

    def emitted(self) -> int:
        """The offset of the next item that `emit` will put on output 0."""
        return self.nitems_written(0) + len(self._outboxes[0])

    def finish(self) -> None:
        """End this block's streams once all that was emitted has left."""
        self._finished = True

    def listen(self, port: str, handler: Callable[[Any], None]) -> None:
        """Add a message input. The handler may be any callable, and gets the PMT."""

        def guarded(message: Any) -> None:
            if self.error is None:
                self._guard(handler, message)

        guarded.__name__ = f"_on_{port}"  # GNU Radio finds a handler by its name
        setattr(self, guarded.__name__, guarded)
        self.message_port_register_in(pmt.intern(port))
        self.set_msg_handler(pmt.intern(port), guarded)
        self.listens.append(port)

    def listen_for_number(self, port: str, setter: Callable[[float], None]) -> None:
        """Add a message input that takes a number, or a pair of a name and a number."""

        def handler(message: Any) -> None:
            value = pmt.cdr(message) if pmt.is_pair(message) else message
            if not (pmt.is_real(value) or pmt.is_integer(value)):
                raise ValueError(f"a message to {port} must be a number, not {str(message)[:80]}")
            setter(pmt.to_double(value))

        self.listen(port, handler)

    def add_message_output(self, port: str) -> None:
        self.message_port_register_out(pmt.intern(port))
        self.publishes.append(port)

    def publish(self, port: str, message: Any) -> None:
        self.message_port_pub(pmt.intern(port), message)

    def fail(self, error: Exception) -> None:
        """Log the error, keep it for `raise_if_failed`, and end the flowgraph."""
        self._report(error)
        self._post(pmt.intern("system"), pmt.cons(pmt.intern("done"), pmt.from_long(1)))

    # What GNU Radio calls.

    def start(self) -> bool:
        self.set_relative_rate(*self._rate)
        self._end_seen = self._flushed = self._finished = False
        self._clear_error()
        self.wiring = self._guard(self._join_graph, self.alias())
        self._guard(self._resume, self.wiring)
        self._guard(self.opened)
        return True

    def stop(self) -> bool:
        detail = self.detail()
        self._stopped_at = (
            self.nitems_read(0) if detail.ninputs() else 0,
            self.nitems_written(0) if detail.noutputs() else 0,
        )
        self._guard(self.closed, detail.done())
        self.resumed = not detail.done()
        self.set_relative_rate(1, self._reserved)
        # GNU Radio has noted each buffer's size as its maximum, and would now ignore the minimum.
        for port in range(0 if self._capped else detail.noutputs()):
            self.gateway.set_max_output_buffer(port, -1)
        return True

    def set_max_output_buffer(self, *arguments: int) -> None:
        self._capped = True
        self.gateway.set_max_output_buffer(*arguments)

    def forecast(self, noutput_items: int, ninputs: int) -> list[int]:
        # Asking for nothing keeps the block running after its input has ended.
        if self.error or self._finished or self._owes_output() or self._guard(self.busy):
            return [0] * ninputs
        return self.needs(ninputs)

    def general_work(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> int:
        if self._resends and outputs:
            self._unread.forget(self._delivered())
        if not (any(self._outboxes) or self.error or self._finished):
            written = self._guard(self._advance, inputs, outputs)
            if written and self._resends:
                self._unread.add(self.emitted(), outputs[0][:written].copy(), {})
            if written:
                return written
        if any(self._outboxes):
            for port, space in enumerate(outputs):
                self.produce(port, self._outboxes[port].drain(space))
            return _PRODUCED
        if self._finished and not self.error and self._owes_output():
            time.sleep(_LONGEST_NAP[self.tuning])
            return 0
        return _DONE if self.error or self._finished else 0

    def _resume(self, wiring: Wiring | None) -> None:
        reader, unread = self._lossless_reader, self._unread
        self._outboxes, self._unread = [Outbox() for _ in self.output_types], Unread()
        if self.resumed:
            delivered = reader._stopped_at[0] if reader else self._stopped_at[1]
            for items, tags in unread.after(delivered):
                self.emit(items, tags=tags)
        self._lossless_reader = self._only_reader(wiring) if self._resends and wiring else None

    def _only_reader(self, wiring: Wiring) -> "Block | None":
        """The lossless block that alone reads this one. Any other would get some items twice."""
        names = [name for name in wiring.readers[self.alias()] if not name.startswith("null_sink")]
        reader = wiring.ours.get(names[0]) if len(names) == 1 else None
        return reader if reader and reader.lossless else None

    def _owes_output(self) -> bool:
        """Whether output is queued, or is unread and could not be sent again after the end."""
        if self._resends and self.detail().noutputs():
            return any(self._outboxes) or self._delivered() < self.emitted()
        return any(self._outboxes)

    def _delivered(self) -> int:
        reader = self._lossless_reader
        return int(reader.nitems_read(0) if reader else self.nitems_written(0))

    def _advance(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> int | None:
        if self.end_probe is not None and not self._flushed:
            # The end was seen before these inputs were measured, so no more can follow them.
            if self._end_seen and not len(inputs[0]):
                self._flushed = True
                self.flush()
            self._end_seen = self.end_probe.detail().done()
        position = self.nitems_read(0) if inputs else 0
        written = self.step(inputs, outputs)
        idle = not (written or any(self._outboxes) or self._finished)
        if idle and inputs and self.nitems_read(0) == position:
            time.sleep(self._nap)  # the scheduler would call again at once
            self._nap = min(2 * self._nap, _LONGEST_NAP[self.tuning])
        else:
            self._nap = POLL_SECONDS
        return written

    def _guard(self, function: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return function(*arguments)
        except Exception as error:  # left to GNU Radio, it would hang `wait`
            self.fail(error)
            return None

    def _default_items(self, port: int) -> int:
        return 32768 // self.output_types[port].itemsize

    def _native(self) -> Any:
        return self.gateway
