from typing import Any

import numpy as np
from gnuradio.eqnet.runtime.antennas import AntennaBlock, AntennaEndWatcher

from eqnet.channels import ChannelOptions, Impairments, SampleChannel
from eqnet.channels.factory import channel_options
from eqnet.channels.impairments import AMPLITUDE
from eqnet.support.documents import validate


class ofdm_channel(AntennaEndWatcher):
    """A stream for each transmit antenna in, and for each receive antenna out. No tag passes.

    channel: a name or a file. `options` are those of `eqnet.make_channel` and the fields of
    `eqnet.channels.Impairments`. The SNR is that of a subcarrier at one receive antenna, for
    inputs of the RMS `amplitude`, and also comes as a message to `snr_db`.
    """

    def __init__(
        self,
        transmitters: int = 2,
        receivers: int = 2,
        snr_db: float = 25.0,
        channel: str | ChannelOptions = "tdl-a",
        seed: int = 0,
        *,
        amplitude: float = AMPLITUDE,
        tuning: str = "throughput",
        **options: Any,
    ) -> None:
        faults = {key: options.pop(key) for key in Impairments.model_fields if key in options}
        impairments = validate(faults, Impairments, "impairments")
        fading = channel_options(channel, **options)
        model = SampleChannel(fading, receivers, transmitters, snr_db, impairments, seed, amplitude)
        model(np.zeros((0, transmitters)))  # compiles it
        super().__init__(_Channel(model, transmitters, receivers, tuning))


class _Channel(AntennaBlock):
    def __init__(
        self, model: SampleChannel, transmitters: int, receivers: int, tuning: str
    ) -> None:
        super().__init__(transmitters, [np.complex64] * receivers, tuning)
        self._model = model
        self.listen_for_number("snr_db", self.set_snr_db)

    def set_snr_db(self, snr_db: float) -> None:
        self._model.set_snr(snr_db)

    def take(self, samples: np.ndarray) -> None:
        self.emit(*self._model(samples).T)

    def interrupt(self) -> None:
        self.emit(*self._model.flush().T)
