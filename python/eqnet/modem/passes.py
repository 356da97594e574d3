"""Estimate, detect and decode, and go round again for the blocks that fail.

Effort follows need. A frame goes through three stages, and leaves once all its blocks are good:

1. With the detector "auto" and enough margin, a linear filter on the quick estimate.
2. On a still channel, the detector on that estimate, improved by the blocks that have decoded.
3. The tracker's estimate, which follows the channel and learns from every round.
"""

from collections.abc import Sequence

import numpy as np

from eqnet.decoding import Decoding, Numbers
from eqnet.detection import Detector, StillLmmse, make_detector
from eqnet.kernels.workers import Workers
from eqnet.link import Link
from eqnet.modem.effort import Prospects, has_margin
from eqnet.modem.options import ReceiverOptions
from eqnet.modem.progress import Progress
from eqnet.ofdm import Frame
from eqnet.ofdm.estimation.field import Field, Known
from eqnet.ofdm.estimation.refit import refit

_STILL_PASSES = 2  # after these, only a frame that is nearly done is spared the tracker
# On moving echoes the decoded stretch grows by about a fifth of a Doppler cycle in each round.
_ROUNDS_A_PASS = 6
_TOGETHER = 4  # frames that share each call of the detector and the decoder, and still fit a cache


class Passes:
    """The detectors of one link, and how much of them a frame gets.

    detector: one to use in place of that of the options.
    was_easy: whether the first stage was enough for the last `run`.
    """

    was_easy = False

    def __init__(
        self, link: Link, options: ReceiverOptions, detector: Detector | None = None
    ) -> None:
        self.link, self._passes, self._workers = link, options.passes, Workers(options.threads)
        self.detector = detector or make_detector(
            options.detector, link.streams, link.constellation, options.detector_model
        )
        free = options.detector == "auto" and not (detector or options.detector_model)
        self._linear = StillLmmse(link.streams, link.constellation) if free else None

    def run(self, frames: Sequence[Frame], decoding: Decoding, hurry: bool = False) -> None:
        """`decoding` has a row for each block of the frames.

        In a hurry there is one pass, on the quick estimate: the tracker can be slower than a radio.
        """
        left, first = [], 0
        # The first stage is so short that threads would only wait for each other.
        for frame in frames:
            rows = np.arange(first, first := first + frame.header.count // self.link.uses)
            self._filter(frame, decoding, rows)
            if decoding.is_pending(rows).any():
                left.append(Progress(frame, decoding, rows))

        def work(part: slice) -> None:
            for start in range(part.start, part.stop, _TOGETHER):
                group = left[start : min(start + _TOGETHER, part.stop)]
                if hurry:
                    self._try(group, decoding, 1)
                else:
                    self._go_round(group, decoding, self._passes)

        self.was_easy = not left
        share = min(len(left) // self._workers.threads, _TOGETHER)
        self._workers.split(len(left), work, max(share, 1))

    def warm_up(self) -> None:
        """Compile or load the kernels of every stage, so that no frame waits for them."""
        streams, link = self.link.streams, self.link
        y, h = np.ones((1, streams), np.complex64), np.eye(streams, dtype=np.complex64)[None]
        link.warm_up()
        prior = link.begin(1).prior([0])[:1]
        self.detector(y, h, 1.0, prior=self.detector(y, h, 1.0) * prior)
        Prospects(link, np.zeros(1, np.int64)).note(np.zeros(1, np.int64), prior[0, :1], np.ones(1))
        held = Field(y[None], h, np.ones(1, np.float32), np.ones(streams), 0, 0)
        refit(held, Known(held.y, np.zeros((1, 1), np.float32)))
        if self._linear:
            self._linear(y[None], h, self._linear.sinr(h, 1.0)[:, 0])

    def _filter(self, frame: Frame, decoding: Decoding, rows: Numbers) -> None:
        if self._linear and len(rows):
            y, h, noise_var = frame.in_order()
            if has_margin(self.link, self._linear.sinr(h, noise_var.mean())):
                decoding.decode(rows, self._linear(y, h, noise_var)[0][: frame.header.count])

    def _go_round(self, frames: list[Progress], decoding: Decoding, passes: int) -> None:
        self._while_still([frame for frame in frames if frame.still], decoding, passes)
        for frame in frames:
            if not (frame.still and frame.nearly_done):
                self._while_tracking(frame, decoding, passes - frame.still)

    def _while_still(self, frames: list[Progress], decoding: Decoding, passes: int) -> None:
        for done in range(passes):
            frames = [
                f for f in frames if len(f.pending) and (done < _STILL_PASSES or f.nearly_done)
            ]
            for frame in frames:
                frame.refit()
            self._try(frames, decoding, passes)

    def _while_tracking(self, frame: Progress, decoding: Decoding, passes: int) -> None:
        if not (passes and len(frame.pending)):
            return
        frame.track()
        for _ in range(_ROUNDS_A_PASS * passes if passes > 1 else 1):
            before = frame.good
            if not self._try([frame], decoding, passes) or not len(frame.pending):
                break
            # While blocks decode, the estimate still improves: the others' tries do not count.
            if stalled := frame.good == before:
                frame.count_try()
            if passes > 1 and frame.could_be_estimated_better(passes):
                frame.track(with_beliefs=stalled)

    def _try(self, frames: list[Progress], decoding: Decoding, passes: int) -> bool:
        """Detect and decode the blocks that are worth it. Returns whether there were any."""
        frames = [frame for frame in frames if frame.choose(passes)]
        fresh, again = ([f for f in frames if f.tried_before == kind] for kind in (False, True))
        for group in filter(None, (fresh, again)):
            rows = np.concatenate([frame.chosen_rows for frame in group])
            y, h, noise_var = map(np.concatenate, zip(*(f.uses() for f in group), strict=True))
            prior = decoding.prior(rows, self.detector.method) if group is again else None
            llr = self.detector(y, h, noise_var, prior=prior).reshape(len(rows), -1)
            decoding.decode(rows, llr)
            for frame in group:
                own, llr = np.split(llr, [len(frame.chosen_rows)])
                frame.note(own)
        return bool(frames)
