"""The seeded inputs that ours and the peers all get."""

import numpy as np

import eqnet
from eqnet.channels import Noise, noise_variance

Arrays = dict[str, np.ndarray]

# Eb/N0 in dB at which our default decoder loses 1% of the (648, 324) words.
LDPC_EBN0_DB = 1.85
PACKET_SNR_DB = 6.0


def _bits(*shape: int) -> np.ndarray:
    return np.random.default_rng(1).integers(0, 2, shape, np.uint8)


def mimo(streams: int, modulation: str, snr_db: float, uses: int) -> Arrays:
    """Rayleigh fading with a new H at every use, so that no work on H can be kept."""
    qam = eqnet.make_constellation(modulation)
    bits = _bits(uses, streams, qam.bits_per_symbol)
    h = eqnet.make_channel("rayleigh", streams, streams, seed=1).draw(uses)
    noise_var = np.float32(noise_variance(snr_db, streams))
    y = Noise(1).add((h @ qam.map(bits))[..., 0], noise_var)
    return {"bits": bits, "y": y, "h": h, "noise_var": np.array(noise_var)}


def symbols(count: int) -> Arrays:
    """256-QAM at 20 dB."""
    bits, noise_var = _bits(count, 8), np.float32(0.01)
    y = Noise(1).add(eqnet.make_constellation("256qam").map(bits)[:, 0], noise_var)
    return {"bits": bits, "y": y, "noise_var": np.array(noise_var)}


def words(count: int) -> Arrays:
    """The (648, 324) code by BPSK on AWGN, with its parity-check matrix."""
    from eqnet.coding.tables import table

    bits, variance = _bits(count, 324), 10 ** (-LDPC_EBN0_DB / 10)
    coded = eqnet.make_code("wifi-648-1/2").encode(bits)
    y = 2.0 * coded - 1 + np.random.default_rng(2).normal(0, variance**0.5, coded.shape)
    eye = np.eye(27, dtype=np.uint8)
    blocks = [[np.roll(eye, s, 1) * (s >= 0) for s in row] for row in table("wifi")["648-1/2"]]
    llr = (2 * y / variance).astype(np.float32)
    return {"bits": bits, "coded": coded, "llr": llr, "checks": np.block(blocks)}


def packets(count: int) -> Arrays:
    """32-bit packets over 4×4 block fading: by NOS, and as the polar code's exact LLRs."""
    bits, noise_var = _bits(count, 21), np.float32(noise_variance(PACKET_SNR_DB, 4))
    h = eqnet.make_channel("rayleigh", 4, 4, seed=1).draw(count)
    y = Noise(1).add(h @ eqnet.make_nos(32).encode(bits), noise_var)
    coded = eqnet.make_code("polar", k=21, n=64).encode(bits)
    held = np.repeat(h, 8, axis=0)
    x = eqnet.make_constellation("qpsk").map(coded).reshape(-1, 4, 1)
    received = Noise(1).add((held @ x)[..., 0], noise_var)
    llr = eqnet.make_detector("exact", 4, "qpsk")(received, held, noise_var).reshape(count, 64)
    return {"bits": bits, "y": y, "h": h, "noise_var": np.array(noise_var), "llr": llr}
