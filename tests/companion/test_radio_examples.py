"""The radio examples deliver, on the fake USRP or on a loopback of their own."""

import os
import runpy
import subprocess
import sys
import time
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
EXAMPLES, RADIOS = HERE.parents[1] / "examples", HERE.parent / "radios"
ISOLATION = runpy.run_path(RADIOS / "isolation.py")
TUNED = ["--freq", "915M", "--samp-rate", "100k"]  # a rate that a busy computer holds

pytestmark = pytest.mark.once


@pytest.fixture
def air(tmp_path):
    return f"air={tmp_path / 'air'},epoch={time.monotonic()}"


@pytest.fixture
def start(companion, tmp_path):
    """Generate an example and start it. One that has a check ends when that passes."""
    if missing := ISOLATION["what_is_missing"]():
        pytest.skip(missing)
    on_the_fake = [*ISOLATION["without_network"](tmp_path), sys.executable, RADIOS / "fake_uhd.py"]
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "XDG_CONFIG_HOME": str(tmp_path)}
    started = []

    def run(name, *options):
        graph = companion.make_flow_graph(str(EXAMPLES / f"{name}.grc"))
        graph.rewrite()
        graph.validate()
        companion.Generator(graph, str(tmp_path)).write()
        words, check = [tmp_path / f"{name}.py"], HERE / "checks" / f"{name}.py"
        if check.exists():
            words = [HERE / "watch_example.py", *words, check]
        started.append(subprocess.Popen([*on_the_fake, *words, *options], env=environment))
        return started[-1]

    yield run
    for process in started:
        process.kill()
        process.wait()


def test_the_pair_delivers(start, air):
    radio = ["--radio", f"uhd:{air}", *TUNED]
    transmitter = start("eqnet_radio_tx", *radio)
    assert start("eqnet_radio_rx", *radio).wait() == 0
    transmitter.terminate()
    assert transmitter.wait() == 1, "it was stopped with frames still to send"


def test_nos_packets_go_round_with_no_setting_changed(start):
    assert start("eqnet_nos_radio").wait() == 0


def test_the_stock_uhd_blocks_deliver_although_the_master_clock_changes(start, air):
    assert start("eqnet_usrp_stock", "--address", air, *TUNED).wait() == 0
