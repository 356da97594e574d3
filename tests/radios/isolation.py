"""Keeps the mock radios apart, as UHD and SoapySDR would search the network for real ones."""

import shutil
import subprocess
from importlib.util import find_spec
from pathlib import Path

UNSHARE = ["unshare", "--map-root-user", "--net"]
COMPILER = ["g++", "-std=c++17", "-O1", "-shared", "-fPIC"]


def what_is_missing():
    """Why the mock radios cannot run on this machine, or None."""
    if not (find_spec("gnuradio") and find_spec("gnuradio.soapy")):
        return "needs GNU Radio with gr-soapy"
    if not all(map(shutil.which, ("g++", "unshare", "ip"))):
        return "needs g++, unshare and ip"
    if subprocess.run([*UNSHARE, "true"], capture_output=True).returncode:
        return "network namespaces are not allowed here"
    header = {"input": b"#include <SoapySDR/Config.h>", "capture_output": True}
    if subprocess.run([*COMPILER, "-E", "-xc++", "-"], **header).returncode:
        return "needs SoapySDR's headers (libsoapysdr-dev)"
    return None


def without_network(folder):
    """The start of a command that has only a loopback, and only the Soapy drivers in `folder`."""
    drivers = ["env", f"SOAPY_SDR_ROOT={folder}", f"SOAPY_SDR_PLUGIN_PATH={folder}"]
    return [*UNSHARE, *drivers, "sh", "-c", 'ip link set lo up && exec "$@"', "sh"]


def with_mock_driver(folder):
    """The same, after building the mock driver in that empty folder."""
    source = Path(__file__).with_name("mock_soapy.cpp")
    subprocess.run([*COMPILER, source, "-o", folder / "mock.so", "-lSoapySDR"], check=True)
    return without_network(folder)


def radio_name(habits, air):
    """`air` is the arguments that join mock radios through a file. "usrp" needs fake_uhd.py."""
    return ("uhd:" if habits == "usrp" else f"soapy:driver=mock_{habits},") + air
