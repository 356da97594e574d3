"""The checks of `eqnet doctor`. Each returns what it found, and its faults."""

import inspect
import json
import os
import shlex
import shutil
import sys
from collections.abc import Callable
from importlib import import_module, metadata
from pathlib import Path

from eqnet.support import install_checks
from eqnet.support.install_checks import Fault, system_command
from eqnet_cli.places import blocks_folder

Finding = tuple[str, list[Fault]]


def interpreter() -> Finding:
    return f"{sys.executable}, Python {sys.version.split()[0]}", install_checks.interpreter_faults()


def numpy() -> Finding:
    return "a version that GNU Radio can use", install_checks.numpy_faults()


def dependencies() -> Finding:
    return f"all {len(install_checks.REQUIREMENTS)} import", install_checks.dependency_faults()


def blocks() -> Finding:
    try:
        version = import_module("gnuradio.gr").version()
    except ImportError as error:
        remedy = system_command("--reinstall gnuradio", "--force-reinstall gnuradio-core")
        return "", [Fault(f"GNU Radio does not import: {error}", remedy)]
    if not version.lstrip("v").startswith("3.10"):
        return "", [Fault(f"GNU Radio is {version}, not 3.10.", "install GNU Radio 3.10")]
    try:
        palette = import_module("gnuradio.eqnet")
        for name in palette.__all__:
            getattr(palette, name)
    except ImportError as error:
        return "", [
            Fault(f"The blocks do not import: {error}", _reinstall(Path("python/gnuradio")))
        ]
    return f"they import under GNU Radio {version}", []


def desktop() -> Finding:
    return "GTK for Companion and Qt for the examples load", install_checks.desktop_faults()


def companion() -> Finding:
    folder = blocks_folder()
    if folder is None:
        return "", [Fault("The block descriptions are not installed.", _reinstall(Path("grc")))]
    if not shutil.which("gnuradio-companion"):
        problem = "gnuradio-companion is not on the PATH."
        return "", [Fault(problem, system_command("gnuradio", "gnuradio-grc"), fatal=False)]
    if any(folder.resolve().is_relative_to(each.resolve()) for each in _companion_paths()):
        return f"it searches {folder}", []
    problem = f"Companion does not search {folder}, so started by itself it lacks these blocks."
    export = (
        f"export GRC_BLOCKS_PATH={shlex.quote(str(folder))}${{GRC_BLOCKS_PATH:+:$GRC_BLOCKS_PATH}}"
    )
    return "", [Fault(problem, f'start it with "eqnet grc", or {export}', fatal=False)]


def models() -> Finding:
    from eqnet.models.store import SHIPPED_FOLDER, load_model, model_folders

    folders, faults = model_folders(), []
    # A shipped folder that has lost its manifest is not listed as a model.
    shipped = {path.parent for path in SHIPPED_FOLDER.glob("*/*") if path.suffix in _WEIGHTS}
    for folder in sorted({*folders, *shipped}):
        try:
            load_model(folder)
        except (ValueError, OSError) as error:
            remove = f"rm -r {shlex.quote(str(folder))}  # then train it again"
            faults.append(Fault(str(error), _reinstall(folder) if folder in shipped else remove))
    if not shipped:
        faults.append(Fault("The shipped models are missing.", _reinstall(SHIPPED_FOLDER)))
    return f"all {len(folders)} pass their checksums", faults


_WEIGHTS = (".onnx", ".npz")

# Each with the checks that must pass before it can run.
CHECKS: dict[str, tuple[Callable[[], Finding], set[str]]] = {
    "Interpreter": (interpreter, set()),
    "NumPy": (numpy, {"Interpreter"}),
    "Dependencies": (dependencies, set()),
    "Blocks": (blocks, {"NumPy", "Dependencies"}),
    "Desktop": (desktop, {"Blocks"}),
    "Companion": (companion, {"Blocks"}),
    "Models": (models, {"Dependencies"}),
}


def run_check(check: Callable[[], Finding]) -> Finding:
    """A check that cannot run is a finding, since the doctor is called when things are broken."""
    try:
        return check()
    except Exception as error:
        if os.environ.get("EQNET_DEBUG"):
            raise
        problem = f"This check could not run: {type(error).__name__}: {error}"
        remedy = 'see where it fails with "EQNET_DEBUG=1 eqnet doctor"'
        return "", [Fault(problem, remedy, fatal=check not in (desktop, companion))]


def _companion_paths() -> list[Path]:
    from gnuradio import gr
    from gnuradio.grc.core.Config import Config

    # conda-forge's build also wants to be told where it is installed.
    asked = "install_prefix" in inspect.signature(Config).parameters
    prefix = {"install_prefix": gr.prefix()} if asked else {}
    return [Path(each) for each in Config(gr.version(), prefs=gr.prefs(), **prefix).block_paths]


def _reinstall(part: Path) -> str:
    checkout = Path(__file__).resolve().parents[2]
    if (checkout / ".git").exists():
        return shlex.join(["git", "-C", str(checkout), "restore", str(part)])
    try:
        installed = metadata.distribution("gr-eqnet")
    except metadata.PackageNotFoundError:
        return "make install  # in gr-eqnet's build folder"
    if (installed.read_text("INSTALLER") or "").strip() == "conda":
        return system_command("--force-reinstall gr-eqnet") + "  # with its channel, as -c"
    source = json.loads(installed.read_text("direct_url.json") or "{}")
    url = "git+" * ("vcs_info" in source) + source.get("url", "PATH/TO/gr-eqnet")
    return shlex.join(
        [sys.executable, "-m", "pip", "install", "--force-reinstall", "--no-deps", url]
    )
