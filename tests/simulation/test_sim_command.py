import json
import os
import resource
import signal
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

from eqnet.simulation import Sweep, error_rates, load_study
from eqnet.simulation.results import write_csv

LONG = {"snr_db": [10, 11.5], "stop": {"errors": 10_000, "blocks": 4000}}


def sim(*arguments):
    return [sys.executable, "-m", "eqnet_cli", "sim", *map(str, arguments)]


def undisturbed_csv(path):
    sweep = Sweep(load_study(path))
    sweep.run()
    write_csv(path.with_suffix(".csv"), error_rates(sweep))
    return path.with_suffix(".csv").read_text()


def wait_until(condition):
    deadline = time.monotonic() + 200
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_ctrl_c_keeps_the_finished_batches_and_the_same_command_completes(scenario, tmp_path):
    out = tmp_path / "my 'résultats'"
    command, journal = sim(scenario(**LONG), "--out", out, "--json"), out / "small.jsonl"
    with subprocess.Popen(
        [*command, "--workers", "2"], stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as first:
        wait_until(lambda: journal.exists() and journal.read_text().count("\n") > 12)
        os.killpg(first.pid, signal.SIGINT)
        messages = first.communicate(timeout=100)[1]
    assert first.returncode == 130 and "resumes" in messages and "Traceback" not in messages
    assert ",false" in (out / "small.csv").read_text()

    second = subprocess.run(
        [*command, "--workers", "1"], capture_output=True, text=True, check=True
    )
    assert "Resuming" in second.stderr
    assert (out / "small.csv").read_text() == undisturbed_csv(scenario(**LONG))
    assert 0.2 < json.loads(second.stdout)["losses"][1]["loss_db"] < 0.8
    assert (out / "small.png").read_bytes().startswith(b"\x89PNG")


def test_a_full_disk_is_named_and_leaves_the_old_results_and_no_part(scenario, tmp_path):
    out = tmp_path / "results"
    out.mkdir()
    (out / "small.png").write_text("old")
    Sweep(load_study(scenario()), out / "small.jsonl").run()  # so that the command compiles nothing
    result = subprocess.run(
        sim(scenario(), "--out", out),
        capture_output=True,
        text=True,
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},  # the limit would cut it short
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000)),
    )
    assert result.returncode == 1 and "small.png" in result.stderr
    assert (out / "small.png").read_text() == "old" and not list(out.glob("*.part"))


def test_a_cluster_gives_the_same_result_though_a_worker_is_killed(scenario, tmp_path):
    distributed = pytest.importorskip("distributed")
    local = ["--host", "127.0.0.1", "--no-dashboard"]
    # Without these, Dask also serves HTTP on every interface.
    local += ["--dashboard-address", "127.0.0.1:0"]
    contact, path = tmp_path / "scheduler.json", scenario(**LONG)

    with ExitStack() as stack:

        def start(module, *arguments):
            command = [sys.executable, "-m", f"distributed.cli.{module}", *local, *arguments]
            process = subprocess.Popen(
                [*command, "--scheduler-file", contact], cwd=tmp_path, stderr=subprocess.DEVNULL
            )
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        start("dask_scheduler", "--port", "0")
        options = ["--nthreads", "1", "--no-nanny", "--local-directory", tmp_path]
        workers = [start("dask_worker", *options, "--name", name) for name in ("doomed", "other")]
        wait_until(contact.exists)
        client = stack.enter_context(distributed.Client(scheduler_file=str(contact)))
        client.wait_for_workers(2, timeout=200)
        sweep, killed_at = Sweep(load_study(path)), []

        def kill_one_midway():
            if sweep.progress > 0.3 and not killed_at:
                workers[0].kill()
                killed_at.append(sweep.progress)

        sweep.run(scheduler=client.scheduler.address, on_progress=kill_one_midway)
        assert killed_at[0] < 0.9 and len(client.nthreads()) == 1
    write_csv(tmp_path / "cluster.csv", error_rates(sweep))
    assert (tmp_path / "cluster.csv").read_text() == undisturbed_csv(path)
