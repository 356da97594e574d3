import json
import shutil
import struct
import subprocess
import sys

import numpy as np
import pytest
from transmitter import ht_frame, legacy_frame, mac_frame

DATA = mac_frame(120)


def eqnet_wifi(*arguments):
    command = [sys.executable, "-m", "eqnet_cli", "wifi", *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=250)


def save(path, samples, captures=(), rate=20e6):
    info = {"datatype": "cf32_le", "num_channels": samples.shape[1], "sample_rate": rate}
    sections = [{f"core:{k}": v for k, v in each.items()} for each in (info, *captures)]
    path.write_text(json.dumps({"global": sections[0], "captures": sections[1:]}))
    samples.astype("<c8").tofile(path.with_suffix(".sigmf-data"))
    return path


def packets(pcap):
    """Each packet's time in microseconds, its radiotap fields and its frame."""
    data = pcap.read_bytes()[24:]
    while data:
        seconds, microseconds, length, header = struct.unpack_from("<III6xH", data)
        packet, data = data[16 : 16 + length], data[16 + length :]
        yield seconds * 10**6 + microseconds, list(packet[8:header]), packet[header:]


def test_802_11p_in_dated_captures_that_end_inside_a_frame(tmp_path):
    frame = np.pad(legacy_frame(DATA, 24), ((500, 0), (0, 0)))
    captures = [
        {"sample_start": 0, "datetime": "1970-01-01T00:01:40Z"},
        {"sample_start": len(frame), "datetime": "1970-01-01T00:05:00.25Z"},
    ]
    path = save(tmp_path / "a.sigmf-meta", np.tile(frame, (3, 1))[:-500], captures, rate=10e6)
    result = eqnet_wifi(path, "--pcap", tmp_path / "out.pcap", "--json")
    summary = json.loads(result.stdout)
    assert (result.returncode, summary["mbps"], summary["partial"]) == (1, {"12": 2}, True)
    assert list(packets(tmp_path / "out.pcap")) == [
        (time, [0x10, 24], DATA) for time in (100_000_050, 300_250_050)
    ]


def test_a_file_for_each_antenna_and_the_reason_if_one_is_missing(tmp_path):
    sent = np.concatenate([ht_frame(DATA, 12, short_guard=True), ht_frame(DATA, 8, ldpc=True)])
    heard = sent @ [[1, 0.5j], [0.4, -0.8]]
    paths = [save(tmp_path / f"{n}.sigmf-meta", heard[:, [n]]) for n in range(2)]
    alone = eqnet_wifi(paths[0])
    assert alone.returncode == 1 and "--format" not in alone.stderr
    assert "1 had more streams than the recording has antennas; 1 used LDPC" in alone.stderr
    pcap = tmp_path / "out.pcap"
    assert eqnet_wifi(*paths, "--pcap", pcap).returncode == 0
    assert list(packets(pcap)) == [(0, [0x10, 0x3F, 0x04, 12], DATA)]


@pytest.mark.skipif(not shutil.which("tshark"), reason="needs tshark")
def test_wireshark_reads_the_pcap_and_agrees_on_each_fcs(shared, tmp_path):
    pcap, recording = tmp_path / "out.pcap", shared / "recordings/wifi_11n_65mbps.ci16"
    assert eqnet_wifi(recording, "--format", "ci16_le", "--pcap", pcap).returncode == 0
    fields = ["-T", "fields", "-e", "wlan.fcs.status", "-e", "wlan_radio.data_rate"]
    command = ["tshark", "-n", "-r", pcap, "-o", "wlan.check_checksum:TRUE", *fields]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    assert len(lines) == 19 and set(lines) == {"1\t65", "1\t24"}
