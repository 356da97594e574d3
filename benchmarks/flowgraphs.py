"""Time one block between file sources and a sink: ours, and GNU Radio's stock ones."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from gnuradio import blocks, digital, fec, gr

import eqnet

_RUNS = 3
_READ_BYTES = 4 << 20
# The stock table's precision in bits for each axis, as its examples use it.
TABLE_PRECISION = 8


def _graph(block: Any, paths: list[Path], arrays: list[np.ndarray], sink: Any) -> Any:
    graph = gr.top_block()
    for port, (path, array) in enumerate(zip(paths, arrays, strict=True)):
        graph.connect(blocks.file_source(array[:1].nbytes, str(path)), (block, port))
    graph.connect(block, sink)
    return graph


def _files(folder: str, arrays: list[np.ndarray], copies: int) -> list[Path]:
    paths = [Path(folder, f"input{port}") for port in range(len(arrays))]
    for path, array in zip(paths, arrays, strict=True):
        with path.open("wb") as file:
            for _ in range(copies):
                array.tofile(file)
    return paths


def block_rate(
    make: Callable[[], Any],
    arrays: list[np.ndarray],
    copies: int = 1,
    clock: Callable[[], float] = time.process_time,
) -> float:
    """Input items a second, reading the files included. Each array has an item in each row."""
    times = []
    with tempfile.TemporaryDirectory() as folder:
        paths = _files(folder, arrays, copies)
        for _ in range(_RUNS):
            block = make()
            sink = blocks.null_sink(block.output_signature().sizeof_stream_item(0))
            graph = _graph(block, paths, arrays, sink)
            began = clock()
            graph.run()
            times.append(clock() - began)
            getattr(block, "raise_if_failed", lambda: None)()
    return copies * len(arrays[0]) / min(times)


def reading_seconds(arrays: list[np.ndarray], copies: int) -> float:
    """What the file sources alone take for each item."""
    total = 0.0
    with tempfile.TemporaryDirectory() as folder:
        for path, array in zip(_files(folder, arrays, copies), arrays, strict=True):
            graph, size = gr.top_block(), array[:1].nbytes
            source = blocks.file_source(size, str(path))
            source.set_min_output_buffer(_READ_BYTES // size)  # as our blocks make it
            graph.connect(source, blocks.null_sink(size))
            began = time.process_time()
            graph.run()
            total += time.process_time() - began
    return total / (copies * len(arrays[0]))


def block_output(block: Any, arrays: list[np.ndarray]) -> np.ndarray:
    floats = block.output_signature().sizeof_stream_item(0) == gr.sizeof_float
    sink = blocks.vector_sink_f() if floats else blocks.vector_sink_b()
    with tempfile.TemporaryDirectory() as folder:
        _graph(block, _files(folder, arrays, 1), arrays, sink).run()
    return np.array(sink.data())


def stock_demapper(table: bool) -> Callable[[], Any]:
    points = eqnet.make_constellation("256qam").points.tolist()
    unscaled = digital.constellation.NO_NORMALIZATION
    constellation = digital.constellation_calcdist(points, [], 4, 1, unscaled).base()
    if table:
        constellation.gen_soft_dec_lut(TABLE_PRECISION)
    newer = [-1.0] if hasattr(constellation, "set_npwr") else []  # from 3.10.8 on
    return lambda: digital.constellation_soft_decoder_cf(constellation, *newer)


def stock_ldpc(checks: np.ndarray, folder: Path, iterations: int) -> Callable[[], Any]:
    lines = [checks.shape[::-1], (checks.sum(0).max(), checks.sum(1).max())]
    lines += [checks.sum(0), checks.sum(1)]
    for matrix in (checks.T, checks):
        width = matrix.sum(1).max()
        lines += [np.pad(np.flatnonzero(row) + 1, (0, int(width - row.sum()))) for row in matrix]
    alist = folder / "code.alist"
    alist.write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))
    # Up to 3.10.7 it takes a sigma, and reads its input times 1 / (2·sigma²) as the LLR.
    sigma = [0.5**0.5] if "sigma" in fec.ldpc_decoder.make.__doc__ else []

    def make() -> Any:
        decoder = fec.ldpc_decoder.make(str(alist), *sigma, iterations)
        return fec.decoder(decoder, gr.sizeof_float, gr.sizeof_char)

    return make
