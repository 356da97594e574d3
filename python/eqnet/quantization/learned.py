"""The EQ-Net quantizer: an encoder, a codebook for each latent, and the decoder.

It follows Arvinte, Vishwanath, Tewfik and Tamir's EQ-Net (2022), section 2.6.
"""

from pathlib import Path

from eqnet.constellations import Constellation
from eqnet.models.eqnet_model import CODEBOOKS, SoftBitModel, load_quantizer_model, read_details
from eqnet.models.store import Model
from eqnet.quantization.base import Quantizer, whole_bits
from eqnet.quantization.codebook import MAX_WIDTH, nearest_level_codebook
from eqnet.quantization.levels import LevelCodec


def learned_quantizer(
    streams: int, constellation: Constellation, bits_per_llr: float, model: str | Path | None
) -> Quantizer:
    bits = constellation.bits_per_symbol
    if constellation.levels is None:
        raise ValueError(f'quantizer "eqnet" takes QAM, not {constellation.name}; use "max-mi"')
    whole_bits(bits_per_llr, streams * bits, 1, streams * bits * 32)
    stored = load_quantizer_model(model, streams, constellation.name, bits_per_llr)
    loaded = SoftBitModel(stored, streams, bits)
    latents = loaded.details.latents
    total = whole_bits(bits_per_llr, loaded.row_llrs, latents, latents * MAX_WIDTH)
    # levels[latent, 2**w : 2**(w + 1)] are those of w bits. widths[n] shares out latents + n bits.
    arrays = stored.arrays(CODEBOOKS)
    levels, table = arrays.get("levels"), arrays.get("widths")
    if (
        levels is None
        or table is None
        or levels.shape != (latents, 2 << MAX_WIDTH)
        or table.shape != (latents * (MAX_WIDTH - 1) + 1, latents)
        or not set(table.ravel()) <= set(range(1, MAX_WIDTH + 1))
    ):
        raise ValueError(f"model {stored.folder}: {CODEBOOKS} does not fit {latents} latents")
    widths = table[total - latents].astype(int)
    codebook = nearest_level_codebook(
        [row[1 << width : 2 << width] for row, width in zip(levels, widths, strict=True)]
    )
    identity = f"{loaded.identity} {streams}x{constellation.name} {total} bits"
    codec = LevelCodec(loaded.row_llrs, codebook, (loaded.encoder(), loaded.decoder()))
    return Quantizer(identity, (streams, bits), codec)


def serves(model: Model, bits_per_symbol: int, bits_per_llr: float) -> bool:
    """Whether a size gives each of the model's latents from 1 to MAX_WIDTH bits."""
    details = read_details(model)
    total = round(bits_per_llr * details.rows * bits_per_symbol)
    return details.latents <= total <= details.latents * MAX_WIDTH
