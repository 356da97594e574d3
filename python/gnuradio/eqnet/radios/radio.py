"""The radios of `eqnet tx` and `eqnet rx`, as GNU Radio's own blocks."""

import math
import time
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from gnuradio import blocks, gr
from gnuradio.eqnet.blocks.ofdm_framer import LENGTH_TAG
from gnuradio.eqnet.blocks.recording_sink import recording_sink
from gnuradio.eqnet.blocks.recording_source import recording_source
from gnuradio.eqnet.runtime.lifetime import log

from eqnet.support.names import nearest

HARDWARE = ("uhd", "soapy")
_KINDS = (*HARDWARE, "zmq")
_POLL_MS = 100
# Little waits inside ZeroMQ, so that a slow receiver holds the sender back and memory stays flat.
_QUEUED_MESSAGES, _MESSAGE_SAMPLES = 2, 1 << 13
# Zeros after the last frame push it out of a queue that is dropped on closing, or sent only full.
_TAILS = {"zmq": 8 * _MESSAGE_SAMPLES, "soapy": 1 << 18}


@dataclass(frozen=True)
class Radio:
    """`name` is uhd:ARGS, soapy:ARGS, zmq:ADDRESS or a recording's path."""

    name: str
    rate: float = 1e6
    frequency: float | None = None
    gain: float | None = None
    port: str | None = None

    def __post_init__(self) -> None:
        if not 0 < self.rate <= 1e10:
            raise ValueError(f"--rate must be a number of samples a second, not {self.rate:g}")
        if self.frequency is not None and not 0 < self.frequency <= 1e12:
            raise ValueError(f"--freq must be a frequency in Hz, not {self.frequency:g}")
        if not math.isfinite(self.gain or 0):
            raise ValueError(f"--gain must be a number of dB, not {self.gain}")
        if self.kind in HARDWARE and self.frequency is None:
            raise ValueError(
                f"a {self.kind} radio needs --freq: no frequency is assumed, and you must "
                "transmit only where you may"
            )

    @property
    def kind(self) -> str:
        """uhd, soapy, zmq or file."""
        prefix, colon, rest = self.name.strip().lower().partition(":")
        if prefix in _KINDS:
            return prefix
        guess = "zmq:" + prefix if rest.startswith("//") else colon and nearest(prefix, _KINDS)
        if guess:
            raise ValueError(f'unknown radio "{self.name}"; did you mean "{guess}:{rest}"?')
        return "file"

    @property
    def arguments(self) -> str:
        return self.name.partition(":")[2].strip()

    def framing(self, antennas: int) -> dict[str, Any]:
        """What `ofdm_framer` must add for this radio."""
        # UHD starts several channels on the same sample only if their burst has a time.
        timed = self.kind == "uhd" and antennas > 1
        return {"timed_rate": self.rate if timed else 0, "tail": _TAILS.get(self.kind, 0)}

    def sink(self, graph: gr.top_block, antennas: int) -> Any:
        """A block with an input for each antenna."""
        if self.kind == "file":
            return recording_sink(self.name, antennas, self.rate, self.frequency or 0)
        if self.kind == "zmq":
            interleave = blocks.streams_to_vector(gr.sizeof_gr_complex, antennas)
            sink = _zeromq("push_sink", self.name, antennas)
            sink.set_max_noutput_items(_MESSAGE_SAMPLES)
            graph.connect(interleave, sink)
            return interleave
        if self.kind == "soapy":
            sink = self._soapy("sink", antennas)
            sink.set_length_tag_name(LENGTH_TAG)
            return sink
        uhd = import_module("gnuradio.uhd")
        sink = self._uhd(uhd, uhd.usrp_sink, antennas, LENGTH_TAG)
        sink.set_time_now(uhd.time_spec(time.time()), uhd.ALL_MBOARDS)
        return sink

    def source(
        self, graph: gr.top_block, antennas: int | None, sample_format: str | None
    ) -> tuple[Any, int | None]:
        """A block and its outputs. None: one output, of an unknown number of antennas in turn."""
        if self.kind == "file":
            played = recording_source(self.name, antennas, sample_format, quiet=True)
            return (
                played,
                played.recording.channels if antennas or played.recording.described else None,
            )
        if sample_format:
            raise ValueError("--format is for raw files")
        if self.kind == "zmq":
            source = _zeromq("pull_source", self.name, 1)
            if not antennas:
                return source, None
            split = blocks.deinterleave(gr.sizeof_gr_complex)
            graph.connect(source, split)
            return split, antennas
        antennas = antennas or 2
        if self.kind == "soapy":
            return self._soapy("source", antennas), antennas
        uhd = import_module("gnuradio.uhd")
        return self._uhd(uhd, uhd.usrp_source, antennas), antennas

    def _uhd(self, uhd: Any, make: Any, antennas: int, *more: str) -> Any:
        stream = uhd.stream_args(cpu_format="fc32", channels=list(range(antennas)))
        block = make(self.arguments, stream, *more)
        block.set_samp_rate(self.rate)
        self._check_rate(block.get_samp_rate())
        for channel in range(antennas):
            block.set_center_freq(self.frequency, channel)
            if self.gain is not None:
                block.set_gain(self.gain, channel)
            if self.port:
                block.set_antenna(self.port, channel)
        return block

    def _soapy(self, direction: str, antennas: int) -> Any:
        make = getattr(import_module("gnuradio.soapy"), direction)
        block = make(self.arguments, "fc32", antennas, "", "", [""] * antennas, [""] * antennas)
        for channel in range(antennas):
            block.set_sample_rate(channel, self.rate)
            block.set_frequency(channel, self.frequency)
            if direction == "source" and block.has_gain_mode(channel):
                block.set_gain_mode(channel, False)  # a gain must hold through a frame
            if self.gain is not None:
                block.set_gain(channel, self.gain)
            if self.port:
                block.set_antenna(channel, self.port)
        self._check_rate(block.get_sample_rate(0))
        return block

    def _check_rate(self, actual: float) -> None:
        if abs(actual / self.rate - 1) > 1e-5:
            log.warning("the radio runs at %.9g samples a second; so must the other end", actual)


def feedback_block(kind: str, name: str) -> Any:
    """`pub_msg_sink` or `sub_msg_source`. These drop what nobody hears, and so never block."""
    return _zeromq(kind, name)


def _zeromq(kind: str, name: str, antennas: int | None = None) -> Any:
    address = name.strip()
    address = address[4:] if address.lower().startswith("zmq:") else address
    address = address if "://" in address else f"tcp://{address}"
    address = address.replace("://localhost:", "://127.0.0.1:")  # ZeroMQ cannot bind to a name
    make = getattr(import_module("gnuradio.zeromq"), kind)
    try:
        if antennas is None:
            return make(address, _POLL_MS)
        return make(gr.sizeof_gr_complex, antennas, address, _POLL_MS, False, _QUEUED_MESSAGES)
    except RuntimeError as error:
        raise ValueError(
            f"cannot use the address {address}: {error}; one looks like zmq:tcp://127.0.0.1:5555"
        ) from None
