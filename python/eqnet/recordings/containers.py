"""Finds the metadata and samples of a recording: side by side, in an archive, as WAV, or raw."""

import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple, cast

from eqnet.recordings.metadata import MAX_METADATA_BYTES, Metadata, parse_collection, parse_metadata
from eqnet.recordings.wav import is_wav, read_wav
from eqnet.support.documents import read_bytes

META, DATA, COLLECTION = ".sigmf-meta", ".sigmf-data", ".sigmf-collection"
ARCHIVES = (".sigmf", ".sigmf.gz", ".sigmf.xz", ".sigmf.zip", ".sigmf.tar", ".sigmf.tar.gz")
MAX_MEMBERS = 1000
ARCHIVE_ERRORS = (
    tarfile.TarError,
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    NotImplementedError,  # a zip file's unknown compression
    RuntimeError,  # its password
)


class Contents(NamedTuple):
    """One file of samples."""

    name: str
    """For messages."""
    files: tuple[Path, ...]
    """All that is read for it."""
    metadata: Metadata | None
    samples: Any
    """An open binary file."""
    size: int | None
    """Bytes. None for a pipe."""
    cut_off: bool = False
    in_archive: bool = False


def open_contents(path: Path, raw: bool, stack: ExitStack) -> list[Contents]:
    """The files of samples that a path stands for, which are several for a collection.

    With `raw`, a file of samples is taken as it is, even if metadata lies beside it.
    """
    try:
        if path.name.lower().endswith(ARCHIVES):
            return _open_archive(path, stack)
        if path.suffix.lower() == COLLECTION:
            return _open_collection(path, stack)
        if path.suffix.lower() == META or (path.suffix.lower() == DATA and not raw):
            return [_open_pair(path, stack)]
        return [_open_single(path, raw, stack)]
    except ARCHIVE_ERRORS as error:
        raise ValueError(f"{path}: is no archive, or a damaged one ({error})") from None
    except OSError as error:
        place = error.filename or path
        raise ValueError(f"{place}: cannot be read: {error.strerror or error}") from None


def _open_single(path: Path, raw: bool, stack: ExitStack) -> Contents:
    if raw or path.is_file() or not path.exists():  # opening a pipe would wait for its writer
        file, size = _open_samples(path, stack)
        if size and is_wav(file.read(12)):
            wav = read_wav(file, path, size)
            return Contents(str(path), (path,), wav.metadata, file, size, wav.cut_off)
        if raw:
            if size:
                file.seek(0)
            files = (path, _beside(path, META)) if path.suffix.lower() == DATA else (path,)
            return Contents(str(path), files, None, file, size)
    raise ValueError(
        f"{path}: is no SigMF or WAV file, so its sample format must be given, such as "
        "--format ci16_le or --format cf32_le"
    )


def _open_pair(path: Path, stack: ExitStack) -> Contents:
    meta_path = _beside(path, META)
    metadata = parse_metadata(read_bytes(meta_path, MAX_METADATA_BYTES), meta_path)
    dataset = metadata.info.dataset
    # SigMF allows a file's name here, and no folder.
    data_path = path.parent / Path(dataset).name if dataset else _beside(path, DATA)
    return Contents(str(path), (meta_path, data_path), metadata, *_open_samples(data_path, stack))


def _open_collection(path: Path, stack: ExitStack) -> list[Contents]:
    found = []
    for name in _stream_files(read_bytes(path, MAX_METADATA_BYTES), path):
        # An unpacked archive has a folder for each recording.
        places = [path.parent / name.name, path.parent / name, path.parent / name.stem / name.name]
        contents = _open_pair(next(filter(Path.exists, places), places[0]), stack)
        found.append(contents._replace(files=(*contents.files, path)))
    return found


def _stream_files(collection: bytes, source: Path) -> list[PurePosixPath]:
    names = parse_collection(collection, source)
    return [PurePosixPath(name if name.lower().endswith(META) else name + META) for name in names]


def _open_samples(path: Path, stack: ExitStack) -> tuple[IO[bytes], int | None]:
    return stack.enter_context(path.open("rb")), path.stat().st_size if path.is_file() else None


def _beside(path: Path, suffix: str) -> Path:
    if path.suffix.lower() == suffix:
        return path
    upper = path.with_suffix(suffix.upper())
    return upper if path.suffix.isupper() and upper.exists() else path.with_suffix(suffix)


def _open_archive(path: Path, stack: ExitStack) -> list[Contents]:
    """Members are read in place. Nothing is unpacked to the disk."""
    sizes, open_member = _list_archive(path, stack)

    def read(name: str) -> bytes:
        with ExitStack() as briefly:
            return open_member(name, briefly).read(MAX_METADATA_BYTES + 1)

    def ending_in(suffix: str) -> list[str]:
        return [name for name in names if f"/{name}".lower().endswith(suffix.lower())]

    def only(suffix: str) -> str:
        if len(matches := ending_in(suffix)) != 1:
            raise ValueError(f"{path}: holds {len(matches) or 'no'} {suffix[1:]}")
        return matches[0]

    # macOS adds a hidden twin of every file.
    names = [name for name in sizes if not PurePosixPath(name).name.startswith("._")]
    metas = ending_in(META)
    if ending_in(COLLECTION):
        metas = [only(f"/{each.name}") for each in _stream_files(read(only(COLLECTION)), path)]
    elif len(metas) != 1:
        raise ValueError(
            f"{path}: holds {len(metas)} recordings and no collection; unpack it and name one"
        )
    found = []
    for meta in metas:
        label = str(path) if len(metas) == 1 else f"{meta} in {path}"
        metadata, place = parse_metadata(read(meta), label), PurePosixPath(meta)
        data = only(f"/{place.parent / (metadata.info.dataset or place.stem + DATA)}")
        samples = open_member(data, stack)
        found.append(Contents(label, (path,), metadata, samples, sizes[data], in_archive=True))
    return found


def _list_archive(
    path: Path, stack: ExitStack
) -> tuple[dict[str, int], Callable[[str, ExitStack], IO[bytes]]]:
    """The size of each member, and a function that opens one."""
    file = stack.enter_context(path.open("rb"))
    is_zip = file.read(4) == b"PK\x03\x04"
    file.seek(0)
    if is_zip:
        zipped = stack.enter_context(zipfile.ZipFile(file))
        sizes = {each.filename: each.file_size for each in zipped.infolist()}
        return sizes, lambda name, owner: owner.enter_context(zipped.open(name))
    members = _tar_members(stack.enter_context(tarfile.open(fileobj=file)))  # noqa: SIM115
    return {name: each.size for name, each in members.items()}, partial(_from_tar, path, members)


def _from_tar(
    path: Path, members: dict[str, tarfile.TarInfo], name: str, stack: ExitStack
) -> IO[bytes]:
    # Each member has the archive to itself: a compressed one goes back only by starting again.
    tar = stack.enter_context(tarfile.open(path))  # noqa: SIM115
    return cast(IO[bytes], tar.extractfile(members[name]))  # None is for folders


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
