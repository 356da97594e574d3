"""What the quantizer "auto" stands for."""

from pathlib import Path

from eqnet.constellations import Constellation
from eqnet.models.eqnet_model import find_quantizer_model
from eqnet.quantization.base import whole_bits
from eqnet.quantization.codebook import MAX_WIDTH


def best_quantizer(
    streams: int, constellation: Constellation, bits_per_llr: float, model: str | Path | None
) -> tuple[str, str | Path | None]:
    """The method and the model. It is "max-mi" only where no model serves the link and size."""
    if model:
        return "eqnet", model
    bits = constellation.bits_per_symbol
    total = whole_bits(bits_per_llr, bits, 1, 32 * bits)
    found = find_quantizer_model(streams, constellation.name, bits_per_llr)
    if found and 3 <= total <= 3 * MAX_WIDTH:
        return "eqnet", found.folder
    return "max-mi", None
