"""`eqnet tx` and `eqnet rx` on mock radios. Run two_processes.py for the long version."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from two_processes import succeeded

HERE = Path(__file__).parent


@pytest.mark.parametrize(
    "flags",
    [
        "--radio hackrf --acks yes --bytes 1000 --rate 1e6",  # far less than one of its buffers
        "--radio lime --acks no --bytes 40000 --rate 1e5",  # all of it fits in the driver's queue
    ],
)
def test_a_file_arrives(isolation, flags):
    command = [*isolation, sys.executable, HERE / "two_processes.py", "--isolated", "--json"]
    for _ in range(4):  # a stalled computer makes faults, which the commands must then own up to
        result = json.loads(subprocess.run(command + flags.split(), stdout=subprocess.PIPE).stdout)
        if not (any(result["tx"]["faults"].values()) or result["rx"]["gaps"]):
            break
    assert succeeded(result), result


def test_a_late_burst_is_not_exit_status_0(isolation, air):
    command = [*isolation, sys.executable, HERE / "fake_uhd.py", "tx", __file__, "--json"]
    flags = ["--to", f"uhd:{air},delay=0.5,boards=2", "--freq", "915e6"]
    flags += ["--clock-source", "external", "--time-source", "external"]
    result = subprocess.run(command + flags, capture_output=True, text=True)
    assert result.returncode == 1 and "after their time" in result.stderr
    assert json.loads(result.stdout)["faults"]["late"]
