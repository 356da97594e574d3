"""How complex samples are stored."""

import numpy as np
from sigmf.sigmffile import dtype_info

from eqnet.support.arrays import Complex
from eqnet.support.names import choose, simplified

_WIDE = ("cf32", "cf64", "ci16", "ci32", "cu16", "cu32")
FORMATS = (*(f"{kind}_{order}" for kind in _WIDE for order in ("le", "be")), "ci8", "cu8")

# What UHD, SoapySDR and older recorders call them.
_ALIASES = {
    **{kind: f"{kind}_le" for kind in _WIDE},
    **dict.fromkeys(("sc16", "cs16"), "ci16_le"),
    **dict.fromkeys(("sc8", "cs8", "ci8le", "ci8be"), "ci8"),
    **dict.fromkeys(("cu8le", "cu8be"), "cu8"),
    "fc32": "cf32_le",
    "fc64": "cf64_le",
}


class SampleFormat:
    """One of SigMF's complex data types."""

    def __init__(self, name: str) -> None:
        plain = simplified(name)
        if plain.startswith(("rf", "ri", "ru")):
            raise ValueError(f"{name[:20]} has real samples, and a receiver needs complex ones")
        self.name = _ALIASES.get(plain) or choose(name, FORMATS, "sample format")
        self._part = dtype_info(self.name)["component_dtype"]
        self.size: int = 2 * self._part.itemsize

    def decode(self, data: memoryview, channels: int) -> Complex:
        """(samples, channels). Integers get a full scale of 1, and floats are not copied."""
        with np.errstate(over="ignore", invalid="ignore"):
            parts = np.frombuffer(data, self._part).astype(np.float32, copy=False)
        if self._part.kind != "f":
            full_scale = np.float32(2.0 ** (8 * self._part.itemsize - 1))
            if self._part.kind == "u":
                parts -= full_scale
            parts /= full_scale
        return parts.view(np.complex64).reshape(-1, channels)
