"""`eqnet rx` on recordings as other programs make them."""

import json
import stat

import numpy as np
import pytest
from scipy.io import wavfile
from scipy.signal import resample_poly

pytest.importorskip("gnuradio.gr")
pytestmark = pytest.mark.once


def test_a_faster_wav_file_for_each_antenna_tuned_off_centre(eqnet_command, tmp_path):
    content = np.random.default_rng(0).bytes(6000)
    (tmp_path / "in").write_bytes(content)
    assert eqnet_command("tx", "in", "--to", "a.sigmf-meta", "--snr", 32).returncode == 0
    sent = np.fromfile(tmp_path / "a.sigmf-data", np.complex64).reshape(-1, 2)
    fast = resample_poly(sent, 12, 5, window=("kaiser", 7)).T
    # The radio's DC is as strong as the link, and lies in its band.
    heard = fast * np.exp(2j * np.pi * 400e3 / 2.4e6 * np.arange(fast.shape[1])) + 0.25
    left, right = (heard / abs(heard).max()).astype(np.complex64, order="C")[..., None].view("f4")
    wavfile.write(tmp_path / "l_433000000Hz_.wav", 2_400_000, (left * 127 + 128.5).astype("u1"))
    wavfile.write(tmp_path / "r_433000000Hz_.wav", 2_400_000, (right * 32767).astype("i2"))
    out = tmp_path / "out"
    out.write_text("old")
    out.chmod(0o600)
    rx = ["rx", "out", *(f"--from={side}_433000000Hz_.wav" for side in "lr"), "--freq=433.4e6"]

    wrong = eqnet_command(*rx, "--rate=2e6")
    assert wrong.returncode == 1 and "at 2.4 MS/s, for a link of 2 MS/s" in wrong.stderr
    assert out.read_text() == "old"
    assert eqnet_command(*rx, "--rate=1e6").returncode == 0
    assert out.read_bytes() == content and stat.S_IMODE(out.stat().st_mode) == 0o600


@pytest.mark.parametrize("command", ["rx cap.bin --from", "wifi --pcap cap.bin"])
def test_a_dataset_of_another_name_is_not_written_over(eqnet_command, tmp_path, command):
    info = {"core:datatype": "ci8", "core:dataset": "cap.bin"}
    (tmp_path / "x.sigmf-meta").write_text(json.dumps({"global": info}))
    (tmp_path / "cap.bin").write_bytes(bytes(range(256)))
    result = eqnet_command(*command.split(), "x.sigmf-meta")
    assert result.returncode == 2 and "would overwrite the input" in result.stderr
    assert (tmp_path / "cap.bin").read_bytes() == bytes(range(256))
