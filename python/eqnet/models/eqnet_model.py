"""EQ-Net models: what their folders hold, and which one serves a link."""

from contextlib import suppress
from pathlib import Path
from typing import Literal

from pydantic import Field

from eqnet.models.dense import Network, load_network
from eqnet.models.store import SHIPPED_FOLDER, Model, find_model, load_model, model_folders
from eqnet.support.documents import Document, validate

KIND = "eqnet"
ENCODER, DECODER, ESTIMATOR = "encoder.onnx", "decoder.onnx", "estimator.onnx"
CODEBOOKS = "codebooks.npz"
# A model for this many streams also serves any multiple of them, tile by tile.
TILE_STREAMS = 16


class Details(Document):
    """rows: the streams that pass through a network together, to give `latents` numbers.

    bits_per_llr: the size that the model was trained for.
    estimator: "features" reads EP's beliefs after `iterations`; "raw" reads y, H and the noise
    of `receivers` antennas.
    """

    rows: int = Field(ge=1, le=64)
    latents: int = Field(ge=1, le=1024)
    bits_per_llr: float
    estimator: Literal["features", "raw"] | None
    iterations: int = Field(ge=1, le=100)
    receivers: int = Field(ge=1, le=1024)


def read_details(model: Model) -> Details:
    return validate(model.manifest.details, Details, f"model {model.folder}")


class SoftBitModel:
    """A loaded EQ-Net model for `streams` streams of a modulation."""

    def __init__(self, model: Model, streams: int, bits_per_symbol: int) -> None:
        self.model = model
        self.details = read_details(model)
        self.row_llrs = self.details.rows * bits_per_symbol
        self.identity = f"eqnet {model.name} {model.manifest.fingerprint}"
        if streams % self.details.rows:
            raise ValueError(f"model {model.folder} takes {self.details.rows} streams at a time")

    def network(self, name: str, inputs: int, outputs: int) -> Network:
        return load_network(self.model, name, inputs, outputs)

    def encoder(self) -> Network:
        return self.network(ENCODER, self.row_llrs, self.details.latents)

    def decoder(self) -> Network:
        return self.network(DECODER, self.details.latents, self.row_llrs)


def model_name(streams: int, modulation: str) -> str:
    """The name under which a link's model is looked for."""
    return f"eqnet-{streams}x{streams}-{modulation}"


def has_own_estimator(streams: int, modulation: str) -> bool:
    """Whether the user has trained an estimator that this link finds by its name."""
    folder = find_model(model_name(streams, modulation))
    return bool(
        folder and folder.parent != SHIPPED_FOLDER and ESTIMATOR in load_model(folder).files
    )


def load_estimator_model(model: str | Path | None, streams: int, modulation: str) -> Model:
    for choice in [model] if model else _candidates(model_name(streams, modulation)):
        loaded = load_model(choice, KIND, modulation=modulation, streams=streams)
        if ESTIMATOR in loaded.files:
            return loaded
        if model:
            raise ValueError(f"model {loaded.folder} is a quantizer only: it has no estimator")
    raise _no_model("estimator", streams, modulation, "exact" if streams == 1 else "ep")


def load_quantizer_model(
    model: str | Path | None, streams: int, modulation: str, bits_per_llr: float
) -> Model:
    """Without a `model`, the one for this link that was trained nearest to `bits_per_llr`."""
    if not model:
        if found := find_quantizer_model(streams, modulation, bits_per_llr):
            return found
        raise _no_model("quantizer", streams, modulation, "auto")
    if streams % TILE_STREAMS == 0:
        with suppress(ValueError):  # which the next line raises again, if the model is damaged
            return load_model(model, KIND, modulation=modulation, streams=TILE_STREAMS)
    return load_model(model, KIND, modulation=modulation, streams=streams)


def find_quantizer_model(streams: int, modulation: str, bits_per_llr: float) -> Model | None:
    """None if the link has no model. A damaged one raises a ValueError."""
    for size in [streams] + [TILE_STREAMS] * (streams % TILE_STREAMS == 0):
        folders = _candidates(model_name(size, modulation))
        models = [load_model(each, KIND, modulation=modulation, streams=size) for each in folders]
        if models:
            return min(models, key=lambda m: abs(read_details(m).bits_per_llr - bits_per_llr))
    return None


def _candidates(name: str) -> list[Path]:
    """The link's model, and those for other sizes, such as eqnet-2x2-64qam-2bit."""
    return [
        folder
        for folder in sorted(model_folders(), key=lambda folder: folder.name != name)
        if folder.name == name
        or (folder.name.startswith(f"{name}-") and folder.name.endswith("bit"))
    ]


def _no_model(part: str, streams: int, modulation: str, alternative: str) -> ValueError:
    return ValueError(
        f"no eqnet {part} model for {streams} stream{'s' * (streams > 1)} of {modulation}; "
        f'use method "{alternative}", or train one with '
        f'"eqnet train eqnet --streams {streams} --modulation {modulation}"'
    )
