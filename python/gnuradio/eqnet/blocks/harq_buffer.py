from pathlib import Path
from typing import Any

import numpy as np
from gnuradio.eqnet.runtime.harq_block import HarqBlock, store_quantizer
from gnuradio.eqnet.runtime.hier_block import EndWatcher
from gnuradio.eqnet.runtime.links import whole_link

from eqnet.decoding import Decoding
from eqnet.harq import HarqReceiver
from eqnet.harq.receiver import DEFAULT_LIMIT_BYTES
from eqnet.link import Link


class harq_buffer(EndWatcher):
    """Tagged LLRs in; the good blocks' bytes out, in order, and ACKs and NACKs to `feedback`.

    A failed attempt waits compressed by `quantizer`, or as float32 with "none". The first byte
    after a loss has a tag. `options` go to `eqnet.make_code`. The counters are those of `harq`,
    a `HarqReceiver`, and `unnamed` for LLRs that belonged to no whole, tagged block.
    """

    def __init__(
        self,
        streams: int = 2,
        modulation: str = "64qam",
        code: str = "wifi-648-1/2",
        quantizer: str = "auto",
        bits_per_llr: float = 3,
        model: str | Path | None = None,
        *,
        limit_bytes: int = DEFAULT_LIMIT_BYTES,
        threads: int = 1,
        tuning: str = "throughput",
        link: Link | None = None,
        **options: Any,
    ) -> None:
        link = whole_link(link, streams, modulation, code, **options)
        compressor = store_quantizer(link, quantizer, bits_per_llr, model)
        harq = HarqReceiver(link, compressor, limit_bytes, threads)
        super().__init__(HarqBlock(harq, [np.float32], link.bits, _decode, tuning))


def _decode(decoding: Decoding, rows: slice, llr: np.ndarray) -> None:
    decoding.decode(rows, llr.reshape(-1, decoding.link.bits))
