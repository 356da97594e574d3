"""The steps of CMakeLists.txt that need the interpreter: helper.py STEP [ARGUMENT]."""

import os
import shutil
import site
import subprocess
import sys
import tempfile
from contextlib import suppress
from importlib import import_module
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "python"))
install_checks = import_module("eqnet.support.install_checks")


def folder(prefix: str) -> None:
    """Print the folder for packages under a prefix: one that is searched, where there is one."""
    for searched in map(Path, [*site.getsitepackages(), site.getusersitepackages()]):
        if len(searched.parents) > 2 and searched.parents[2] == Path(prefix):
            print(searched.relative_to(prefix))
            return
    print("lib/python{}.{}/site-packages".format(*sys.version_info))


def missing() -> None:
    print(*(fault.problem for fault in install_checks.dependency_faults()))


def bundle(target: str) -> None:
    """Fetch what the interpreter lacks. pip leaves out what a system-wide package satisfies."""
    numpy = import_module("numpy").__version__
    major, minor = map(int, numpy.split(".")[:2])
    # GNU Radio may import the system's NumPy first, so the rest must suit that very one.
    pin = f"numpy=={numpy}" if (major, minor) >= (1, 24) else "numpy<2"
    with tempfile.TemporaryDirectory() as venv:
        subprocess.run([sys.executable, "-m", "venv", "--system-site-packages", venv], check=True)
        pip = [f"{venv}/bin/python", "-m", "pip", "-q", "--disable-pip-version-check"]
        subprocess.run([*pip, "install", pin, *install_checks.REQUIREMENTS.values()], check=True)
        shutil.rmtree(target, ignore_errors=True)
        tools = ("pip", "pip-*", "setuptools*", "pkg_resources", "_distutils_hack", "*.pth")
        packages = next(Path(venv).glob("lib/python*/site-packages"))
        shutil.copytree(packages, target, ignore=shutil.ignore_patterns(*tools))


def uninstall(manifest: str) -> None:
    """Remove what `make install` wrote, what was compiled from it, and our emptied folders."""
    root = os.environ.get("DESTDIR", "")
    files = [Path(root + line) for line in Path(manifest).read_text().splitlines()]
    ours = {"eqnet", "eqnet_cli", "eqnet_training"}
    packages = {file.parent for file in files if file.name == "__init__.py"}
    tops = {each for each in packages if each.name in ours}
    for file in files:
        file.unlink(missing_ok=True)
    for top in tops:
        for cache in list(top.rglob("__pycache__")):
            shutil.rmtree(cache)
    examples = {file.parent for file in files if file.suffix == ".grc"}
    inside = [each for top in tops for each in (*top.rglob("*"), top)]
    shared = [top.parent for top in tops if top.parent.name == "gnuradio"]
    for each in sorted([*inside, *examples, *shared], reverse=True):
        with suppress(OSError):
            each.rmdir()


if __name__ == "__main__":
    {step.__name__: step for step in (folder, missing, bundle, uninstall)}[sys.argv[1]](
        *sys.argv[2:]
    )
