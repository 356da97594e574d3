"""The receiver: samples in; y, H and the noise variance of each frame out."""

from collections import Counter
from functools import cache, partial

import numpy as np
from numpy.typing import ArrayLike

from eqnet.ofdm import numerology as n
from eqnet.ofdm.frame import header_coding
from eqnet.ofdm.frame.framer import Framer
from eqnet.ofdm.frame.header import payload_symbols, unpack
from eqnet.ofdm.frame.received import Frame
from eqnet.ofdm.front_end import FrontEnd, Reading
from eqnet.ofdm.outline import Outline
from eqnet.ofdm.reception import Reception
from eqnet.ofdm.sync.notch import notched

DAMAGED, CUT_OFF, NEWER = "damaged header", "cut off", "newer format"


class Deframer:
    """Gives the same frames however the stream is cut.

    `skipped` counts by the reason the preambles that gave no frame, or only the start of one.
    """

    def __init__(self, receivers: int) -> None:
        self.skipped: Counter[str] = Counter()
        self._front_end = FrontEnd(receivers, self._read)

    @property
    def realignments(self) -> int:
        """How often an antenna had fallen out of step with the others, and was brought back."""
        return self._front_end.realignments

    def push(self, samples: ArrayLike) -> list[Frame]:
        """Take the next (samples, receivers), and return the frames that they complete."""
        return self._front_end.push(samples)

    def flush(self) -> list[Frame]:
        """End the stream, or a stretch of it before a gap. Missing symbols become erasures."""
        return self._front_end.flush()

    def _read(self, reception: Reception) -> Reading[Frame]:
        if not (yield n.PREAMBLE + n.SYMBOL):
            return self._skip(CUT_OFF)
        legacy = reception.legacy_training()
        prefix = header_coding.decode_prefix(reception.legacy_bits(1, legacy)[0])
        if prefix is None:
            return self._skip(DAMAGED)
        version, header_symbols = prefix[0], 1 + prefix[1]
        training = n.PREAMBLE + header_symbols * n.SYMBOL
        if not (yield training):
            return self._skip(CUT_OFF)
        llr, _ = reception.legacy_bits(header_symbols, legacy)
        if (fields := header_coding.decode_fields(llr)) is None:
            return self._skip(DAMAGED)
        if version > header_coding.VERSION:
            return self._skip(NEWER)
        try:
            header = unpack(fields)
        except ValueError:
            return self._skip(DAMAGED)

        reception.header_end = training
        start = training + n.training_map(header.streams).shape[1] * n.SYMBOL
        symbols = payload_symbols(header)
        if not (yield (end := start + symbols * n.SYMBOL)):
            self.skipped[CUT_OFF] += 1
        pilots = n.ht_pilots(header_symbols, symbols, header.streams)
        values = partial(header_coding.encode, fields, version)
        payload = reception.payload(Outline(start, pilots, training, header=values), legacy)
        # Where the pilots are lost, samples may have been dropped, and the next frame lies inside.
        frame = Frame(header, reception.position, payload.held, payload)
        return frame, end if payload.intact else training

    def _skip(self, reason: str) -> tuple[None, int]:
        self.skipped[reason] += 1
        return None, 0


@cache
def warm_up() -> None:
    """Compile or load the front end's kernels now: a radio does not wait."""
    (sent,) = Framer().packets(np.ones((1, 1, 1)))
    Deframer(1).push(sent)[0].uses()
    notched(sent, (0.0,))
