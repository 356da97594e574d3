"""Radios to test on. No test makes a UHD block, or a Soapy block outside `isolation`."""

import json
import subprocess
import sys
import time
from pathlib import Path

import pytest
from isolation import radio_name, what_is_missing, with_mock_driver

HERE = Path(__file__).parent


@pytest.fixture
def air(tmp_path):
    """The arguments that join mock radios through a new file."""
    return f"air={tmp_path / 'air'},epoch={time.monotonic()}"


@pytest.fixture(scope="session")
def isolation(tmp_path_factory):
    """The start of a command that has no network, and no SoapySDR driver but the mock."""
    if missing := what_is_missing():
        pytest.skip(missing)
    return with_mock_driver(tmp_path_factory.mktemp("soapy"))


@pytest.fixture(scope="session")
def _bench_process(isolation):
    command = [*isolation, sys.executable, HERE / "bench.py"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, text=True, **pipes) as process:
        yield process
        process.kill()


@pytest.fixture
def bench(_bench_process, air):
    """`bench(function, habits, ...)` runs that function of bench.py on a mock radio."""

    def run(function, habits, extra="", **arguments):
        request = json.dumps([function, radio_name(habits, air + extra), arguments])
        print(request, file=_bench_process.stdin, flush=True)
        return json.loads(_bench_process.stdout.readline())

    return run
