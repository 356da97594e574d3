"""What is wrong with an install, and the command that mends it.

This file needs the standard library alone, as it must work when nothing else imports.
"""

import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module, metadata
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType

REQUIREMENTS = {
    "matplotlib": "matplotlib>=3.6",
    "numba": "numba>=0.59",
    "numpy": "numpy>=1.24",
    "onnx": "onnx>=1.16",
    "onnxruntime": "onnxruntime>=1.17",
    "pydantic": "pydantic>=2.6",
    "yaml": "pyyaml>=5.4",
    "rich": "rich>=13",
    "scipy": "scipy>=1.10",
    "sigmf": "sigmf>=1.2",
    "threadpoolctl": "threadpoolctl>=3.1",
    "typer": "typer>=0.12",
    "zfec": "zfec>=1.5.7",
}
"""By the name that each is imported under."""

# For each part of the desktop: a program that needs it, Debian's packages, and conda-forge's.
_DESKTOP = {
    "Companion cannot start, as GTK 3": (
        "import gi; gi.require_version('Gtk', '3.0'); gi.require_version('PangoCairo', '1.0'); "
        "gi.require_foreign('cairo', 'Context')",
        "gir1.2-gtk-3.0 librsvg2-common python3-gi-cairo",
        "gnuradio-grc",
    ),
    "The examples cannot open their windows, as Qt 5": (
        "import PyQt5.QtWidgets, gnuradio.qtgui",
        "gnuradio python3-pyqt5",
        "gnuradio-qtgui",
    ),
    "The Link Monitor cannot draw, as pyqtgraph": (
        "import PyQt5.QtWidgets, pyqtgraph",
        "python3-pyqtgraph",
        "pyqtgraph",
    ),
}


@dataclass(frozen=True)
class Fault:
    """`fatal` is False where the link still runs."""

    problem: str
    remedy: str
    fatal: bool = True

    def __str__(self) -> str:
        return f"{self.problem}\n  To mend it: {self.remedy}"


@contextmanager
def explained_imports(for_flowgraphs: bool = False) -> Iterator[None]:
    """Turn an import that fails because of the install into one that says how to mend that.

    for_flowgraphs: mention a missing GNU Radio even where another import failed first.
    """
    try:
        yield
    except ImportError as error:
        if "eqnet doctor" in str(error):
            raise
        needs_gnuradio = (error.name or "").partition(".")[0] in ("gnuradio", "pmt")
        faults = interpreter_faults() if needs_gnuradio or for_flowgraphs else []
        faults += [] if needs_gnuradio else dependency_faults()
        if faults:
            raise _import_error(faults) from error
        raise


