"""Radios to test on. No test makes a UHD block, or a Soapy block outside `isolation`."""

import json
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

HERE = Path(__file__).parent


@pytest.fixture
def air(tmp_path):
    """The arguments that join mock radios through a new file."""
    return f"air={tmp_path / 'air'},epoch={time.monotonic()}"


@pytest.fixture(scope="session")
def isolation(tmp_path_factory):
    """The start of a command that has no network, and no SoapySDR driver but the mock."""
    pytest.importorskip("gnuradio.soapy")
    if not all(map(shutil.which, ("g++", "unshare", "ip"))):
        pytest.skip("needs g++, unshare and ip")
    unshare = ["unshare", "--map-root-user", "--net"]
    if subprocess.run([*unshare, "true"], capture_output=True).returncode:
        pytest.skip("network namespaces are not allowed here")
    compiler = ["g++", "-std=c++17", "-O1", "-shared", "-fPIC"]
    header = {"input": b"#include <SoapySDR/Config.h>", "capture_output": True}
    if subprocess.run([*compiler, "-E", "-xc++", "-"], **header).returncode:
        pytest.skip("needs SoapySDR's headers (libsoapysdr-dev)")
    folder = tmp_path_factory.mktemp("soapy")
    source = HERE / "mock_soapy.cpp"
    subprocess.run([*compiler, source, "-o", folder / "mock.so", "-lSoapySDR"], check=True)
    only_mock = ["env", f"SOAPY_SDR_ROOT={folder}", f"SOAPY_SDR_PLUGIN_PATH={folder}"]
    return [*unshare, *only_mock, "sh", "-c", 'ip link set lo up && exec "$@"', "sh"]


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
        driver = "uhd:" if habits == "usrp" else f"soapy:driver=mock_{habits},"
        request = json.dumps([function, driver + air + extra, arguments])
        print(request, file=_bench_process.stdin, flush=True)
        return json.loads(_bench_process.stdout.readline())

    return run
