import json
import re
import shutil
import signal
import socket
import subprocess
import sys
import time

import numpy as np
import pytest

pytest.importorskip("gnuradio.gr")

from eqnet.detection import DETECTORS
from eqnet.models import store
from eqnet.quantization import QUANTIZERS
from eqnet_cli.air_options import Detector, Quantizer, read_impairments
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


def without(path, stretch):
    """Write `raw`: a recording of two antennas, less these samples."""
    np.delete(np.fromfile(path, "<c16"), stretch).tofile(path.with_name("raw"))
    return "--from raw --format cf32_le --antennas 2"


def test_repair_data_makes_up_for_a_tenth_of_the_frames(folder, capsys):
    eqnet("tx in --to a.sigmf-meta --redundancy 0.2")
    eqnet(f"rx out {without(folder / 'a.sigmf-data', np.s_[5_000:15_000])}")
    assert (folder / "out").read_bytes() == DATA
    assert "rebuilt from repair data" in " ".join(capsys.readouterr().out.split())


def test_a_replayed_recording_fills_the_gaps_of_a_receiver_that_joins_late(folder):
    eqnet("tx in --to a.sigmf-meta")
    once = np.fromfile(folder / "a.sigmf-data", "<c16")
    np.concatenate([once[70_000:], once[30_000:], once[:50_000]]).tofile(folder / "raw")
    eqnet("rx out --from raw --format cf32_le")
    assert (folder / "out").read_bytes() == DATA and not list(folder.glob("*.partial"))


def piped(line, data=b""):
    command = [sys.executable, "-m", "eqnet_cli", *line.split()]
    return subprocess.run(command, input=data, capture_output=True, timeout=250)


def test_a_pipe_arrives_whole_or_ends_at_its_first_fault_with_an_error(folder):
    assert piped("tx - --to a.sigmf-meta", DATA).returncode == 0
    whole = piped("rx - --from a.sigmf-meta --json")
    assert (whole.returncode, whole.stdout) == (0, DATA) and json.loads(whole.stderr)["complete"]
    holed = piped(f"rx - {without(folder / 'a.sigmf-data', np.s_[70_000:71_000])}")
    assert holed.returncode == 1 and b"has a gap" in holed.stderr
    assert 0 < len(holed.stdout) < len(DATA) / 2 and DATA.startswith(holed.stdout)
    with pytest.raises(RuntimeError, match="no end mark"):
        eqnet(f"rx out {without(folder / 'a.sigmf-data', np.s_[70_000:])}")
    assert not (folder / "-").exists() and not (folder / "out").exists()


def test_a_damaged_model_is_an_error_and_no_reason_to_fall_back(folder, monkeypatch):
    eqnet("tx in --to a.sigmf-meta")
    shipped = shutil.copytree(store.SHIPPED_FOLDER, folder / "shipped")
    for path in shipped.glob("*/*.onnx"):
        path.write_bytes(b"damaged")
    monkeypatch.setattr(store, "SHIPPED_FOLDER", shipped)
    with pytest.raises(RuntimeError, match="checksum"):
        eqnet("rx out --from a.sigmf-meta")
    assert not list(folder.glob("out*"))


def test_the_help_names_every_detector_and_quantizer():
    for option, names in ((Detector, DETECTORS), (Quantizer, QUANTIZERS)):
        assert set(names) <= set(re.split("[ ,.]", option.__metadata__[0].help))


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
        ("tx in --to a.sigmf-meta --modulation auto", "needs --acks"),
        ("tx in --to a.sigmf-meta --loop", "fill the disk"),
        ("tx in --to a.sigmf-meta --redundancy 20", "such as 0.2"),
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
