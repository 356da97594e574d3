"""Measured channels: from an array in a user's file to scaled matrices in a known order."""

import logging
import re
from functools import lru_cache
from os import PathLike
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from eqnet.channels.formats.arrays import read_array
from eqnet.channels.formats.subcarriers import junk_share, useful_subcarriers
from eqnet.support.arrays import Complex
from eqnet.support.names import choose

_ORDER = ("snapshot", "subcarrier", "receive", "transmit")
_SPELLINGS = {
    "snapshot": ("snapshots", "time", "packet", "packets", "sample", "samples"),
    "subcarrier": ("subcarriers", "frequency", "freq"),
    "receive": ("rx", "receiver", "receivers"),
    "transmit": ("tx", "stream", "streams", "transmitter", "transmitters"),
    "iq": (),
}
_SYNONYMS = {word: axis for axis, words in _SPELLINGS.items() for word in words}
_MOST_ANTENNAS_ASSUMED = 8

_log = logging.getLogger("eqnet")


def load_responses(
    path: str | PathLike[str],
    receivers: int,
    streams: int,
    axes: str | None = None,
    variable: str | None = None,
) -> Complex:
    """A file's channels at unit mean power: (snapshots, subcarriers, receivers, streams).

    A file with more antennas gives its first ones. Null subcarriers are left out, with a warning
    in the log. The result is shared, so it is read-only.

    >>> np.save("flat.npy", np.full((10, 30, 3, 2), 5.0))
    >>> h = load_responses("flat.npy", receivers=2, streams=2)
    >>> h.shape, float(abs(h).max())
    ((10, 30, 2, 2), 1.0)
    """
    file = Path(path).expanduser()
    try:
        status = file.stat()
        version = (status.st_mtime_ns, status.st_size)
        return _load(file.absolute(), version, receivers, streams, axes, variable)
    except OSError as error:
        raise ValueError(f"channel file {path}: cannot read it: {error.strerror}") from None
    except ValueError as error:
        raise ValueError(f"channel file {path}: {error}") from None


# A sweep makes the same channel for every batch, with another seed.
@lru_cache(maxsize=1)
def _load(
    path: Path,
    _version: tuple[int, int],
    receivers: int,
    streams: int,
    axes: str | None,
    variable: str | None,
) -> Complex:
    array, notes, is_log = read_array(path, variable)
    if is_log and (axes or variable):
        raise ValueError('the options "axes" and "variable" have no effect on a log')
    if axes:
        names = _parse_axes(axes)
    else:
        names = list(_ORDER) if is_log else _assume_axes(array.shape, receivers, streams)
    h = _arrange(array, names)
    if h.shape[2] < receivers or h.shape[3] < streams:
        hint = f'; if the axes of {array.shape} are not {",".join(names)}, name them with "axes"'
        raise ValueError(
            f"it has {h.shape[2]} receive and {h.shape[3]} transmit antennas, but the link needs "
            f"{receivers} and {streams}{'' if is_log else hint}"
        )
    h = _without_nulls(_scale(h[:, :, :receivers, :streams]), notes)
    for note in notes:
        _log.warning("channel file %s: %s", path, note)
    h.flags.writeable = False
    return h


def _parse_axes(axes: str) -> list[str]:
    words = re.findall(r"[^\s,;()\[\]]+", axes.lower())
    names = [_SYNONYMS.get(word) or choose(word, list(_SPELLINGS), "axis") for word in words]
    if any(names.count(name) > 1 for name in names if name != "snapshot"):
        raise ValueError(f'only "snapshot" may stand twice in the axes "{axes}"')
    return names


def _assume_axes(shape: tuple[int, ...], receivers: int, streams: int) -> list[str]:
    """The usual order, as long as only the last two axes can be the antennas."""
    if len(shape) < 2 or (len(shape) == 2 and 1 in shape and receivers == streams == 1):
        return ["snapshot"] * len(shape)
    antennas = shape[-2:]
    plausible = antennas == (receivers, streams) or max(antennas) <= _MOST_ANTENNAS_ASSUMED
    rivals = [size for size in shape[:-2] if 1 < size <= max(antennas)]
    if len(shape) <= len(_ORDER) and plausible and not rivals:
        return [*_ORDER[: len(shape) - 2], *_ORDER[2:]]
    raise ValueError(
        f"the axes of its array {shape} are ambiguous; name them in order with the option "
        f'"axes", from {", ".join(_SPELLINGS)}: for example "receive,transmit,subcarrier,snapshot"'
    )


def _arrange(array: NDArray, names: list[str]) -> NDArray:
    """Put the axes in `_ORDER`. One that is not named has length 1."""
    if len(names) < array.ndim:  # MATLAB has no vectors, only rows and columns
        array = array.squeeze()
    if len(names) < array.ndim:
        raise ValueError(f"{len(names)} axes are named, but its array has the shape {array.shape}")
    array = array.reshape(array.shape + (1,) * (len(names) - array.ndim))  # MATLAB drops these
    if "iq" in names:
        parts = np.moveaxis(array, names.index("iq"), 0)
        if len(parts) != 2 or np.iscomplexobj(parts):
            raise ValueError('the axis "iq" must hold two real numbers')
        array, names = parts[0] + 1j * parts[1], [name for name in names if name != "iq"]
    groups = [[axis for axis, name in enumerate(names) if name == wanted] for wanted in _ORDER]
    shape = [int(np.prod([array.shape[axis] for axis in group])) for group in groups]
    return array.transpose([axis for group in groups for axis in group]).reshape(shape)


def _without_nulls(h: Complex, notes: list[str]) -> Complex:
    power = np.mean(abs(h) ** 2, axis=(0, 2, 3), dtype=np.float64)
    kept = useful_subcarriers(power)
    if len(kept) < len(power):
        share = 1 - power[kept].sum() / power.sum()
        notes.append(
            f"left out {len(power) - len(kept)} null subcarriers of {len(power)}, "
            f"which held {share:.0%} of the power"
        )
        h = _scale(h[:, kept])
    if (share := junk_share(power[kept])) > 0.5:
        notes.append(
            f"a few subcarriers hold {share:.0%} of the power; remove them if they are junk"
        )
    return h


def _scale(h: NDArray) -> Complex:
    """One gain for the whole file, so that its fades stay fades."""
    damaged = np.flatnonzero(~np.isfinite(h).all(axis=(1, 2, 3)))
    if len(damaged):
        raise ValueError(
            f"{len(damaged)} of its snapshots hold NaN or infinity, first number {damaged[0]} "
            "(counted from 0); remove them"
        )
    h = h.astype(np.result_type(h, np.complex64), order="C")
    parts = h.view(h.real.dtype)
    peak = max(parts.max(), -parts.min())
    if peak == 0:
        raise ValueError("every entry is 0")
    parts /= peak  # first, or the squares could overflow or vanish
    parts /= np.sqrt(2 * np.square(parts).mean(dtype=np.float64))
    return h.astype(np.complex64, copy=False)
