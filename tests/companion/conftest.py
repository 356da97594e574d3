import inspect
import os
import shutil
import subprocess
from pathlib import Path
from unittest.mock import Mock

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def block_cache(tmp_path_factory):
    """Companion's parsed block descriptions, which take it some seconds to make."""
    return tmp_path_factory.mktemp("grc") / "cache_v2.json"


@pytest.fixture(scope="session")
def companion(block_cache):
    """Companion's core, with the stock blocks and this checkout's."""
    gr = pytest.importorskip("gnuradio.gr")
    from gnuradio.grc.core import platform as module
    from gnuradio.grc.core.cache import Cache

    version = (gr.major_version(), gr.api_version(), gr.minor_version())
    options = {"version": gr.version(), "version_parts": version, "prefs": gr.prefs()}
    if "install_prefix" in inspect.signature(module.Platform.Config).parameters:  # conda-forge's
        options["install_prefix"] = gr.prefix()
    platform = module.Platform(**options)
    platform._docstring_extractor = Mock()  # a process that imports every module of GNU Radio
    with pytest.MonkeyPatch.context() as patch:  # leaves the user's own cache alone
        patch.setattr(module, "Cache", lambda _, **options: Cache(str(block_cache), **options))
        platform.build_library([f"{gr.prefix()}/share/gnuradio/grc/blocks", str(ROOT / "grc")])
    return platform


@pytest.fixture(scope="session")
def display():
    """The environment of a program that draws on a private X server."""
    if not shutil.which("Xvfb"):
        pytest.skip("needs Xvfb")
    read, write = os.pipe()
    command = ["Xvfb", "-displayfd", str(write), "-screen", "0", "1920x1080x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, pass_fds=[write], stderr=subprocess.DEVNULL) as server:
        os.close(write)
        with os.fdopen(read) as pipe:
            number = pipe.readline().strip()
        yield {"DISPLAY": f":{number}", "QT_QPA_PLATFORM": "xcb"}
        server.terminate()
