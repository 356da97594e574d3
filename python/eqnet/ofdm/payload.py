"""A frame's data symbols. They keep their samples, so that the channel can be estimated again."""

from eqnet.ofdm.capture import Capture
from eqnet.ofdm.estimation.field import Field
from eqnet.ofdm.estimation.held import Training, hold
from eqnet.ofdm.estimation.tracker import Tracker
from eqnet.ofdm.outline import Outline

# The pilots' error against the noise of the training field. On a still channel it is about 1.2,
# with the estimate's own error, and 52 subcarriers measure that noise to 14%.
_STILL = 1.7


class Payload:
    """held: the quick estimate, which holds the training symbols' channel for the whole frame.

    holds_still: whether that is good enough: a still channel, and noise that is white.
    intact: whether the pilots were there to the end, so that no other frame lies inside this one.
    tracked: the last estimate of a `tracker`, if anyone has kept it here.
    """

    def __init__(self, capture: Capture, outline: Outline, training: Training) -> None:
        self.capture, self.outline = capture, outline
        self.held, pilots = hold(capture, outline, training)
        self.holds_still = training.white and pilots.misfit < _STILL and not capture.tones
        self.intact = pilots.intact
        self.tracked: Field | None = None

    def tracker(self) -> Tracker:
        """The thorough estimator, which follows the channel and can learn from decoded blocks."""
        return Tracker(self.capture, self.outline)

    def best(self) -> Field:
        """The best estimate there is, or else the one that the pilots alone allow."""
        if not (self.tracked or self.holds_still):
            self.tracked = self.tracker().estimate()
        return self.tracked or self.held
