"""Installs outside the checkout. scripts/check-installs goes further, with fresh environments."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import yaml

import eqnet
from eqnet.support.install_checks import REQUIREMENTS

ROOT = Path(__file__).resolve().parents[2]


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def payload():
    """Every file that an install must hold, by the end of its path."""
    places = {
        "python": "",
        "training": "",
        "grc": "share/gnuradio/grc/blocks/",
        "examples": "share/gnuradio/examples/eqnet/",
    }
    return {
        prefix + path.relative_to(ROOT / folder).as_posix()
        for folder, prefix in places.items()
        for path in (ROOT / folder).rglob("*")
        if path.is_file() and not path.parent.name.startswith(("__pycache__", "checkpoints-"))
        if (folder, path.suffix) != ("examples", ".py")
    }


def test_the_wheel_holds_everything_and_leaves_gnu_radios_own_package_alone(tmp_path):
    pytest.importorskip("hatchling")
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ROOT)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        names = {name.split(".data/data/")[-1] for name in wheel.namelist()}
    assert {name for name in names if ".dist-info/" not in name} == payload()
    assert "gnuradio/__init__.py" not in names


def test_make_install_gives_a_working_command_and_make_uninstall_removes_it(tmp_path):
    pytest.importorskip("gnuradio.gr")
    if not (shutil.which("cmake") and shutil.which("make")):
        pytest.skip("needs cmake and make")
    prefix, build = tmp_path / "a prefix", tmp_path / "build"
    settings = [f"-DCMAKE_INSTALL_PREFIX={prefix}", f"-DPYTHON_EXECUTABLE={sys.executable}"]
    run("cmake", "-S", ROOT, "-B", build, *settings)
    run("make", "install", cwd=build)
    files = {path.relative_to(prefix).as_posix() for path in prefix.rglob("*") if path.is_file()}
    assert {name.split("site-packages/")[-1] for name in files} == payload() | {"bin/eqnet"}
    report = run(
        prefix / "bin" / "eqnet", "doctor", cwd=tmp_path, env=os.environ | {"GRC_BLOCKS_PATH": ""}
    )
    assert f"{prefix}/share/gnuradio/grc/blocks" in report
    run("make", "uninstall", cwd=build)
    assert not [path for path in prefix.rglob("*") if path.is_file() or "eqnet" in path.name]


def test_condas_files_and_the_citation_agree_with_the_package():
    environment, recipe, citation = (
        yaml.safe_load((ROOT / name).read_text())
        for name in ("environment.yml", "conda/recipe.yaml", "CITATION.cff")
    )
    *from_conda, from_pip = environment["dependencies"]
    listed = {each.replace(" ", "").replace("-base", "") for each in from_conda + from_pip["pip"]}
    assert listed >= set(REQUIREMENTS.values())
    assert set(recipe["requirements"]["run"]) >= set(from_conda) - {"python >=3.10", "pip"}
    assert all(f'"{each}"' in recipe["build"]["script"][-1] for each in from_pip["pip"])
    assert recipe["package"]["version"] == citation["version"] == eqnet.__version__
