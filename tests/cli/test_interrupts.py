import subprocess
import sys

import pytest

PROGRAM = """
import signal, time
from eqnet_cli import main

class Interrupted:
    def __del__(self):
        signal.raise_signal(signal.SIGTERM)

def in_a_destructor(arguments):
    Interrupted()
    time.sleep(1000)

def in_an_import(arguments):
    import careless
    time.sleep(1000)

main._run = {}
main.main()
"""


@pytest.mark.parametrize("place", ["in_a_destructor", "in_an_import"])
def test_an_interrupt_that_python_would_lose_still_ends_the_command(place, tmp_path):
    swallow = "import signal\ntry: signal.raise_signal(signal.SIGTERM)\nexcept BaseException: pass"
    (tmp_path / "careless.py").write_text(swallow)
    result = subprocess.run(
        [sys.executable, "-c", PROGRAM.format(place)],
        capture_output=True,
        cwd=tmp_path,
        timeout=100,
    )
    assert (result.returncode, result.stderr) == (130, b"")