def import_extra(module: str, purpose: str) -> ModuleType:
    """Import a package that only some users need, or say how to install it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise ValueError(
            f"reading {purpose} needs {module} ({error}): {pip_command(module)}"
        ) from None


def refuse_wrong_numpy() -> None:
    """GNU Radio can import under the wrong NumPy, and then garble arrays or crash."""
    if faults := numpy_faults():
        raise _import_error(faults)


def interpreter_faults() -> list[Fault]:
    if _gnuradio_folder() is not None:
        return []
    python = next(filter(_has_gnuradio, _interpreters()), None)
    if python is None:
        return [Fault("GNU Radio is not installed.", system_command("gnuradio"))]
    pin = _numpy_pin(_ask(python, "import numpy; print(numpy.__version__)") or "1")
    checkout = Path(__file__).resolve().parents[3]
    source = checkout if (checkout / "pyproject.toml").is_file() else "PATH/TO/gr-eqnet"
    return [
        Fault(
            f"This is the wrong interpreter: {sys.executable} has no GNU Radio, but {python} has.",
            f"{shlex.quote(python)} -m venv --system-site-packages ~/eqnet-venv && "
            f"~/eqnet-venv/bin/pip install {shlex.join([str(source), pin])}",
        )
    ]


def numpy_faults() -> list[Fault]:
    built, found = gnuradio_numpy(), _version("numpy")
    if built is None or found is None or _numbers(found)[0] <= _numbers(built)[0]:
        return []
    problem = f"NumPy {found} does not match GNU Radio, which was built with NumPy {built}."
    return [Fault(problem, pip_command())]


def dependency_faults() -> list[Fault]:
    problems = {}
    for module, requirement in REQUIREMENTS.items():
        name, _, oldest = requirement.partition(">=")
        found = _version(name)
        if found and _numbers(found) < _numbers(oldest):
            problems[requirement] = f"{name} {found} is older than {oldest}"
        elif find_spec(module) is None:
            problems[requirement] = f"{name} is missing"
    if problems:
        return [Fault("; ".join(problems.values()) + ".", pip_command(*problems))]
    for module, requirement in REQUIREMENTS.items():
        try:
            import_module(module)
        except Exception as error:
            remedy = pip_command("--force-reinstall", requirement)
            return [Fault(f"{module} does not import: {error}", remedy)]
    return []


def desktop_faults() -> list[Fault]:
    """What keeps Companion or the examples' windows from opening. The commands run without them."""
    faults = []
    for problem, (program, debian, conda) in _DESKTOP.items():
        # A broken toolkit can abort the process that loads it.
        run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
        if run.returncode:
            reason = run.stderr.strip().rpartition("\n")[2] or f"status {run.returncode}"
            remedy = system_command(debian, conda)
            faults.append(Fault(f"{problem} does not load: {reason}", remedy, fatal=False))
    return faults


def gnuradio_numpy() -> str | None:
    """The version of the NumPy that was installed together with GNU Radio."""
    folder = _gnuradio_folder()
    beside = metadata.distributions(name="numpy", path=[str(folder)]) if folder else ()
    return next((distribution.version for distribution in beside), None)


def pip_command(*arguments: str) -> str:
    """An install into this interpreter that keeps the NumPy that GNU Radio needs."""
    built = gnuradio_numpy()
    pins = [_numpy_pin(built)] if built else []
    return shlex.join([sys.executable, "-m", "pip", "install", *arguments, *pins])


def system_command(debian: str, conda: str | None = None) -> str:
    """An install of packages that pip does not have. `conda` is given where its names differ."""
    if Path(sys.base_prefix, "conda-meta").is_dir():
        return f"conda install -p {shlex.quote(sys.base_prefix)} -c conda-forge {conda or debian}"
    return f"sudo apt-get install {debian}"


def _import_error(faults: list[Fault]) -> ImportError:
    return ImportError("\n".join([*map(str, faults), 'Then check the rest with "eqnet doctor".']))


def _gnuradio_folder() -> Path | None:
    """The folder of packages that holds GNU Radio itself. This project alone does not count."""
    spec = find_spec("gnuradio")
    for folder in map(Path, (spec and spec.submodule_search_locations) or ()):
        if (folder / "gr").is_dir():
            return folder.parent
    return None


def _interpreters() -> Iterator[str]:
    if companion := shutil.which("gnuradio-companion"):
        with Path(companion).open("rb") as script:
            if named := re.match(rb"#!\s*(/\S*python\S*)", script.readline(500)):
                yield named[1].decode(errors="replace")
    yield from filter(None, ["/usr/bin/python3", shutil.which("python3")])


def _has_gnuradio(python: str) -> bool:
    return bool(_ask(python, "from gnuradio import gr; print(gr.version())"))


def _ask(python: str, program: str) -> str:
    try:
        command = [python, "-I", "-c", program]
        return subprocess.run(command, capture_output=True, text=True, timeout=60).stdout.strip()
    except (OSError, subprocess.TimeoutExpired):
        return ""


def _version(name: str) -> str | None:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return None


def _numbers(version: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", version)[:3])) or (0,)


def _numpy_pin(built: str) -> str:
    return f"numpy<{_numbers(built)[0] + 1}"
