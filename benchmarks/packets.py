"""How long a lone PDU takes from the transmitter block to the receiver's port. For run.py."""

import queue
import time

import numpy as np
import pmt
from gnuradio import eqnet, gr
from markdown import table

SIZES = (5, 1500, 65_535)
PAUSE_SECONDS = 0.05  # long enough for every block to fall idle
TIMEOUT_SECONDS = 100


class Ends(gr.basic_block):
    """Sends to its port `out`, and notes the time of each message to `in`."""

    def __init__(self) -> None:
        super().__init__("ends", [], [])
        self.arrivals: queue.SimpleQueue[float] = queue.SimpleQueue()
        self.message_port_register_out(pmt.intern("out"))
        self.message_port_register_in(pmt.intern("in"))
        self.set_msg_handler(pmt.intern("in"), self.note)

    def note(self, _: object) -> None:
        self.arrivals.put(time.perf_counter())

    def trip_ms(self, size: int) -> float:
        pdu = pmt.cons(pmt.PMT_NIL, pmt.init_u8vector(size, [7] * size))
        time.sleep(PAUSE_SECONDS)
        began = time.perf_counter()
        self.message_port_pub(pmt.intern("out"), pdu)
        return 1e3 * (self.arrivals.get(timeout=TIMEOUT_SECONDS) - began)


def tables(quick: bool) -> dict[str, str]:
    graph, ends = gr.top_block(), Ends()
    transmitter, receiver = eqnet.ofdm_transmitter(payload="pdus"), eqnet.ofdm_receiver()
    channel = eqnet.ofdm_channel(2, 2, 30, "awgn", carrier_offset=0.3)
    for antenna in range(2):
        graph.connect((transmitter, antenna), (channel, antenna), (receiver, antenna))
    graph.msg_connect(ends, "out", transmitter, "pdus")
    graph.msg_connect(receiver, "pdus", ends, "in")
    graph.start()
    try:
        ends.trip_ms(max(SIZES))  # the channel compiles its kernels
        trips = {size: [ends.trip_ms(size) for _ in range(5 if quick else 40)] for size in SIZES}
    finally:
        graph.stop()
        graph.wait()
    rows = [[f"{size:,}", f"{np.median(ms):.0f}", f"{max(ms):.0f}"] for size, ms in trips.items()]
    return {"packets": table(["Bytes, at 2×2 64-QAM", "Median, ms", "Slowest, ms"], rows)}
