"""Store soft bits in a few bits each."""

from pathlib import Path

from eqnet.constellations import Constellation, make_constellation
from eqnet.quantization.base import Quantizer
from eqnet.support.arrays import MAX_STREAMS, whole_number
from eqnet.support.names import choose

__all__ = ["QUANTIZERS", "Quantizer", "make_quantizer"]

QUANTIZERS = ("auto", "vector", "eqnet", "max-mi", "uniform")


def make_quantizer(
    method: str,
    streams: int,
    modulation: str | Constellation,
    bits_per_llr: float = 3,
    model: str | Path | None = None,
) -> Quantizer:
    """Return a quantizer, with `compress(llr)` and `decompress(data, uses)`.

    method: "auto" takes the best one at hand, which a later release may change. So store its
    `identity` with its bytes, as `eqnet.softbits` does.
    bits_per_llr: any size at which a symbol takes a whole number of bits.
    model: a model's folder or name, for a learned method.

    >>> quantizer = make_quantizer("auto", 2, "64qam", bits_per_llr=3)
    >>> data = quantizer.compress(np.full((100, 2, 6), -4.0))
    >>> quantizer.method, len(data)
    ('vector', 450)
    >>> bool(np.allclose(quantizer.decompress(data, 100), -4, atol=1.5))
    True
    """
    # Imported here, so that naming the methods does not cost the start of numba.
    from eqnet.models.store import load_model
    from eqnet.quantization import vector
    from eqnet.quantization.auto import best_model
    from eqnet.quantization.learned import learned_quantizer
    from eqnet.quantization.scalar import scalar_quantizer

    method = choose(method, QUANTIZERS, "quantizer")
    streams = whole_number(streams, "streams", 1, MAX_STREAMS)
    constellation = make_constellation(modulation)
    if method in ("max-mi", "uniform") and model:
        raise ValueError(f'quantizer "{method}" takes no model; only "vector" and "eqnet" do')
    if method == "auto" and not model:
        model = best_model(streams, constellation, bits_per_llr)
        method = method if model else "max-mi"
    elif method == "vector" and not model:
        model = vector.default_model(constellation)
    if method in ("max-mi", "uniform"):
        return scalar_quantizer(method, streams, constellation, bits_per_llr)
    if model and (method == "vector" or load_model(model).manifest.kind == vector.KIND):
        stored = load_model(model, vector.KIND, modulation=constellation.name)
        return vector.vector_quantizer(streams, constellation, bits_per_llr, stored)
    return learned_quantizer(streams, constellation, bits_per_llr, model or None)
