"""Flowgraphs around the radio blocks. As a script it runs those named on standard input."""

import json
import os
import sys
import threading
import time

import numpy as np
import pmt
from gnuradio import blocks, eqnet, gr


def frames(lengths):
    """The value of frame n is (n + 1) / 64, which even eight bits keep apart."""
    return np.repeat(np.arange(1, len(lengths) + 1) / 64, lengths).astype(np.complex64)


class Player(gr.sync_block):
    """Plays `frames` on every output, and waits for `go` before the sample `hold`."""

    def __init__(self, antennas, lengths, tagged=True, hold=None):
        super().__init__("player", [], [np.complex64] * antennas)
        self.samples, self.place = frames(lengths), 0
        self.starts = dict(zip(np.cumsum([0, *lengths]), lengths, strict=False)) if tagged else {}
        self.hold, self.go, self.slow = hold, threading.Event(), 0

    def start(self):
        time.sleep(self.slow)
        return True

    def work(self, inputs, outputs):
        if self.place == self.hold and not self.go.wait(0.01):
            return 0
        end = self.hold if self.hold and self.place < self.hold else len(self.samples)
        piece = self.samples[self.place : end][: len(outputs[0])]
        for start, length in self.starts.items():
            if 0 <= start - self.place < len(piece):
                offset = self.nitems_written(0) + int(start) - self.place
                self.add_item_tag(0, offset, pmt.intern("packet_len"), pmt.from_long(length))
        for port in outputs:
            port[: len(piece)] = piece
        self.place += len(piece)
        return len(piece) or -1


class Listener(gr.sync_block):
    """Counts samples and notes gaps, but takes nothing until `go`."""

    def __init__(self):
        super().__init__("listener", [np.complex64], [])
        self.go, self.samples, self.gaps, self.backlog = threading.Event(), 0, [], 0

    def work(self, inputs, outputs):
        if not self.go.wait(0.01):
            return 0
        for tag in self.get_tags_in_window(0, 0, len(inputs[0])):
            if str(tag.key) == "rx_gap":
                self.gaps.append(tag.offset)
            else:
                self.backlog = max(self.backlog, pmt.to_double(tag.value))
        self.samples += len(inputs[0])
        return len(inputs[0])


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def open_radio(radio, block, later=None, **settings):
    """The error of making the block, or else of a `later` call such as ["set_gain", 3]."""
    try:
        made = getattr(eqnet, block)(radio, **{"antennas": 1, "frequency": 915e6} | settings)
    except ValueError as error:
        return {"error": str(error)}
    try:
        if later:
            getattr(made, later[0])(later[1])
    except ValueError as error:
        made._device.verify()
        return {"error": str(error), "frequency": made._device.settings.frequency}
    return {"error": None}


def send(radio, antennas, rate, lengths, tagged=True, hold=None, then="go", slow=0, **settings):
    """Play frames. At the sample `hold`, wait for the sink, `then` do as that says."""
    graph, player = gr.top_block(), Player(antennas, lengths, tagged, hold)
    player.slow = slow
    sink = eqnet.radio_sink(radio, antennas, rate, 915e6, **settings)
    for antenna in range(antennas):
        graph.connect((player, antenna), (sink, antenna))
    graph.start()
    if hold:
        until(lambda: sink.samples == hold)
        if then == "stop":
            graph.stop()
        elif then == "wait":
            time.sleep(sink.delay + 0.5)
        else:
            until(lambda: sink.drained)
        if then == "freeze":
            _freeze(1)
            until(lambda: sink.faults["underrun"])
        if then == "lock":
            graph.lock()
            graph.unlock()
        if then == "restart":
            graph.stop()
            graph.wait()
            graph.start()
        player.go.set()
    graph.wait()
    return {"faults": sink.faults, "problem": sink.problem, "error": sink.error and str(sink.error)}


def send_to_stuck_driver(radio):
    from gnuradio.eqnet.radios import feeder

    patience, feeder._STALL_SECONDS = feeder._STALL_SECONDS, 0.5
    try:
        return send(radio, 1, 1e5, [1000])
    finally:
        feeder._STALL_SECONDS = patience


def receive(radio, antennas, rate, event, queue_bytes=1 << 30):
    """Listen through an `event`: busy, overflow, lock or restart."""
    graph, listener = gr.top_block(), Listener()
    source = eqnet.radio_source(radio, antennas, rate, 915e6, queue_bytes=queue_bytes)
    graph.connect(source, listener)
    for antenna in range(1, antennas):
        graph.connect((source, antenna), blocks.null_sink(gr.sizeof_gr_complex))
    graph.start()
    waited = 0
    if event == "busy":
        until(lambda: source.dropped or source.waiting > 1)
        waited = source.waiting
    listener.go.set()
    until(lambda: listener.samples)
    if event == "overflow":
        _freeze(0.7)
        until(lambda: source.gaps)
    elif event == "lock":
        graph.lock()
        graph.unlock()
    elif event == "restart":
        graph.stop()
        graph.wait()
        graph.start()
    enough = listener.samples + (source.waiting + 0.5) * rate + (1 << 19) * (event == "busy")
    until(lambda: listener.samples > enough)
    graph.stop()
    graph.wait()
    source.raise_if_failed()
    heard = {"tags": listener.gaps, "backlog": listener.backlog}
    return {"gaps": source.gaps, "dropped": source.dropped, "waited": waited} | heard


def receive_some(radio, samples):
    graph, kept = gr.top_block(), blocks.vector_sink_c()
    source = eqnet.radio_source(radio, 1, 1e6, 915e6)
    graph.connect(source, blocks.head(gr.sizeof_gr_complex, samples), kept)
    graph.run()
    return len(kept.data())


def _freeze(seconds):
    """Stop every thread of this process for a while, as a swapping computer does."""
    os.system(f"kill -STOP {os.getpid()}; sleep {seconds}; kill -CONT {os.getpid()}")


if __name__ == "__main__":
    import fake_uhd

    sys.modules["gnuradio.uhd"] = fake_uhd
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # GNU Radio logs to standard output
    for line in sys.stdin:
        function, radio, arguments = json.loads(line)
        print(json.dumps(globals()[function](radio, **arguments)), file=answers, flush=True)
