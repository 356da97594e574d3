"""A receiver of a coded link: its description in a scenario, and its parts once built."""

from pathlib import Path
from typing import Any

from pydantic import Field, field_validator, model_validator

import eqnet
from eqnet.coding import code_options
from eqnet.decoding import MAX_PASSES
from eqnet.demapping import DEMAPPERS, FitOptions
from eqnet.detection import DETECTORS
from eqnet.link import Link
from eqnet.simulation.scenario import BaseReceiver
from eqnet.support.arrays import Complex, Real
from eqnet.support.names import choose

Options = dict[str, bool | int | float | str]

_DECODER_KEYS = {"method": "decoder", "iterations": "iterations", "list_size": "list_size"}


def decoder_options(code: str, decoder: Options) -> dict[str, Any]:
    """A receiver's decoder settings as options of `make_code`."""
    keys = [key for key, option in _DECODER_KEYS.items() if option in code_options(code)]
    return {_DECODER_KEYS[choose(key, keys, "key of decoder")]: decoder[key] for key in decoder}


class Receiver(BaseReceiver):
    """A detector, or LMMSE with a demapper; a quantizer if any; and the decoder's settings.

    With neither a detector nor a demapper, the detector is "auto". So is the quantizer, where only
    its `bits_per_llr` or its model is given.
    """

    detector: str | None = None
    options: Options = Field({})
    demapper: str | None = None
    fit: FitOptions | None = None
    model: str | None = None
    quantizer: str | None = None
    bits_per_llr: float = Field(3, gt=0, le=32)
    quantizer_model: str | None = None
    decoder: Options = Field({})
    estimate_error: float = Field(0, ge=0, le=100)
    added_noise_var: float = Field(0, ge=0, le=1e6)
    passes: int = Field(1, ge=1, le=MAX_PASSES)

    def relative_to(self, folder: Path) -> "Receiver":
        given = {key: getattr(self, key) for key in ("model", "quantizer_model")}
        places = {key: folder / Path(name).expanduser() for key, name in given.items() if name}
        # Anything else is a model's name.
        return self.model_copy(update={k: str(path) for k, path in places.items() if path.exists()})

    @property
    def detector_method(self) -> str:
        return self.detector or ("lmmse" if self.demapper else "auto")

    @property
    def quantizer_method(self) -> str | None:
        wanted = {"bits_per_llr", "quantizer_model"} & self.model_fields_set
        return self.quantizer or ("auto" if wanted else None)

    @field_validator("detector")
    @classmethod
    def _known_detector(cls, name: str | None) -> str | None:
        return name and choose(name, DETECTORS, "detector")

    @field_validator("demapper")
    @classmethod
    def _known_demapper(cls, name: str | None) -> str | None:
        return name and choose(name, DEMAPPERS, "demapper")

    @field_validator("quantizer")
    @classmethod
    def _known_quantizer(cls, name: str | None) -> str | None:
        from eqnet.quantization import QUANTIZERS

        return name and choose(name, QUANTIZERS, "quantizer")

    @field_validator("options", mode="before")
    @classmethod
    def _as_options(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        return {str(key).lower().replace("-", "_"): value for key, value in given.items()}

    @model_validator(mode="after")
    def _consistent(self) -> "Receiver":
        if self.demapper and self.detector not in (None, "lmmse"):
            raise ValueError(f"only the detector lmmse takes a demapper, not {self.detector}")
        if self.fit and (self.demapper != "llrnet" or self.fit.background):
            raise ValueError("fit is for the demapper llrnet, and never runs in the background")
        return self


class BuiltReceiver:
    """link: the scenario's link with this receiver's decoder."""

    def __init__(self, receiver: Receiver, link: Link) -> None:
        self.settings, self.link = receiver, link
        self._detector = self._make_detector()
        self.method = self._detector.method
        self.quantizer = None
        if method := receiver.quantizer_method:
            self.quantizer = eqnet.make_quantizer(
                method,
                link.streams,
                link.constellation,
                receiver.bits_per_llr,
                receiver.quantizer_model,
            )
        self.front_end = (
            self._detector.identity,
            receiver.estimate_error,
            receiver.added_noise_var,
        )
        """Equal for receivers that find the same LLRs."""
        self.identity = f"{self._detector.identity} {self.quantizer and self.quantizer.identity}"

    def for_batch(self) -> "BuiltReceiver":
        """One that remembers nothing of earlier batches."""
        return BuiltReceiver(self.settings, self.link) if self.settings.fit else self

    def detect(
        self, y: Complex, h: Complex, noise_var: float | Real, prior: Real | None = None
    ) -> Real:
        return self._detector(y, h, noise_var + self.settings.added_noise_var, prior=prior)

    def stored(self, llr: Real) -> Real:
        """The LLRs (uses, streams, bits) as they come back from storage."""
        if not self.quantizer:
            return llr
        return self.quantizer.decompress(self.quantizer.compress(llr), len(llr))

    def _make_detector(self) -> Any:
        receiver, link = self.settings, self.link
        options: dict[str, Any] = {"model": receiver.model}
        if receiver.fit:
            fitted = eqnet.make_demapper("llrnet", link.constellation, fit=receiver.fit, **options)
            options = {"demapper": fitted}
        elif receiver.demapper:
            options["demapper"] = receiver.demapper
        if taken := {"method", "streams", "modulation", "model"} & set(receiver.options):
            raise ValueError(f"options: {taken.pop()} is not an option of a detector")
        method, options = receiver.detector_method, receiver.options | options
        return eqnet.make_detector(method, link.streams, link.constellation, **options)
