"""Write files so that nothing is lost.

A new file grows beside the old one and takes its place only when it is whole, with the old one's
permissions. An error names the file, and a command never writes over a file that it reads.
"""

import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import IO, Any, BinaryIO

PathName = str | os.PathLike[str]

_NAME_BYTES = 220  # of the 255 that file systems allow; the rest is for a suffix


def refuse_overwrite(target: PathName, sources: Iterable[PathName | None]) -> None:
    """Raise a ValueError if `target` is one of the files that are read, under whatever name."""
    for source in filter(None, sources):
        with suppress(OSError):  # what does not exist cannot be lost
            if Path(target).is_file() and Path(target).samefile(source):
                raise ValueError(
                    f"{target} would overwrite the input {source} itself; give it another name"
                )


@contextmanager
def naming(path: PathName) -> Iterator[None]:
    """Give the file's name to an OSError that has none, such as that of a full disk."""
    try:
        yield
    except OSError as error:
        if error.errno and not error.filename:
            error.filename = os.fspath(path)
        raise


@contextmanager
def replacing(path: PathName, text: bool = False) -> Iterator[IO[Any]]:
    """A file to write, which becomes `path` if the block ends well and vanishes otherwise.

    Text is UTF-8 with its newlines as given. A device or a pipe is written directly.
    """
    options: dict[str, Any] = {"mode": "wb"}
    if text:
        options = {"mode": "w", "encoding": "utf-8", "newline": ""}
    if is_special(path):
        with naming(path), Path(path).open(**options) as file:
            yield file
        return
    unfinished, created = create_beside(path, ".part")
    try:
        with naming(path):
            with created, open(created.fileno(), closefd=False, **options) as file:
                yield file
            put_in_place(unfinished, path)
    finally:
        unfinished.unlink(missing_ok=True)


def write_file(path: PathName, data: bytes) -> None:
    """Put these bytes at `path`, whole or not at all."""
    with replacing(path) as file:
        file.write(data)


def is_special(path: PathName) -> bool:
    """Whether this is something like /dev/null or a pipe, which must not be replaced."""
    return Path(path).exists() and not Path(path).is_file()


def create_beside(target: PathName, suffix: str) -> tuple[Path, BinaryIO]:
    """A new file that is to replace `target`: NAME + suffix, or else NAME.1 + suffix and so on."""
    real = Path(os.path.realpath(target))
    name = os.fsdecode(os.fsencode(real.name)[:_NAME_BYTES])
    for number in count():
        path = real.with_name(f"{name}{f'.{number}' if number else ''}{suffix}")
        with suppress(FileExistsError):
            return path, create_like(path, target)
    raise AssertionError


def create_like(path: Path, target: PathName) -> BinaryIO:
    """Create `path`, which is to replace `target`, and is from the start as private as that."""
    old = Path(target).stat() if Path(target).is_file() else None
    if old and not os.access(target, os.W_OK):
        raise ValueError(f"cannot write {target}: it is read-only")
    try:
        descriptor = os.open(path, os.O_RDWR | os.O_CREAT | os.O_EXCL, 0o600 if old else 0o666)
    except OSError as error:
        error.filename = os.fspath(target)  # the name that the user knows
        raise
    if old:
        # Only root may give a file away, and some file systems know no owners or permissions.
        with suppress(OSError):
            os.fchown(descriptor, -1 if os.geteuid() else old.st_uid, old.st_gid)
        with suppress(OSError):
            os.fchmod(descriptor, stat.S_IMODE(old.st_mode) & 0o777)
    return os.fdopen(descriptor, "r+b")


def put_in_place(finished: Path, target: PathName) -> None:
    """Let a closed file take the place of `target`, or of the file that `target` links to."""
    real = Path(os.path.realpath(target))
    with naming(target):
        if real.exists():  # after a power cut, one of the two must be there
            with finished.open("rb") as file:
                os.fsync(file.fileno())
        finished.replace(real)
