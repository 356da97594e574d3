"""Improves a held estimate from the blocks that have decoded, at little cost."""

from dataclasses import replace

import numpy as np

from eqnet.ofdm.estimation.field import Field, Known

# The smoothed training symbols are about as good as least squares over so many data symbols.
_HELD_WEIGHT = 6


def refit(held: Field, known: Known) -> Field:
    """Least squares on each subcarrier. Its error is the noise times streams / known symbols."""
    calm = held.noise_var <= np.nanmin(held.noise_var, initial=np.inf)
    sure = ((known.variance == 0) & calm[:, None]).T[..., None]
    x, y = known.mean.swapaxes(0, 1) * sure, np.where(sure, held.y.swapaxes(0, 1), np.complex64(0))
    matched, streams = x.conj().swapaxes(1, 2), x.shape[2]
    errors = y - x @ held.h.swapaxes(1, 2)
    gram = matched @ x + _HELD_WEIGHT * np.eye(streams, dtype=np.float32)
    cross = matched @ errors
    step = np.linalg.solve(gram, cross)

    count = sure.sum() / len(sure)
    if count <= 2 * streams:
        return held
    noise = (np.vdot(errors, errors) - np.vdot(cross, step)).real / (count - streams)
    noise *= (1 + streams / (count + _HELD_WEIGHT)) / held.h[..., 0].size
    noise_var = np.where(calm, np.float32(max(noise, 0)), held.noise_var)
    return replace(held, h=held.h + step.swapaxes(1, 2), noise_var=noise_var)
