"""The EQ-Net paper's estimator, which reads y, H and the noise level as they come."""

import numpy as np

from eqnet.constellations import Constellation
from eqnet.detection.base import Kernel, in_chunks
from eqnet.detection.classical import paired_propagation
from eqnet.models.eqnet_model import ESTIMATOR, SoftBitModel
from eqnet.support.arrays import Real

# Training never shows a sample this large, or a stream with less than this share of H's power.
_MAX_SAMPLE = 100.0
_LEAST_SHARE = 1e-4
# A model's range is of the mean SNR. Fading showed it single uses this many times beyond.
_FADING_MARGIN = 4.0


def raw_features(y: Real, h: Real, noise_var: Real) -> Real:
    """(y, H, σ) in a row for each use, scaled so that the entries of H have unit mean power."""
    sigma = np.broadcast_to(np.sqrt(noise_var), len(y))
    with np.errstate(all="ignore"):
        gain = np.sqrt(2 * np.mean(np.square(h, dtype=float), axis=1, keepdims=True))
        return (np.column_stack([y, h, sigma]) / gain).astype(np.float32)


def raw_estimator(
    loaded: SoftBitModel, streams: int, constellation: Constellation, lowest: float, highest: float
) -> Kernel:
    """Leaves the uses well outside the SNR range from `lowest` to `highest`, and those with a
    stream that is not heard, to EP."""
    receivers, latents = loaded.details.receivers, loaded.details.latents
    lowest, highest = lowest / _FADING_MARGIN, highest * _FADING_MARGIN
    rows = streams // loaded.details.rows
    estimator = loaded.network(ESTIMATOR, 2 * receivers * (streams + 1) + 1, rows * latents)
    decoder, classical = loaded.decoder(), paired_propagation(streams, constellation)

    def detect(y: Real, h: Real, noise_var: Real, out: Real) -> int:
        if y.shape[1] != 2 * receivers:
            raise ValueError(
                f"model {loaded.model.folder} reads {receivers} receive antennas, "
                f"not {y.shape[1] // 2}"
            )
        features = raw_features(y, h, noise_var)
        sigma = features[:, -1]
        learned = (sigma <= (streams / lowest) ** 0.5) & (sigma >= (streams / highest) ** 0.5)
        learned &= (np.abs(features) < _MAX_SAMPLE).all(axis=1)
        with np.errstate(all="ignore"):
            entries = features[:, y.shape[1] : -1].reshape(len(y), receivers, streams, 2)
            powers = np.einsum("ursp,ursp->us", entries, entries)
        learned &= (powers > _LEAST_SHARE * receivers * streams).all(axis=1)
        uses, others = int(learned.sum()), np.flatnonzero(~learned)
        latent = np.empty((uses, rows * latents), np.float32)
        llrs = np.empty((uses * rows, loaded.row_llrs), np.float32)
        estimator(features[learned], latent)
        decoder(latent.reshape(uses * rows, latents), llrs)
        out[learned] = llrs.reshape(uses, out.shape[1])
        llrs = np.empty((len(others), out.shape[1]), np.float32)
        variance = noise_var if len(noise_var) == 1 else noise_var.take(others)
        erased = classical(y[others], h[others], variance, llrs)
        out[others] = llrs
        return erased

    return in_chunks(detect)
