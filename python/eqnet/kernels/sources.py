"""A hash of all the source that a module's kernels are made of."""

import hashlib
import re
from functools import cache
from pathlib import Path

_PACKAGES = Path(__file__).resolve().parents[2]
_IMPORT = re.compile(r"^from (eqnet[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def source_hash(file: Path) -> str:
    """Covers this file, and every module of `eqnet` that it imports, however indirectly."""
    found, waiting = {file}, [file]
    while waiting:
        new = _imported_by(waiting.pop()) - found
        found |= new
        waiting += new
    return hashlib.sha256("".join(sorted(map(_text, found))).encode()).hexdigest()


@cache
def _text(file: Path) -> str:
    return file.read_text(encoding="utf-8")


@cache
def _imported_by(file: Path) -> frozenset[Path]:
    files = set()
    for module, names in _IMPORT.findall(_text(file)):
        place = _PACKAGES.joinpath(*module.split("."))
        if not place.is_dir():
            files.add(place.with_suffix(".py"))
            continue
        for name in re.findall(r"\w+", re.sub(r" as \w+", "", names)):
            inner = place / f"{name}.py"
            files.add(inner if inner.is_file() else place / "__init__.py")
    return frozenset(files)
