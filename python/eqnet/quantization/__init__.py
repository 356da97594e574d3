"""Store soft bits in a few bits each."""

from pathlib import Path

from eqnet.constellations import Constellation, make_constellation
from eqnet.quantization.base import Quantizer
from eqnet.support.arrays import MAX_STREAMS, whole_number
from eqnet.support.names import choose

__all__ = ["QUANTIZERS", "Quantizer", "make_quantizer"]

QUANTIZERS = ("auto", "eqnet", "max-mi", "uniform")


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
    """
    method = choose(method, QUANTIZERS, "quantizer")
    streams = whole_number(streams, "streams", 1, MAX_STREAMS)
    constellation = make_constellation(modulation)
    if method == "auto":
        from eqnet.quantization.auto import best_quantizer

        method, model = best_quantizer(streams, constellation, bits_per_llr, model or None)
    if method == "eqnet":
        from eqnet.quantization.learned import learned_quantizer

        return learned_quantizer(streams, constellation, bits_per_llr, model or None)
    if model:
        raise ValueError(f'quantizer "{method}" takes no model; only "eqnet" does')
    from eqnet.quantization.scalar import scalar_quantizer

    return scalar_quantizer(method, streams, constellation, bits_per_llr)
