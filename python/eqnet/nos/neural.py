"""The paper's one-shot decoder: MMSE, a residual network, and a classifier for each layer.

Bian et al., Figs. 2 and 3.
"""

import numpy as np
from numpy.typing import NDArray

from eqnet.models.network import Session
from eqnet.models.store import Model
from eqnet.support.arrays import Complex, Real

FILE = "decoder.onnx"


class NeuralDecoder:
    """Serves only the antenna counts that it was trained on."""

    def __init__(self, model: Model, streams: int, layers: int) -> None:
        if FILE not in model.files:
            raise ValueError(
                f'model {model.name} has no neural decoder; use decoder "kbest", or a model that'
                ' was trained with method "paper", such as nos-32-paper'
            )
        details = model.manifest.details
        self._antennas = (details["receivers"], details["streams"])
        self._name, self._layers = model.name, layers
        self.check(self._antennas[0], streams)
        self._session = Session(model.file(FILE))

    def check(self, receivers: int, streams: int) -> None:
        if (receivers, streams) != self._antennas:
            raise ValueError(
                f"the neural decoder of {self._name} is for {self._antennas[0]} receive antennas"
                f' and {self._antennas[1]} streams, not {receivers} and {streams}; use "kbest"'
            )

    def __call__(self, y: Complex, h: Complex, noise_var: Real) -> NDArray[np.int16]:
        """Each layer's likeliest word, (packets, layers). h has entries of unit mean power."""
        logits = self._session(features(y, h, noise_var))
        return logits.reshape(len(y), self._layers, -1).argmax(axis=2).astype(np.int16)


def features(y: Complex, h: Complex, noise_var: Real) -> Real:
    """For each slot in turn: the MMSE estimate, y and h, with real and imaginary parts paired."""
    packets, _, slots = y.shape
    adjoint = h.conj().swapaxes(1, 2)
    gram = adjoint @ h + noise_var[:, None, None] * np.eye(h.shape[2])
    channel = np.broadcast_to(h.reshape(packets, -1, 1), (packets, h[0].size, slots))
    columns = np.concatenate([np.linalg.solve(gram, adjoint @ y), y, channel], axis=1)
    rows = np.ascontiguousarray(columns.swapaxes(1, 2), np.complex64)
    return rows.view(np.float32).reshape(packets, -1)
