import json
import os
import signal
import subprocess
import sys
import time

import numpy as np
import pytest

pytest.importorskip("gnuradio.gr")

from eqnet_cli.app import make_app


@pytest.fixture
def send(eqnet_command, tmp_path):
    def run(length, *options, name="out"):
        content = np.random.default_rng(0).bytes(length)
        (tmp_path / "in").write_bytes(content)
        result = eqnet_command("link", "in", name, "--json", *options)
        summary = json.loads(result.stdout)
        assert summary["complete"] == (result.returncode == 0) == (tmp_path / name).exists()
        assert not summary["complete"] or (tmp_path / name).read_bytes() == content
        return summary, result

    return run


@pytest.mark.parametrize("length", [0, 1])
def test_a_tiny_file_arrives_under_an_awkward_name(send, length):
    assert send(length, name='it\'s [a] "café"')[0]["complete"]


def test_a_file_arrives_over_a_measured_channel_the_same_for_the_same_seed(send, shared):
    options = ["--channel", shared / "channels" / "home_2x2.npz", "--snr", 15, "--seed", 3]
    first, _ = send(100003, *options)
    second, _ = send(100003, *options, "--threads", 2)
    assert first["complete"] and first["lost"] == 0 and first["blocks"] == 2780
    assert first["retransmissions"] == second["retransmissions"] > 100
    assert first["harq_bits_per_llr"] == 3 and "sha256" in first["harq_quantizer"]
    assert first["harq_peak_bytes"] < first["harq_float32_bytes"] / 10


@pytest.mark.parametrize(
    "options",
    [
        "--code nr-2856-3840 --modulation 64-QAM --snr 15",
        "--code dvbs2-16200-3/5 --receivers 3 --snr 12 --bits-per-llr 2",
        "--code polar --streams 1 --modulation qam256 --detector exact --quantizer max-mi --snr 17",
    ],
)
def test_other_links_deliver_after_retransmissions(send, options):
    summary, _ = send(10007, *options.split())
    assert summary["complete"] and summary["retransmissions"] > 0


@pytest.mark.parametrize(
    "options", ["--streams 4", "--modulation qpsk", "--streams 1 --receivers 2"]
)
def test_ordinary_links_need_no_other_flag(tmp_path, options):
    (tmp_path / "in").write_text("x" * 1000)
    arguments = ["link", str(tmp_path / "in"), str(tmp_path / "out"), *options.split()]
    make_app("link")(arguments, standalone_mode=False)
    assert (tmp_path / "out").read_text() == "x" * 1000


def test_a_line_leaves_the_pipe_before_the_next_one_enters():
    command = [sys.executable, "-m", "eqnet_cli", "link", "-", "-"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, bufsize=0, **pipes) as process:
        for line in (b"one\n", b"two\n"):
            process.stdin.write(line)
            assert process.stdout.readline() == line
        output, errors = process.communicate(timeout=60)
    assert (process.returncode, output) == (0, b"") and b"hash checked" in errors


def test_a_hopeless_channel_ends_early_and_leaves_no_file(send, tmp_path):
    summary, result = send(3_000_000, "--snr", -20, "--max-attempts", 1)
    assert result.returncode == 1 and "bytes 0 to 2999999; gave up" in result.stderr
    assert summary["lost"] == summary["blocks"]
    assert [path.name for path in tmp_path.iterdir()] == ["in"]


def test_lost_blocks_are_named_and_the_rest_is_kept_as_partial(send, tmp_path):
    summary, _ = send(20000, "--snr", 15.5, "--max-attempts", 1)
    expected = bytearray((tmp_path / "in").read_bytes())
    for start, stop in summary["missing"]:
        expected[start:stop] = bytes(stop - start)
    assert 10 < summary["lost"] < 200 and summary["output"].endswith("out.partial")
    assert (tmp_path / "out.partial").read_bytes().ljust(20000, b"\0") == expected


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_keeps_what_arrived(tmp_path, stop):
    with (tmp_path / "in").open("wb") as file:
        file.write(b"start")
        file.truncate(10**9)
    with subprocess.Popen(
        [sys.executable, "-m", "eqnet_cli", "link", "in", "out", "--json"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not (tmp_path / "out.partial").exists():
            time.sleep(0.05)
        process.send_signal(stop)
        output, errors = process.communicate(timeout=60)
    assert process.returncode == 130 and b"Traceback" not in errors
    assert json.loads(output)["interrupted"] and not (tmp_path / "out").exists()
    assert (tmp_path / "out.partial").read_bytes().startswith(b"start")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("absent out", "absent: No such file"),
        ("in nowhere/out", "no folder"),
        ("in out --detector exakt", 'did you mean "exact"'),
        ("in out --streams 9 --detector eqnet", "eqnet train"),
        ("in in", "overwrite the input"),
        ("in out --modulation auto", "--ofdm"),
    ],
)
def test_a_mistake_gets_one_line_and_no_output(eqnet_command, tmp_path, arguments, message):
    (tmp_path / "in").write_text("x")
    result = eqnet_command("link", *arguments.split(), "--json")
    assert result.returncode and not result.stdout
    assert message in result.stderr and result.stderr.count("\n") == 1


def test_the_summary_prints_in_an_ascii_locale(eqnet_command, tmp_path):
    (tmp_path / "in").write_text("x")
    result = eqnet_command("link", "in", "café", env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert result.returncode == 0 and "hash checked" in result.stdout
    assert (tmp_path / "café").read_text() == "x"
