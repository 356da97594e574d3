"""Find, check, load and save models. A model is a folder of weights beside a manifest."""

import hashlib
import io
import json
import os
import zipfile
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
import yaml
from pydantic import Field

from eqnet.support.documents import Document, load_document, read_bytes, validate
from eqnet.support.names import nearest
from eqnet.support.writing import replacing

FORMAT = 1
MANIFEST = "manifest.yaml"
MAX_FILE_BYTES = 256 << 20
SHIPPED_FOLDER = Path(__file__).with_name("shipped")

Name = Annotated[str, Field(pattern=r"^\w[\w.+-]*$", max_length=100)]


class Manifest(Document):
    """What a model is for and how it was made.

    link: what it serves, such as streams and modulation. details: settings of its kind.
    fingerprint: a hash of all that decides its output, which stored soft bits refer to.
    """

    format: Literal[1]
    name: Name
    kind: str
    link: dict[str, Any]
    snr_db: tuple[float, float]
    details: dict[str, Any]
    seed: int
    training_seconds: float
    recipe: dict[str, Any]
    checksums: dict[Name, str] = Field(max_length=16)
    fingerprint: str

    def true_fingerprint(self) -> str:
        decisive = [self.kind, self.link, self.snr_db, self.details, self.checksums]
        text = json.dumps(decisive, sort_keys=True, default=str)
        return "sha256-" + hashlib.sha256(text.encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Model:
    """A model whose files have passed their checksums."""

    folder: Path
    manifest: Manifest
    files: dict[str, bytes]

    @property
    def name(self) -> str:
        return self.manifest.name

    def file(self, name: str) -> bytes:
        if name not in self.files:
            raise ValueError(f"model {self.folder} has no {name}")
        return self.files[name]

    def arrays(self, name: str) -> dict[str, np.ndarray]:
        """The arrays of a .npz file."""
        data = self.file(name)
        try:
            with np.load(io.BytesIO(data), allow_pickle=False) as archive:
                if sum(entry.file_size for entry in archive.zip.infolist()) > MAX_FILE_BYTES:
                    raise ValueError(f"it unpacks to more than {MAX_FILE_BYTES:,} bytes")
                return {key: archive[key] for key in archive.files}
        except (ValueError, OSError, EOFError, TypeError, MemoryError, zipfile.BadZipFile) as error:
            raise ValueError(f"model {self.folder}: {name} cannot be read: {error}") from None


def user_folder() -> Path:
    """Where `eqnet train` puts models, and where they are found after the shipped ones."""
    if chosen := os.environ.get("EQNET_MODELS"):
        return Path(chosen)
    data = os.environ.get("XDG_DATA_HOME") or os.path.expanduser("~/.local/share")  # noqa: PTH111
    return Path(data, "gr-eqnet", "models")


def model_folders() -> list[Path]:
    """The folder of every model at hand, the shipped ones first."""
    roots = (SHIPPED_FOLDER, user_folder())
    return [path.parent for root in roots for path in sorted(root.glob(f"*/{MANIFEST}"))]


def find_model(name: str) -> Path | None:
    """The folder of the shipped or user's model with this name."""
    return next((folder for folder in model_folders() if folder.name == name), None)


def load_model(model: str | Path, kind: str | None = None, **link: Any) -> Model:
    """Load a model by folder or name. It must be whole, of this `kind` and for this `link`."""
    folder = _locate(model)
    manifest = load_document(folder / MANIFEST, Manifest, FORMAT)
    if manifest.fingerprint != manifest.true_fingerprint():
        raise ValueError(f"model {folder} is damaged: its {MANIFEST} was altered")
    if kind is not None and manifest.kind != kind:
        raise ValueError(f"model {folder} is of the kind {manifest.kind}, not {kind}")
    for key, wanted in link.items():
        if manifest.link.get(key) != wanted:
            raise ValueError(
                f"model {folder} is for another link: "
                f"it has {key} {manifest.link.get(key)}, not {wanted}"
            )
    files = {name: read_bytes(folder / name, MAX_FILE_BYTES) for name in manifest.checksums}
    for name, data in files.items():
        if _checksum(data) != manifest.checksums[name]:
            raise ValueError(
                f"model {folder} is damaged: {name} is cut off or altered, and fails its checksum"
            )
    return Model(folder, manifest, files)


def save_model(folder: Path, files: dict[str, bytes], **description: Any) -> Model:
    """Write a model. `description` is the manifest but for format, checksums and fingerprint."""
    checksums = {name: _checksum(data) for name, data in files.items()}
    fields = {"format": FORMAT, **description, "checksums": checksums, "fingerprint": ""}
    draft = validate(json.loads(json.dumps(fields)), Manifest, folder)
    manifest = draft.model_dump(mode="json") | {"fingerprint": draft.true_fingerprint()}
    text = yaml.dump(manifest, Dumper=_Dumper, sort_keys=False, default_flow_style=None, width=100)
    folder.mkdir(parents=True, exist_ok=True)
    contents = files | {MANIFEST: text.encode()}
    with ExitStack() as files_in_hand:  # an older model is touched only once all are written
        for name, data in contents.items():
            file = files_in_hand.enter_context(replacing(folder / name))
            file.write(data)
            file.flush()
    return load_model(folder)


def pack_arrays(**arrays: Any) -> bytes:
    """The bytes of a .npz file."""
    buffer = io.BytesIO()
    np.savez_compressed(buffer, **arrays)
    return buffer.getvalue()


class _Dumper(yaml.SafeDumper):
    """Quotes text that starts like a number, such as the name 1e3."""


_Dumper.add_representer(
    str,
    lambda dumper, text: dumper.represent_scalar(
        "tag:yaml.org,2002:str", text, style='"' if text[:1] in "+-.0123456789" else None
    ),
)


def _checksum(data: bytes) -> str:
    return "sha256-" + hashlib.sha256(data).hexdigest()


def _locate(model: str | Path) -> Path:
    path = Path(model).expanduser()
    if path.name == MANIFEST:
        return path.parent
    if (path / MANIFEST).is_file():
        return path
    if found := find_model(str(model)):
        return found
    guess = nearest(str(model), (folder.name for folder in model_folders()))
    hint = f' (did you mean "{guess}"?)' if guess else ""
    raise ValueError(
        f'no model "{model}"{hint}: give a folder that holds a {MANIFEST}, '
        'or a name from "eqnet models"'
    )
