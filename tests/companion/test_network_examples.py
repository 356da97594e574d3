"""Real datagrams cross the UDP example, and a ping the IP example, in networks of their own."""

import os
import shlex
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
UNSHARE = ["unshare", "--map-root-user", "--net"]
TALK = """
import select, socket
sender, listener = (socket.socket(type=socket.SOCK_DGRAM) for _ in range(2))
sender.bind(("127.0.0.1", 0))
listener.bind(("127.0.0.1", 52002))
while not select.select([listener], [], [], 0.5)[0]:  # the port opens before the graph starts
    sender.sendto(b"knock", ("127.0.0.1", 52001))
listener.settimeout(60)
for datagram in (b"x", bytes(range(256)) * 200, b"hello"):
    sender.sendto(datagram, ("127.0.0.1", 52001))
    while (arrived := listener.recv(65536)) == b"knock":
        pass
    assert arrived == datagram
"""


def allowed(*command):
    tools = all(map(shutil.which, ("unshare", "ip", "ss", "ping")))
    return tools and not subprocess.run([*UNSHARE, *command], capture_output=True).returncode


def script_of(companion, name, folder):
    graph = companion.make_flow_graph(str(EXAMPLES / f"{name}.grc"))
    graph.rewrite()
    generator = companion.Generator(graph, str(folder))
    generator.write()
    return shlex.join([sys.executable, generator.file_path])


@contextmanager
def isolated(folder, flowgraph, ready, then):
    """Start the flowgraph in a new network, and run `then` there once `ready` succeeds."""
    lines = (
        f"ip link set lo up; {flowgraph} & until {ready}; do kill -0 $!; sleep 0.2; done; {then}"
    )
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "XDG_CONFIG_HOME": str(folder)}
    options = {"cwd": folder, "env": environment, "start_new_session": True}
    with subprocess.Popen([*UNSHARE, "sh", "-ec", lines], **options) as process:
        try:
            yield process
        finally:
            os.killpg(process.pid, signal.SIGKILL)


def test_datagrams_cross_the_udp_example(companion, tmp_path):
    if not allowed("true"):
        pytest.skip("needs network namespaces and iproute2")
    flowgraph = script_of(companion, "eqnet_udp_link", tmp_path)
    talk = shlex.join([sys.executable, "-c", TALK])
    with isolated(tmp_path, flowgraph, "ss -lun | grep -q :52001", talk) as process:
        assert process.wait(250) == 0


def test_a_ping_crosses_the_ip_example(companion, tmp_path):
    if not allowed("ip", "tuntap", "add", "mode", "tun"):
        pytest.skip("needs a TUN device in a network namespace")
    flowgraph = script_of(companion, "eqnet_ip_link", tmp_path)

    def end(near, far, then):
        radios = f"--send-to zmq:ipc://air{near} --listen-to zmq:ipc://air{far}"
        address = f"ip address add 10.77.0.{near}/24 dev eqnet0 2>/dev/null"
        return isolated(
            tmp_path, f"{flowgraph} {radios}", address, f"ip link set eqnet0 up; {then}"
        )

    with end(2, 1, "wait"), end(1, 2, "ping -c 3 -i 0.3 -s 3000 -w 200 10.77.0.2") as pinger:
        assert pinger.wait(250) == 0
