"""Samples and ACKs over ZeroMQ, through gr-zeromq."""

from importlib import import_module
from typing import Any

import numpy as np
from gnuradio import gr
from gnuradio.eqnet.runtime.block import Block, vector

_POLL_MS = 100
# Little waits inside ZeroMQ, so that a slow receiver holds the sender back and memory stays flat.
_QUEUED_MESSAGES, _MESSAGE_SAMPLES = 2, 1 << 13
# Zeros after the last sample push it out of those queues, which are dropped on closing.
_TAIL_SAMPLES = 8 * _MESSAGE_SAMPLES


def ack_sink(address: str) -> Any:
    """A block that offers the messages at its port "in". It drops what nobody hears."""
    return _socket("pub_msg_sink", address)


def ack_source(address: str) -> Any:
    """A block that gives the messages of an `ack_sink` at its port "out"."""
    return _socket("sub_msg_source", address)


def sample_sink(address: str, antennas: int) -> Any:
    """A bound PUSH socket. It takes the vectors of an `Interleaver`."""
    sink = _socket("push_sink", address, antennas)
    sink.set_max_noutput_items(_MESSAGE_SAMPLES)
    return sink


def sample_source(address: str) -> Any:
    """A connected PULL socket. It gives the antennas in turn."""
    return _socket("pull_source", address, 1)


class Interleaver(Block):
    """A stream for each antenna in; vectors out, and zeros after the last. For an `EndWatcher`."""

    def __init__(self, antennas: int) -> None:
        super().__init__([np.complex64] * antennas, [vector(antennas)], tuning="latency")
        self.reserve(_MESSAGE_SAMPLES, _MESSAGE_SAMPLES)
        self.samples = 0
        self._owes_tail = False

    def busy(self) -> bool:
        return self._owes_tail

    def flush(self) -> None:
        self.emit(np.zeros((_TAIL_SAMPLES, len(self.input_types)), np.complex64))
        self._owes_tail = False

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> int:
        count = min(map(len, [*inputs, *outputs]))
        for antenna, port in enumerate(inputs):
            outputs[0][:count, antenna] = port[:count]
        self.consume_each(count)
        self.samples += count
        self._owes_tail |= count > 0
        return count


def _socket(kind: str, name: str, antennas: int | None = None) -> Any:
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
