"""Find the model of each learned method, and set up its kernel."""

from pathlib import Path

from eqnet.constellations import Constellation
from eqnet.detection import list_estimator, oamp
from eqnet.detection.base import Kernel
from eqnet.detection.classical import qam_levels
from eqnet.detection.latent_estimator import latent_estimator
from eqnet.models.eqnet_model import has_own_estimator, load_estimator_model, read_details
from eqnet.models.store import Model, find_model, load_model

Choice = str | Path | None


def eqnet(
    streams: int, constellation: Constellation, model: Choice = None, average: bool | None = None
) -> tuple[str, Kernel]:
    """Returns the detector's identity and its kernel, as the others here do.

    The shared model serves, unless the user has trained one for this very link, or gives
    `average`, which only the models for one link know.
    """
    qam_levels("eqnet", constellation)
    if average not in (None, False, True):
        raise ValueError(f"average must be True or False, not {average!r}")
    shared = average is None and streams <= list_estimator.MOST_STREAMS
    if not model and shared and not has_own_estimator(streams, constellation.name):
        model = list_estimator.SHARED_MODEL
    if model and (loaded := load_model(model)).manifest.kind == list_estimator.KIND:
        if average is not None:
            raise ValueError(f'model {loaded.folder} averages nothing: leave "average" out')
        kernel = list_estimator.list_estimator(loaded, streams, constellation)
        return _identity("eqnet", loaded), kernel
    loaded = load_estimator_model(model, streams, constellation.name)
    averaged = average is not False and read_details(loaded).estimator != "raw"
    kernel = latent_estimator(loaded, streams, constellation, averaged)
    return _identity("eqnet", loaded) + " averaged" * averaged, kernel


def eqnet_paper(
    streams: int, constellation: Constellation, model: Choice = None
) -> tuple[str, Kernel]:
    model = model or _for_link("eqnet-paper", streams, constellation, "2x2-64qam")
    loaded = load_estimator_model(model, streams, constellation.name)
    if read_details(loaded).estimator != "raw":
        raise ValueError(f'model {loaded.folder} is not of the paper\'s design; use method "eqnet"')
    return _identity("eqnet-paper", loaded), latent_estimator(loaded, streams, constellation, False)


def oampnet2(
    streams: int, constellation: Constellation, model: Choice = None
) -> tuple[str, Kernel]:
    model = model or _for_link(oamp.KIND, streams, constellation, "4x4-16qam")
    loaded = load_model(model, oamp.KIND, streams=streams, modulation=constellation.name)
    return _identity(oamp.KIND, loaded), oamp.oampnet2(loaded, streams, constellation)


def _identity(method: str, model: Model) -> str:
    return f"{method} {model.name} {model.manifest.fingerprint}"


def _for_link(method: str, streams: int, constellation: Constellation, recipe: str) -> Path:
    qam_levels(method, constellation)
    name = f"{method}-{streams}x{streams}-{constellation.name}"
    if folder := find_model(name):
        return folder
    raise ValueError(
        f"no {method} model for {streams} stream{'s' * (streams > 1)} of {constellation.name}; "
        f'use method "auto", or train one with "eqnet train {method}-{recipe} --streams {streams} '
        f'--modulation {constellation.name} --name {name}"'
    )
