"""`eqnet grc` opens the real Companion, with our blocks in it."""

import os
import shutil
import subprocess
import sys
import time

import pytest


def titles(environment):
    command = ["xwininfo", "-root", "-tree"]
    return subprocess.run(command, env=environment, capture_output=True, text=True).stdout


def test_companion_opens_a_copy_of_an_example(companion, block_cache, display, tmp_path):
    if not shutil.which("xwininfo"):
        pytest.skip("needs xwininfo")
    for folder in ("grc_gnuradio", "gnuradio/grc"):  # before 3.10.11, and since
        (tmp_path / ".cache" / folder).mkdir(parents=True)
        shutil.copy(block_cache, tmp_path / ".cache" / folder)
    kept = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
    environment = (
        kept | display | {"HOME": str(tmp_path), "GDK_BACKEND": "x11", "NO_AT_BRIDGE": "1"}
    )
    environment |= {"DBUS_SESSION_BUS_ADDRESS": "disabled:", "PYTHONUNBUFFERED": "1"}
    log = tmp_path / "log"
    command = [sys.executable, "-m", "eqnet_cli", "grc"]
    with (
        log.open("w") as file,
        subprocess.Popen(
            command, cwd=tmp_path, env=environment, stdout=file, stderr=file
        ) as window,
    ):
        try:
            deadline = time.monotonic() + 200
            while "eqnet_harq_link.grc" not in titles(environment):
                assert window.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.3)
            assert str(tmp_path / ".local/share/gr-eqnet/examples") in titles(environment)
        finally:
            window.kill()
    said = log.read_text()
    assert ">>> Done" in said
    assert not [word for word in ("Traceback", "not found", ">>> Error") if word in said], said
