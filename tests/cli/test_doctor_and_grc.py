import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from eqnet.models.store import SHIPPED_FOLDER
from eqnet.support import install_checks

pytest.importorskip("gnuradio.gr")
ROOT = Path(__file__).resolve().parents[2]


def fake_package(folder, name, version):
    """An environment in which a package seems to have this version."""
    info = folder / f"{name}-{version}.dist-info"
    info.mkdir()
    (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n")
    return os.environ | {"PYTHONPATH": str(folder)}


def faults(result, check):
    return " ".join(map(str, json.loads(result.stdout)["checks"][check]["faults"]))


def failed_import(program, python=sys.executable, **options):
    result = subprocess.run([python, "-c", program], capture_output=True, text=True, **options)
    assert result.returncode == 1
    return result.stderr


def test_the_doctor_knows_the_dependencies_of_the_package():
    listed = re.search(
        r"^dependencies = \[(.*?)\]", (ROOT / "pyproject.toml").read_text(), re.M | re.S
    )
    assert set(re.findall(r'"(.+?)"', listed[1])) == set(install_checks.REQUIREMENTS.values())


def test_a_sound_install_passes_and_the_remedy_for_companion_works(eqnet_command):
    result = eqnet_command("doctor", env=os.environ | {"GRC_BLOCKS_PATH": ""})
    assert result.returncode == 0 and "Companion does not search" in result.stdout
    export = re.search("export .*", result.stdout)[0]
    again = subprocess.run(
        ["sh", "-c", f'{export}; "$0" -m eqnet_cli doctor --json', sys.executable],
        capture_output=True,
    )
    assert {check["status"] for check in json.loads(again.stdout)["checks"].values()} == {"ok"}


def test_the_wrong_numpy_is_named_by_the_doctor_and_by_the_import(eqnet_command, tmp_path):
    if install_checks.gnuradio_numpy() is None:
        pytest.skip("no NumPy is installed beside GNU Radio")
    environment = fake_package(tmp_path, "numpy", "9.0.0")
    result = eqnet_command("doctor", "--json", env=environment)
    assert result.returncode == 1
    for text in (faults(result, "NumPy"), failed_import("import gnuradio.eqnet", env=environment)):
        assert "NumPy 9.0.0 does not match GNU Radio" in text and "pip install" in text


def test_an_old_or_missing_dependency_is_named(eqnet_command, tmp_path):
    result = eqnet_command("doctor", "--json", env=fake_package(tmp_path, "pydantic", "1.10"))
    assert "pydantic 1.10 is older than 2.6" in faults(result, "Dependencies")
    hide = "import sys; sys.modules['numba'] = None; "
    for program in ("from gnuradio.eqnet import mimo_detector", "from eqnet import make_code"):
        assert "pip install 'numba>=" in failed_import(hide + program)


def test_the_wrong_interpreter_is_named_even_with_no_dependency_at_all(tmp_path):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path], check=True)
    bare = {
        "python": tmp_path / "bin" / "python",
        "env": os.environ | {"PYTHONPATH": ROOT / "python"},
    }
    assert "wrong interpreter" in failed_import("from gnuradio import eqnet", **bare)
    report = failed_import(
        "from eqnet_cli.main import main, sys; sys.argv += ['doctor']; main()", **bare
    )
    assert "wrong interpreter" in report and "typer is missing" in report
    assert "Traceback" not in report


def test_a_missing_gtk_and_a_check_that_cannot_run_are_findings(eqnet_command, tmp_path):
    (tmp_path / "gi.py").write_text("raise ValueError('Namespace Gtk not available')")
    hide = "import sys; sys.modules['gnuradio.grc.core.Config'] = None"
    (tmp_path / "sitecustomize.py").write_text(hide)
    result = eqnet_command("doctor", "--json", env=os.environ | {"PYTHONPATH": str(tmp_path)})
    assert "Namespace Gtk not available" in faults(result, "Desktop")
    assert "could not run: ModuleNotFoundError" in faults(result, "Companion")
    assert json.loads(result.stdout)["checks"]["Models"]["status"] == "ok"


def test_a_damaged_model_is_named(eqnet_command, tmp_path):
    model = shutil.copytree(SHIPPED_FOLDER / "llrnet-16qam", tmp_path / "mine")
    weights = next(path for path in model.iterdir() if path.suffix != ".yaml")
    weights.write_bytes(weights.read_bytes()[:-1])
    result = eqnet_command("doctor", "--json", env=os.environ | {"EQNET_MODELS": str(tmp_path)})
    assert result.returncode == 1 and f"{model} is damaged" in faults(result, "Models")


def test_grc_starts_companion_with_this_interpreter_and_these_blocks(eqnet_command, tmp_path):
    stand_in = tmp_path / "gnuradio-companion"
    stand_in.write_text(
        "import os, sys; print(sys.prefix, os.environ['GRC_BLOCKS_PATH'], sys.argv[1])"
    )
    stand_in.chmod(0o755)
    environment = os.environ | {"PATH": str(tmp_path), "DISPLAY": ":0", "GRC_BLOCKS_PATH": "/x"}
    environment["XDG_DATA_HOME"] = str(tmp_path)
    copy = tmp_path / "gr-eqnet" / "examples" / "eqnet_nr_harq_link.grc"
    (copy.parent / ".originals").mkdir(parents=True)
    for path in (copy, copy.parent / ".originals" / copy.name):
        path.write_text("from an older release")
    result = eqnet_command("grc", "nr_harq_link", env=environment)
    assert result.stdout == f"{sys.prefix} /x:{ROOT / 'grc'} {copy}\n"
    assert copy.read_text() == (ROOT / "examples" / copy.name).read_text()
    copy.write_text("the user's edits")
    assert "your edited copy" in eqnet_command("grc", "NR-HARQ-link", env=environment).stderr
    assert copy.read_text() == "the user's edits"
    assert 'did you mean "eqnet_harq_link"' in eqnet_command("grc", "hark_link").stderr
