"""What the receiver hears, and why blocks fail when they do."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from eqnet.decoding import Decoding
from eqnet.link import Link
from eqnet.modem.effort import has_margin
from eqnet.ofdm import Frame

_RECENT = 32  # frames, a third of a second at 1 MS/s
# Against the best antenna. Two antennas in Rayleigh fading differ so much 3 times in 1,000.
_DEAF_DB = 15
_CLIPPED = 2e-3  # of the samples at the extremes. Clipping so many leaves about 33 dB of SNR.
_ALIKE_DB = 15  # of conditioning: the weaker path has a thirtieth of the power
_FAINT = 0.1  # of the noise: so little interference is as likely an error of measuring
_TOO_FAST = 1e-4  # RMS cycles a sample, or more than one cycle in a frame of the default length


class _Failure(NamedTuple):
    frame: Frame
    link: Link
    share: float
    number: int
    hurried: bool


class Health:
    """Keeps a few frames, and works on them only when it is asked."""

    def __init__(self) -> None:
        self._frames = 0
        self._typical: tuple[Frame, int] | None = None
        self._latest: _Failure | None = None
        self._worst: _Failure | None = None

    def note(self, frames: Sequence[Frame], decoding: Decoding, hurried: bool) -> None:
        """Take frames whose blocks have had all their passes."""
        link, first = decoding.link, 0
        for frame in frames:
            self._frames += 1
            blocks = frame.header.count // link.uses
            # The short frame at the end of a file says little about motion and clocks.
            kept, since = self._typical or (frame, self._frames)
            if 2 * len(frame.field.y) >= len(kept.field.y) or self._frames - since > _RECENT:
                self._typical = frame, self._frames
            if failed := blocks - np.count_nonzero(decoding.ok[first : first + blocks]):
                self._note_failure(_Failure(frame, link, failed / blocks, self._frames, hurried))
            first += blocks

    def report(self) -> dict[str, Any]:
        """A recent frame's measurements, and nothing before the first frame.

        The carrier offset is in subcarriers, and the RMS Doppler spread in cycles a sample. The
        interference is against the signal, or None if there is none beside the noise.
        """
        if not self._typical:
            return {}
        frame = self._typical[0]
        field = frame.best
        heard = field.interference * field.antenna_snr.mean() > _FAINT
        return frame.measurements() | {
            "antenna_snr_db": _db(field.antenna_snr).tolist(),
            "doppler": field.doppler,
            "interference_db": float(_db(field.interference)) if heard else None,
        }

    def diagnosis(self, ever: bool = False) -> str | None:
        """The likely cause of recent failures and its remedy. ever: those of the worst frame."""
        failure = self._worst if ever else self._latest
        if not failure or not (ever or self._frames - failure.number < _RECENT):
            return None
        if failure.hurried and failure.frame.payload and not failure.frame.payload.holds_still:
            return "this computer is too slow to follow such a channel: lower the sample rate"
        return explain(failure.frame, failure.link)

    def _note_failure(self, failure: _Failure) -> None:
        latest = self._latest
        if (
            not latest
            or failure.share >= latest.share
            or failure.number - latest.number > _RECENT // 2
        ):
            self._latest = failure
        if not self._worst or failure.share >= self._worst.share:
            self._worst = failure


def explain(frame: Frame, link: Link) -> str:
    """Why this frame's blocks may have failed. The faults that are surest are looked for first."""
    field, streams = frame.best, link.streams
    fewer = f", or use --streams {streams - 1}" if streams > 1 else ""
    heard = _db(field.antenna_snr)
    if (deaf := np.flatnonzero(heard < min(heard.max() - _DEAF_DB, 3))).size:
        working = len(heard) - len(deaf)
        remedy = f", or use --streams {working}" if working < streams else ""
        return f"receive antenna {deaf[0] + 1} hears nothing: check its cable and its gain{remedy}"
    sent = _db((abs(frame.field.h) ** 2).sum(axis=(0, 1)))
    if sent.min() < sent.max() - _DEAF_DB:
        antenna = sent.argmin() + 1
        return f"transmit antenna {antenna} is not heard: check its cable and its gain{fewer}"
    if (clipped := _clipped_share(frame)) > _CLIPPED:
        return f"the input clips on {clipped:.1%} of the samples: lower the receiver's gain"
    if np.isnan(field.noise_var).any() or _breaks_off(frame):
        return "samples are missing inside frames: lower the sample rate, or the computer's load"
    if field.interference * field.antenna_snr.mean() > 0.5:  # half of all that disturbs
        return (
            f"there is interference at {_db(field.interference):+.0f} dB against the signal: "
            "change the frequency, or add a receive antenna to cancel it"
        )
    if field.doppler > _TOO_FAST:
        return "the channel moves too fast: raise the sample rate, or send fewer --symbols a frame"
    # What each stream would get if the paths were as different as can be.
    apart = np.atleast_1d(field.antenna_snr.sum() / streams)
    if (
        frame.measurements()["conditioning_db"] > _ALIKE_DB
        and streams > 1
        and has_margin(link, apart)
    ):
        paths = "the two paths are" if streams == 2 else "the paths are"
        return f"{paths} too alike: use --streams {streams - 1}, or move the antennas apart"
    return (
        f"{field.snr_db:.0f} dB of SNR is too little for {link.modulation} with {link.code.name}: "
        "raise the gain, or use a lower --modulation"
    )


def _db(power: Any) -> Any:
    return 10 * np.log10(power + 1e-10)


def _clipped_share(frame: Frame) -> float:
    """A converter's limit shows as many samples with the very same largest or smallest value."""
    assert frame.payload
    samples = frame.payload.capture.samples
    parts = np.nan_to_num(np.concatenate([samples.real, samples.imag]))
    highest, lowest = parts.max(axis=1, keepdims=True), parts.min(axis=1, keepdims=True)
    near = 1e-4 * (highest - lowest)
    ties = ((parts > highest - near) | (parts < lowest + near)).sum(axis=1) - 2
    return float(ties.max() / parts.shape[1])


def _breaks_off(frame: Frame) -> bool:
    """Whether the frame begins well, and ends with pilots that are not its own."""
    noise = frame.best.noise_var.reshape(len(frame.field.y), -1).mean(axis=1)
    return bool(noise[-1] > 0.5 and noise[0] < 0.1 * noise[-1] and frame.best.doppler < _TOO_FAST)
