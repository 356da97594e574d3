"""What a receiver's user chooses. All else it learns from the frames."""

from dataclasses import dataclass
from pathlib import Path

from eqnet.detection import DETECTORS
from eqnet.harq.receiver import DEFAULT_LIMIT_BYTES
from eqnet.kernels.workers import MAX_THREADS
from eqnet.models.store import load_model
from eqnet.quantization import QUANTIZERS
from eqnet.support.arrays import whole_number
from eqnet.support.names import choose


@dataclass(frozen=True)
class ReceiverOptions:
    """Names and models are checked here, before any frame has said which link they are for.

    quantizer: for the soft bits of failed blocks, or "none" for float32.
    passes: how often a failed block is estimated, detected and decoded, at most.
    limit_bytes: of the HARQ buffer.
    """

    detector: str = "auto"
    quantizer: str = "auto"
    bits_per_llr: float = 3
    detector_model: str | Path | None = None
    quantizer_model: str | Path | None = None
    threads: int = 1
    passes: int = 4
    limit_bytes: int = DEFAULT_LIMIT_BYTES

    def __post_init__(self) -> None:
        for part, names in (("detector", DETECTORS), ("quantizer", (*QUANTIZERS, "none"))):
            name = choose(getattr(self, part), dict.fromkeys(("auto", *names)), part)
            object.__setattr__(self, part, name)
        whole_number(self.threads, "threads", 1, MAX_THREADS)
        whole_number(self.passes, "passes", 1, 16)
        for model in (self.detector_model, self.quantizer_model):
            if model:
                load_model(model)
