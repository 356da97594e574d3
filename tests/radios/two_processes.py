"""Move a file from `eqnet tx` to `eqnet rx`, two processes on mock radios that run in real time.

By default it sends 5 MB with the habits of each radio, without ACKs and with them, and exits with 0
only if every copy is intact and both commands exited with 0. Options after "--" go to `eqnet tx`.
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from isolation import radio_name, what_is_missing, with_mock_driver

# Antennas, and samples a second. At 1 MS/s, a stall of 16 ms would empty a Pluto's queue.
RADIOS = {"usrp": (2, 1e6), "lime": (2, 1e6), "plutosdr": (1, 4e5), "hackrf": (1, 2e6)}
ACKS = ["--acks", "zmq:tcp://127.0.0.1:5556"]  # on the namespace's own loopback
# gr-uhd's source fills a second's buffer without Python. The fake's must wait for Python instead.
FAKE_QUEUE = "queue=1000000"


def transfer(habits, size, acks, rate=None, tx_flags=()):
    """Both summaries with their exit `status`, and whether the copy is `intact`. Only isolated."""
    antennas, usual_rate = RADIOS[habits]
    # This is the `eqnet` command, with the fake in place of gr-uhd.
    eqnet = [sys.executable, Path(__file__).with_name("fake_uhd.py")]
    with tempfile.TemporaryDirectory() as name:
        sent, copy, air = (Path(name, file) for file in ("sent", "copy", "air"))
        sent.write_bytes(random.Random(size).randbytes(size))
        radio = radio_name(habits, f"air={air},epoch={time.monotonic()},{FAKE_QUEUE}")
        both = ["--freq", "915e6", "--gain", "30", "--rate", str(rate or usual_rate), "--json"]
        both += ACKS if acks else []
        receive = [*eqnet, "rx", copy, "--from", radio, *both]
        send = [*eqnet, "tx", sent, "--to", radio, "--streams", str(antennas), *both, *tx_flags]
        with subprocess.Popen(receive, stdout=subprocess.PIPE) as receiver:
            while receiver.poll() is None and not air.with_name("air.heard").exists():
                time.sleep(0.05)
            with subprocess.Popen(send, stdout=subprocess.PIPE) as transmitter:
                results = {"tx": _summary(transmitter), "rx": _summary(receiver)}
        return results | {"intact": copy.exists() and copy.read_bytes() == sent.read_bytes()}


def succeeded(result):
    return result["intact"] and result["tx"]["status"] == result["rx"]["status"] == 0


def _summary(process):
    return json.loads(process.communicate()[0] or "{}") | {"status": process.returncode}


def _describe(intact, tx, rx):
    return (
        f"intact: {intact}  exit statuses: {tx['status']}, {rx['status']}  "
        f"{tx.get('seconds', 0):.1f} s  repeats: {tx.get('retransmissions')}  "
        f"gaps: {rx.get('gaps')}  faults: {sum(tx.get('faults', {}).values())}"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--radio", choices=RADIOS, action="append")
    parser.add_argument("--acks", choices=("no", "yes"), action="append")
    parser.add_argument("--bytes", type=int, default=5_000_000)
    parser.add_argument("--rate", type=float)
    parser.add_argument("--json", action="store_true", help="print each result whole")
    parser.add_argument("--isolated", action="store_true", help=argparse.SUPPRESS)
    parser.add_argument("tx_flags", nargs="*")
    given = parser.parse_args()
    if not given.isolated:
        if missing := what_is_missing():
            return missing
        with tempfile.TemporaryDirectory() as folder:
            again = [sys.executable, __file__, "--isolated", *sys.argv[1:]]
            return subprocess.run([*with_mock_driver(Path(folder)), *again]).returncode
    failed = False
    for habits in given.radio or RADIOS:
        for acks in given.acks or ("no", "yes"):
            result = transfer(habits, given.bytes, acks == "yes", given.rate, given.tx_flags)
            failed |= not succeeded(result)
            line = f"{habits:8}  ACKs: {acks:3}  {_describe(**result)}"
            print(json.dumps(result) if given.json else line, flush=True)
    return failed


if __name__ == "__main__":
    sys.exit(main())
