"""One timed run for receiver.py, in a process of its own. It works with every release.

Arguments: those of an `eqnet` command, or `receive RAW STREAMS MODULATION` or `transmit FILE
STREAMS MODULATION` for the blocks in a flowgraph. The last line of standard error is the peak
memory in kB.
"""

import re
import runpy
import sys
from pathlib import Path


def flowgraph(job: str, path: str, streams: int, modulation: str) -> None:
    from gnuradio import blocks, eqnet, gr

    graph = gr.top_block()
    if job == "receive":
        source = eqnet.recording_source(path, streams, "cf32_le")
        receiver = eqnet.ofdm_receiver(streams, streams, modulation)
        graph.connect(receiver, eqnet.file_receiver("received", quiet=True))
        sinks = [(receiver, antenna) for antenna in range(streams)]
    else:
        source = eqnet.ofdm_transmitter(streams, modulation, processes=4096)
        graph.connect(eqnet.file_sender(path), source)
        sinks = [blocks.null_sink(gr.sizeof_gr_complex) for _ in range(streams)]
    for antenna, sink in enumerate(sinks):
        graph.connect((source, antenna), sink)
    graph.run()
    eqnet.raise_if_failed(graph)


if __name__ == "__main__":
    try:
        if sys.argv[1] in ("receive", "transmit"):
            flowgraph(sys.argv[1], sys.argv[2], int(sys.argv[3]), sys.argv[4])
        else:
            runpy.run_module("eqnet_cli", run_name="__main__")
    finally:
        # Unlike getrusage, this does not start from the parent's peak.
        status = Path("/proc/self/status").read_text()
        print(re.findall(r"VmHWM:\s*(\d+)", status)[0], file=sys.stderr)
