"""Finds a recording's metadata and samples: side by side, in an archive, or raw."""

import tarfile
import zipfile
from collections.abc import Callable
from contextlib import ExitStack
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple, cast

from eqnet.recordings.metadata import MAX_METADATA_BYTES, Metadata, parse_metadata
from eqnet.support.documents import read_bytes

META, DATA = ".sigmf-meta", ".sigmf-data"
ARCHIVES = (".sigmf", ".sigmf.gz", ".sigmf.xz", ".sigmf.zip", ".sigmf.tar", ".sigmf.tar.gz")
MAX_MEMBERS = 1000


class Contents(NamedTuple):
    metadata: Metadata | None
    samples: IO[bytes]
    size: int | None
    """Bytes. None for a pipe."""


def is_sigmf(path: Path) -> bool:
    return path.name.lower().endswith((META, DATA, *ARCHIVES))


def open_contents(path: Path, raw: bool, stack: ExitStack) -> Contents:
    """With `raw`, a file of samples is taken as it is, even if metadata lies beside it."""
    if path.name.lower().endswith(ARCHIVES):
        return _open_archive(path, stack)
    metadata = None
    if path.suffix.lower() == META or (path.suffix.lower() == DATA and not raw):
        meta_path = _beside(path, META)
        metadata = parse_metadata(read_bytes(meta_path, MAX_METADATA_BYTES), meta_path)
        dataset = metadata.info.dataset
        # SigMF allows a file's name here, and no folder.
        path = path.parent / Path(dataset).name if dataset else _beside(path, DATA)
    file = stack.enter_context(path.open("rb"))
    return Contents(metadata, file, path.stat().st_size if path.is_file() else None)


def _beside(path: Path, suffix: str) -> Path:
    if path.suffix.lower() == suffix:
        return path
    upper = path.with_suffix(suffix.upper())
    return upper if path.suffix.isupper() and upper.exists() else path.with_suffix(suffix)


def _open_archive(path: Path, stack: ExitStack) -> Contents:
    """Members are read in place. Nothing is unpacked to the disk."""
    file = stack.enter_context(path.open("rb"))
    is_zip = file.read(4) == b"PK\x03\x04"
    file.seek(0)
    read: Callable
    if is_zip:
        zipped = stack.enter_context(zipfile.ZipFile(file))
        sizes, read = {each.filename: each.file_size for each in zipped.infolist()}, zipped.open
    else:
        tar = stack.enter_context(tarfile.open(fileobj=file))  # noqa: SIM115
        members = _tar_members(tar)
        sizes = {name: member.size for name, member in members.items()}

        def read(name: str) -> IO[bytes]:
            return cast(IO[bytes], tar.extractfile(members[name]))  # None is for folders

    # macOS adds a hidden twin of every file.
    names = [name for name in sizes if not PurePosixPath(name).name.startswith("._")]
    metas = [name for name in names if name.lower().endswith(META)]
    if len(metas) != 1:
        raise ValueError(f"{path}: holds {len(metas)} recordings; unpack it and name one")
    metadata = parse_metadata(read(metas[0]).read(MAX_METADATA_BYTES + 1), path)
    meta = PurePosixPath(metas[0])
    wanted = meta.parent / (metadata.info.dataset or meta.stem + DATA)
    for name in names:
        if PurePosixPath(name.lower()) == PurePosixPath(str(wanted).lower()):
            return Contents(metadata, stack.enter_context(read(name)), sizes[name])
    raise ValueError(f"{path}: holds no {wanted}")


def _tar_members(tar: tarfile.TarFile) -> dict[str, tarfile.TarInfo]:
    members = {}
    try:
        for member in islice(tar, MAX_MEMBERS):
            if member.isfile():
                members[member.name] = member
    except (tarfile.ReadError, EOFError):  # cut off: what came before may still be of use
        if len(members) < 2:
            raise
    return members
