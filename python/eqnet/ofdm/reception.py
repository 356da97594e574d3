"""A frame that is being read: first its header, and then its payload."""

from eqnet.coding.convolutional import interleaving
from eqnet.ofdm import numerology as n
from eqnet.ofdm.capture import Capture
from eqnet.ofdm.estimation.held import Training, hold, train_legacy, train_streams
from eqnet.ofdm.outline import Outline
from eqnet.ofdm.payload import Payload
from eqnet.support.arrays import Real


class Reception:
    """A frame whose preamble was found. Places count samples from the frame's start."""

    capture: Capture
    """The samples that the protocol last asked for."""

    def __init__(self, position: int) -> None:
        self.position = position
        """The frame's first sample in the whole stream."""
        self.header_end = n.PREAMBLE
        """Up to here all transmit antennas sent the same. The protocol moves it on."""

    def legacy_training(self) -> Training:
        """From the preamble, which all antennas send alike: one stream."""
        return train_legacy(self.capture)

    def legacy_bits(self, symbols: int, legacy: Training) -> tuple[Real, Real]:
        """LLRs of the first BPSK symbols on the real and the imaginary axis: (symbols, 48) each."""
        outline = Outline(n.PREAMBLE, n.legacy_pilots(0, symbols))
        values, noise_var = hold(self.capture, outline, legacy)[0].combined()
        llr = (values * (4 / noise_var)).take(interleaving(len(n.LEGACY.data), 1), axis=1)
        return llr.real, llr.imag

    def payload(self, outline: Outline, legacy: Training) -> Payload:
        training = train_streams(self.capture, outline, legacy) if outline.training else legacy
        return Payload(self.capture, outline, training)
