"""The description of a channel that scenarios, recipes, blocks and commands share."""

from os import PathLike, fspath
from pathlib import Path
from typing import Any

from pydantic import Field, field_validator, model_validator

from eqnet.support.documents import Document
from eqnet.support.names import choose

CHANNELS = (
    "awgn",
    "rayleigh",
    "etu",
    *(f"{family}-{letter}" for family in ("tdl", "cdl") for letter in "abcde"),
)
FILE_SUFFIXES = (".npz", ".npy", ".mat", ".dat", ".pcap")

_CORRELATION = ("tx_correlation", "rx_correlation")
_GRID = ("doppler", "subcarriers", "subcarrier_spacing", "symbols", "antenna_spacing")
_OPTIONS = {
    "awgn": (),
    "rayleigh": ("coherence", "antenna_spacing", *_CORRELATION),
    "etu": (*_GRID, *_CORRELATION),
    "tdl": ("delay_spread", *_GRID, *_CORRELATION),
    "cdl": ("delay_spread", *_GRID, "polarization"),
    "file": ("coherence", "axes", "variable", "shuffle"),
}


class ChannelOptions(Document):
    """A channel's name or file, and its options. A bare name or path stands for its defaults."""

    name: str = "rayleigh"
    """One of `CHANNELS`, or a path that ends in .npz, .npy, .mat, .dat or .pcap."""
    coherence: int = Field(default=1, ge=1, le=10**12)
    """Channel uses for which a matrix is held."""
    delay_spread: float = Field(default=100e-9, ge=0, le=1e-3)
    """RMS delay spread in seconds."""
    doppler: float = Field(default=0.0, ge=0, le=1e5)
    """Largest Doppler shift in Hz."""
    antenna_spacing: float | None = Field(default=None, gt=0, le=1000)
    """Wavelengths. Unset, it is 0.5 for CDL, and the other models' antennas are independent."""
    polarization: str = "single"
    """`single`, or `cross` for pairs of antennas that share a place."""
    tx_correlation: float = Field(default=0.0, ge=0, le=1)
    """Correlation of neighbouring transmit antennas."""
    rx_correlation: float = Field(default=0.0, ge=0, le=1)
    """Correlation of neighbouring receive antennas."""
    estimate_error: float = Field(default=0.0, ge=0, le=100)
    """Variance of the error in each entry of the matrix that the receiver is told."""
    subcarriers: int = Field(default=52, ge=1, le=8192)
    """Channel uses in one OFDM symbol."""
    subcarrier_spacing: float = Field(default=312.5e3, gt=0, le=1e8)
    """Hz."""
    symbols: int | None = Field(default=None, ge=1, le=10**12)
    """OFDM symbols until an independent channel. Unset: 1, or for ever with Doppler."""
    axes: str | None = None
    """The axes of a file's array, such as `receive,transmit,subcarrier,snapshot`."""
    variable: str | None = None
    """The array to read from a file that holds several."""
    shuffle: bool = True
    """Replay a file's snapshots in a seeded random order, not in the file's."""

    @property
    def family(self) -> str:
        """`awgn`, `rayleigh`, `etu`, `tdl`, `cdl` or `file`."""
        return self.name.partition("-")[0] if self.name in CHANNELS else "file"

    @classmethod
    def options_of(cls, name: str | PathLike[str]) -> tuple[str, ...]:
        """The options that have an effect on the channel of this name."""
        return (*_OPTIONS[cls(name=fspath(name)).family], "estimate_error")

    def relative_to(self, folder: Path) -> "ChannelOptions":
        """The same channel, with a file's relative path taken from the given folder."""
        if self.family != "file":
            return self
        return self.model_copy(update={"name": str(folder / Path(self.name).expanduser())})

    @model_validator(mode="before")
    @classmethod
    def _accept_bare_name(cls, data: Any) -> Any:
        return {"name": data} if isinstance(data, str | PathLike) else data

    @field_validator("name", mode="before")
    @classmethod
    def _settle_name(cls, name: Any) -> Any:
        if not isinstance(name, str | PathLike):
            return name
        text = fspath(name)
        if text.lower().endswith(FILE_SUFFIXES):
            return text
        try:
            return choose(text, CHANNELS, "channel")
        except ValueError as error:
            raise ValueError(f"{error}; or give a .npz, .npy, .mat, .dat or .pcap file") from None

    @field_validator("polarization")
    @classmethod
    def _settle_polarization(cls, name: str) -> str:
        return choose(name, ("single", "cross"), "polarization")

    @field_validator("axes", mode="before")
    @classmethod
    def _join_axes(cls, axes: Any) -> Any:
        return ",".join(map(str, axes)) if isinstance(axes, list | tuple) else axes or None

    @model_validator(mode="after")
    def _refuse_idle_options(self) -> "ChannelOptions":
        allowed = (*_OPTIONS[self.family], "estimate_error")
        for key, field in type(self).model_fields.items():
            if key not in ("name", *allowed) and getattr(self, key) != field.default:
                raise ValueError(
                    f'"{key}" has no effect on the channel {self.name}, '
                    f"whose options are {', '.join(allowed)}"
                )
        return self
