import json
import signal
import socket
import subprocess
import sys
import time

import numpy as np
import pytest

pytest.importorskip("gnuradio.gr")

from eqnet_cli.air_options import read_impairments
from eqnet_cli.app import make_app

DATA = np.random.default_rng(0).bytes(60_013)
HARD = "carrier_offset=1,clock_offset_ppm=40,dc_offset_db=-15,phase_noise_deg=1,gain_db=-50"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in").write_bytes(DATA)
    return tmp_path


def eqnet(line):
    arguments = line.split()
    make_app(arguments[0])(arguments, standalone_mode=False)


def start(line):
    command = [sys.executable, "-m", "eqnet_cli", *line.split(), "--json"]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True)


def finish(process):
    try:
        return json.loads(process.communicate(timeout=200)[0]) | {"status": process.returncode}
    finally:
        process.kill()


def address():
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        return f"zmq:tcp://127.0.0.1:{free.getsockname()[1]}"


def test_two_processes_move_a_file_through_an_impaired_channel_with_harq(folder):
    air, acks = address(), address()
    rx = start(f"rx out --from {air} --acks {acks} --wait 200")
    tx = start(
        f"tx in --to {air} --acks {acks} --wait 200 --snr 16 --rate 20e6 --impairments {HARD}"
    )
    sent, heard = finish(tx), finish(rx)
    assert (sent["status"], heard["status"], sent["lost"]) == (0, 0, 0)
    assert heard["retransmissions"] > 100 and heard["harq_bits_per_llr"] == 3
    assert (folder / "out").read_bytes() == DATA


@pytest.mark.parametrize(
    "link",
    ["--streams 1 --modulation QPSK --code polar", "--streams 4 --modulation 16qam --code nr"],
)
def test_rx_learns_the_link_and_even_the_antennas_of_a_raw_file(folder, link):
    eqnet(f"tx in --to a.sigmf-meta {link}")
    parts = np.fromfile(folder / "a.sigmf-data", "<f4")
    (parts * 127).round().astype(np.int8).tofile(folder / "raw")
    eqnet("rx out --from raw --format ci8 --detector lmmse")
    assert (folder / "out").read_bytes() == DATA


@pytest.mark.parametrize("length", [0, 1])
def test_tiny_files_arrive(folder, length):
    (folder / "in").write_bytes(DATA[:length])
    eqnet("tx in --to a.sigmf-meta")
    eqnet("rx out --from a.sigmf-meta")
    assert (folder / "out").read_bytes() == DATA[:length]


def test_a_cut_off_recording_gives_the_part_that_arrived(folder):
    eqnet("tx in --to a.sigmf-meta")
    samples = folder / "a.sigmf-data"
    samples.write_bytes(samples.read_bytes()[: samples.stat().st_size // 2 + 3])
    with pytest.raises(RuntimeError, match=r"were lost.*cut off.*out\.partial"):
        eqnet("rx out --from a.sigmf-meta")
    part = (folder / "out.partial").read_bytes()
    assert len(part) > 0.48 * len(DATA) and DATA.startswith(part) and not (folder / "out").exists()


def test_repeats_bridge_a_gap_and_a_restarted_transmitter_is_followed(folder):
    eqnet("tx in --to a.sigmf-meta --modulation 16qam")
    eqnet("tx in --to b.sigmf-meta --repeat 2")
    first, second = (np.fromfile(folder / f"{name}.sigmf-data", "<c16") for name in "ab")
    np.concatenate([first[:40_000], np.delete(second, np.s_[25_000:40_001])]).tofile(folder / "raw")
    eqnet("rx out --from raw --format cf32_le --antennas 2")
    assert (folder / "out").read_bytes() == DATA


def test_noise_gives_no_file(folder):
    np.random.default_rng(0).normal(size=400_000).astype("<f4").tofile(folder / "raw")
    with pytest.raises(RuntimeError, match="no frame"):
        eqnet("rx out --from raw --format cf32_le")
    assert not list(folder.glob("out*"))


def test_nobody_waits_for_ever():
    with pytest.raises(RuntimeError, match="no frame"):
        eqnet(f"rx out --from {address()} --wait 0.3")
    with pytest.raises(RuntimeError, match="nobody took"):
        eqnet(f"tx in --to {address()} --wait 0.3")
    with pytest.raises(RuntimeError, match="no receiver"):
        eqnet(f"tx in --to {address()} --acks {address()} --wait 0.3")


def test_ctrl_c_keeps_what_has_arrived(folder):
    zmq = pytest.importorskip("zmq")
    eqnet("tx in --to a.sigmf-meta")
    air = address()
    rx = start(f"rx out --from {air} --wait 200 --timeout 200")
    with zmq.Context() as context, context.socket(zmq.PUSH) as radio:
        radio.bind(air.removeprefix("zmq:"))
        radio.send((folder / "a.sigmf-data").read_bytes()[:800_000])
        while rx.poll() is None and not (folder / "out.partial").exists():
            time.sleep(0.1)
    rx.send_signal(signal.SIGINT)
    assert finish(rx)["status"] == 130
    part = (folder / "out.partial").read_bytes()
    assert part and DATA.startswith(part)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("tx in --to a.iq", "sigmf-meta"),
        ("tx in --to a.sigmf-meta --streams 5", "1 to 4"),
        ("tx in --to a.sigmf-meta --channel etu", "--snr"),
        ("tx in --to a.sigmf-meta --snr 9 --impairments carier_offset=1", "carrier_offset"),
        ("tx in --to a.sigmf-meta --acks zmq:127.0.0.1:1", "live receiver"),
        ("tx in --to zmq:tcp://127.0.0.1:port", "address"),
        ("rx in --from in --format ci8", "overwrite the input"),
        ("rx out --from in --format ci8 --detector exat", "exact"),
    ],
)
def test_a_mistake_is_named_and_writes_nothing(folder, line, message):
    with pytest.raises(ValueError, match=message):
        eqnet(line)
    assert [path.name for path in folder.iterdir()] == ["in"]


def test_impairments_come_as_pairs_or_from_a_file(folder):
    (folder / "radios.yaml").write_text("Carrier-Offset: 5e-1\r\ndc_offset_db: -15", "utf-16")
    typed = read_impairments("carrier_offset = 5e-1, dc_offset_db=-15")
    assert typed == read_impairments("radios.yaml") and typed.carrier_offset == 0.5


def test_link_with_ofdm_delivers_over_measured_responses(folder, shared):
    eqnet(f"link in out --ofdm --snr 22 --channel {shared}/channels/home_2x2.npz")
    assert (folder / "out").read_bytes() == DATA


def test_the_speed_measurement_runs_a_link_with_failures():
    from eqnet_cli.flowgraphs.receiver_speed import measure_receiver

    speed = measure_receiver(samples=300_000)
    assert speed.samples_per_second > 0 and 0 < speed.failed < 0.5
