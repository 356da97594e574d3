"""Fit the weights in `eqnet.nos.verdict`: python -m eqnet_training.nos.fit_verdict

It needs no torch. It prints the new weights, and the cross-entropy of those and of the weights in
use on packets that it did not fit.
"""

from typing import Annotated

import numpy as np
import typer
from scipy.optimize import minimize
from scipy.special import expit

from eqnet.channels import Noise, make_channel
from eqnet.coding.base import Flags
from eqnet.coding.crc import CRCS
from eqnet.nos import make_nos
from eqnet.nos.search import search
from eqnet.nos.verdict import WEIGHTS, Doubles, weigh

_ANTENNAS = 4
_SNR_DB = (-2, 4)  # where nearly all wrong packets arise
_LISTS = (2, 16, 64, 256)  # those that the default decoder tries


def examples(bits: int, packets: int, seed: int) -> tuple[Doubles, Flags]:
    """The terms of each plausible verdict, and whether the packet was missing from its list."""
    nos, rng = make_nos(bits, _ANTENNAS), np.random.default_rng(seed)
    payload = rng.integers(0, 2, (packets, nos.payload_bits), np.uint8)
    sent = np.packbits(CRCS["crc11"].attach(payload), axis=1)  # a byte picks each layer's word
    h = make_channel("rayleigh", _ANTENNAS, _ANTENNAS, seed).draw(packets)
    noise_var = (_ANTENNAS * 10 ** (-rng.uniform(*_SNR_DB, packets) / 10)).astype(np.float32)
    noise = Noise(seed).draw(packets, _ANTENNAS, nos.slots)
    y = h @ nos.encode(payload) + noise * np.sqrt(noise_var)[:, None, None]
    terms, missed = [], []
    for size in _LISTS:
        found = np.empty((packets, size, sent.shape[1]), np.int16)
        search(nos.tables, y, h, noise_var, True, True, sent.shape[1], found)
        evidence = weigh(nos.tables, nos.payload_bits, y, h, noise_var, found)
        terms.append(evidence.terms[evidence.plausible])
        missed.append(~(found == sent[:, None]).all(axis=2).any(axis=1)[evidence.plausible])
    return np.concatenate(terms), np.concatenate(missed)


def cross_entropy(weights: Doubles, terms: Doubles, missed: Flags) -> float:
    odds = terms @ weights
    return float(np.mean(np.logaddexp(0, odds) - missed * odds))


def fit(terms: Doubles, missed: Flags) -> Doubles:
    """Logistic regression."""

    def slope(weights: Doubles, *_: object) -> Doubles:
        return (expit(terms @ weights) - missed) @ terms / len(terms)

    return minimize(cross_entropy, np.zeros(terms.shape[1]), (terms, missed), jac=slope, tol=1e-8).x


def main(
    packets: Annotated[int, typer.Option(min=100, max=200_000, help="To fit on.")] = 20_000,
) -> None:
    for bits, in_use in WEIGHTS.items():
        weights, unseen = fit(*examples(bits, packets, 0)), examples(bits, packets // 2, 1)
        for name, each in (("fitted", weights), ("in use", np.array(in_use))):
            shown = ", ".join(f"{weight:.3f}" for weight in each)
            print(f"{bits} bits, {name}: ({shown}), {cross_entropy(each, *unseen):.5f} nats")


if __name__ == "__main__":
    typer.run(main)
