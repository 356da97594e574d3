"""The file of finished batches, from which a sweep resumes."""

import json
from pathlib import Path

from eqnet.simulation.tally import Tally
from eqnet.support.writing import naming, write_file

FORMAT = 1
_NAME = "eqnet-sweep"
_LONGEST_LINE = 1000

Key = tuple[str, float, int]  # a receiver's fingerprint, the SNR in dB, the batch's number


class Journal:
    """Finished batches by key. With a path, each is appended to that file as a line of JSON."""

    def __init__(self, path: Path | None = None, fresh: bool = False) -> None:
        self.path = path
        self.batches: dict[Key, Tally] = {}
        if path is None:
            return
        begun = path.exists() and path.stat().st_size > 0
        if begun:
            self._read(path)
        if fresh or not begun:
            self.batches.clear()
            path.parent.mkdir(parents=True, exist_ok=True)
            write_file(path, json.dumps({"format": _NAME, "version": FORMAT}).encode())

    def _read(self, path: Path) -> None:
        with path.open("rb") as file:
            _check_header(path, file.readline(_LONGEST_LINE))
            while line := file.readline(_LONGEST_LINE):
                if entry := _parse(line):  # a line that a crash cut short is simulated again
                    self.batches[entry[0]] = entry[1]

    def add(self, batches: dict[Key, Tally]) -> None:
        self.batches.update(batches)
        if self.path is not None:
            # The line break comes first, so that no entry joins one that was cut short.
            lines = (f"\n{json.dumps([*key, *each.counts()])}" for key, each in batches.items())
            with naming(self.path), self.path.open("a", encoding="utf-8") as file:
                file.write("".join(lines))


def _check_header(path: Path, line: bytes) -> None:
    try:
        header = json.loads(line)
    except (ValueError, RecursionError):
        header = None
    if not isinstance(header, dict) or header.get("format") != _NAME:
        raise ValueError(f"{path} is not a sweep's journal; move it, or choose another folder")
    if header.get("version") != FORMAT:
        raise ValueError(
            f"{path} has format version {header.get('version')}, and this release reads "
            f"{FORMAT}; upgrade gr-eqnet, or choose another folder"
        )


def _parse(line: bytes) -> tuple[Key, Tally] | None:
    try:
        entry = json.loads(line)
    except (ValueError, RecursionError):
        return None
    match entry:
        case [str(fingerprint), float(snr), int(batch), *counts] if len(counts) == len(
            Tally().counts()
        ) and all(type(each) is int and 0 <= each < 2**62 for each in counts):
            tally = Tally(*counts)
            if tally.blocks and tally.block_errors <= tally.blocks <= tally.transmissions:
                return (fingerprint, snr, batch), tally
    return None
