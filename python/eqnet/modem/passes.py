"""Estimate, detect and decode, and go round again for the blocks that fail."""

from collections.abc import Sequence

import numpy as np

from eqnet.decoding import Decoding
from eqnet.detection import make_detector
from eqnet.link import Link
from eqnet.modem.options import ReceiverOptions
from eqnet.ofdm import Frame


class Passes:
    """The detectors of one link, and how much of them a frame gets."""

    def __init__(self, link: Link, options: ReceiverOptions) -> None:
        self.link, self._passes = link, options.passes
        self.detector = make_detector(
            options.detector, link.streams, link.constellation, options.detector_model
        )

    def run(self, frames: Sequence[Frame], decoding: Decoding, hurry: bool = False) -> None:
        """`decoding` has a row for each block of the frames. In a hurry there is one pass."""
        y, h, noise_var = map(np.concatenate, zip(*map(Frame.uses, frames), strict=True))
        decoding.run(y, h, noise_var, self.detector, 1 if hurry else self._passes)
