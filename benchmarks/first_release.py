"""The first release, from its commit in this repository's history, to measure against."""

import io
import os
import subprocess
import tarfile
from pathlib import Path

COMMIT = "1cb8fde"
ROOT = Path(__file__).resolve().parents[1]


def packages() -> Path:
    """The folder of its packages. It stays, so that its kernels are compiled only once."""
    folder = ROOT / ".venv-first-release"
    if not (folder / "ready").exists():
        command = ["git", "-C", str(ROOT), "archive", COMMIT, "python"]
        archive = subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            for member in filter(tarfile.TarInfo.isfile, files):
                (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
                (folder / member.name).write_bytes(files.extractfile(member).read())
        (folder / "ready").touch()
    return folder / "python"


def environments(first_release: Path) -> list[dict[str, str]]:
    """For a process that imports the first release, and for one that imports this checkout."""
    return [os.environ | {"PYTHONPATH": str(each)} for each in (first_release, ROOT / "python")]
