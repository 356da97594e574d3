"""What the quantizer "auto" stands for."""

from pathlib import Path

from eqnet.constellations import Constellation
from eqnet.models.eqnet_model import find_quantizer_model
from eqnet.models.store import SHIPPED_FOLDER, find_model, load_model
from eqnet.quantization import learned, vector
from eqnet.quantization.base import whole_bits
from eqnet.quantization.scalar import MAX_SCALAR_BITS

# From this size on, "max-mi" loses about as little as "vector" does at 3 bits, and is faster.
_SCALAR_FROM_BITS = 4


def best_model(streams: int, constellation: Constellation, bits_per_llr: float) -> Path | None:
    """The folder of the best model for this link and size, or None where "max-mi" is the choice.

    A model that the user trained for the link comes first, and then the vector quantizer, which
    loses less than the shipped EQ-Net models. A damaged model is an error, and is not passed over.
    """
    bits = constellation.bits_per_symbol
    total = whole_bits(bits_per_llr, streams * bits, 1, streams * bits * MAX_SCALAR_BITS)
    own = find_quantizer_model(streams, constellation.name, bits_per_llr)
    if own and own.folder.parent != SHIPPED_FOLDER and learned.serves(own, bits, bits_per_llr):
        return own.folder
    folder = find_model(vector.model_name(constellation.name))
    if not folder or total >= _SCALAR_FROM_BITS * streams * bits:
        return None
    return folder if total / streams in vector.symbol_bits(load_model(folder), bits) else None
