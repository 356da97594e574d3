import json
import subprocess
import sys

# numba gives a kernel a signature when it compiles or loads it, so none may be added afterwards.
AFTERWARDS = """
import gc, numba, numpy as np
from eqnet.channels import SampleChannel
from eqnet.link import Link
from eqnet.modem import Receiver, Transmitter, TransmitterOptions
from eqnet_cli.commands.compile import command

def kernels():
    found = [each for each in gc.get_objects() if type(each) is numba.core.registry.CPUDispatcher]
    return {(each.__name__, str(kinds)) for each in found for kinds in each.signatures}

command(2, "64qam", None, False)
before, receiver, outcomes = kernels(), Receiver(2), np.zeros(2)
for snr_db in (30, 16, 12):
    transmitter = Transmitter(Link(), TransmitterOptions(max_attempts=3, session=snr_db))
    transmitter.write(np.random.default_rng(0).bytes(9000))
    transmitter.close()
    channel = SampleChannel("tdl-a", 2, 2, snr_db)
    while not transmitter.idle:
        for frame in transmitter.next_frames():
            receiver.push(channel(frame))
    receiver.finish()
    outcomes += receiver.harq.delivered, receiver.harq.failures
assert before and outcomes.all(), outcomes
assert kernels() == before, kernels() - before
"""


def test_good_and_bad_frames_need_no_kernel_that_it_left_out():
    result = subprocess.run([sys.executable, "-c", AFTERWARDS], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


def test_it_names_the_link_and_refuses_an_unknown_one(eqnet_command):
    (name,) = json.loads(eqnet_command("compile", "--streams", 2, "--json").stdout)["seconds"]
    assert "64qam" in name
    refused = eqnet_command("compile", "--modulation", "65qam")
    assert refused.returncode == 2 and "64qam" in refused.stderr
