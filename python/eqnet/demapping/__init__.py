"""Soft demappers: LLRs from equalised symbols, for any constellation."""

from pathlib import Path

from numpy.typing import ArrayLike

from eqnet.constellations import Constellation
from eqnet.demapping.base import Demapper
from eqnet.demapping.classical import ClassicalDemapper
from eqnet.demapping.fitting import FitOptions
from eqnet.demapping.llrnet import NetworkDemapper, load_network, model_link
from eqnet.demapping.noise import estimate_noise_var
from eqnet.demapping.points import resolve
from eqnet.demapping.spot import SpotDemapper
from eqnet.models.store import find_model
from eqnet.support.names import choose

__all__ = ["DEMAPPERS", "Demapper", "FitOptions", "estimate_noise_var", "make_demapper"]

DEMAPPERS = ("llrnet", "exact", "maxlog")


def make_demapper(
    method: str,
    modulation: str | Constellation | ArrayLike,
    model: str | Path | None = None,
    *,
    labels: ArrayLike | None = None,
    clip: float | None = None,
    fit: FitOptions | None = None,
) -> Demapper:
    """Return a demapper: `demapper(y, noise_var)` gives LLRs as (symbols, bits).

    modulation: a name, or points. Point i carries the bits of `labels[i]`, by default those of i.
    model: the folder or name of an LLRnet, in place of the shipped one.
    clip: the largest magnitude of an LLR.
    fit: train an LLRnet on the received symbols, as is done anyway for points with no model.

    >>> make_demapper("exact", "bpsk")([-0.5], noise_var=1.0)
    array([[2.]], dtype=float32)
    """
    method = choose(method, DEMAPPERS, "demapper")
    constellation = resolve(modulation, labels)
    if (model or fit) and method != "llrnet":
        raise ValueError(f'only the demapper "llrnet" takes a model or is fitted, not "{method}"')
    if model and fit:
        raise ValueError("give either a model or fit, not both")
    if method != "llrnet":
        return ClassicalDemapper(method, constellation, clip)
    if not fit and (model := model or stored_model(constellation)):
        identity, network = load_network(model, constellation)
        return NetworkDemapper(identity, constellation, network, clip)
    if not fit and not needs_fit(constellation):
        return ClassicalDemapper("exact", constellation, clip)
    return SpotDemapper(constellation, fit or FitOptions(), clip)


def stored_model(constellation: Constellation) -> Path | None:
    """The folder of the shipped LLRnet for a constellation."""
    return find_model("llrnet-" + model_link(constellation).replace("/", "-"))


def needs_fit(constellation: Constellation) -> bool:
    """Whether LLRnet has no model for these points. Those with linear LLRs need none."""
    linear = constellation.bits_per_symbol == 1 or constellation.name == "qpsk"
    return not linear and stored_model(constellation) is None
