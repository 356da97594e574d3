"""Run a generated flowgraph's own `main` until its check passes: SCRIPT CHECK [OPTION...]

A check file has `check(tb)`, which asserts on the flowgraph's blocks. It is tried until it passes,
and for a last time when the flowgraph ends. An optional `prepare()` runs first, in the same folder,
and an optional `attach(tb)` may connect probes before the start.
"""

import os
import runpy
import signal
import sys
import threading
import time
from pathlib import Path

from gnuradio import eqnet

DEADLINE_SECONDS = 200


def main(script, check_file, *options):
    hooks = runpy.run_path(check_file)
    hooks.get("prepare", lambda: None)()
    sys.argv = [script, *options]
    module = runpy.run_path(script)
    graphs, passed = [], threading.Event()

    def watch():
        deadline = time.monotonic() + DEADLINE_SECONDS
        while not passed.is_set() and time.monotonic() < deadline:
            time.sleep(0.3)
            try:
                eqnet.raise_if_failed(graphs[0])
                hooks["check"](graphs[0])
                passed.set()
            except AssertionError:
                pass
            except Exception:
                break
        while signal.getsignal(signal.SIGTERM) is signal.SIG_DFL:  # set once the window shows
            time.sleep(0.05)
        os.kill(os.getpid(), signal.SIGTERM)

    class Watched(module[Path(script).stem]):
        def start(self, *arguments):
            hooks.get("attach", lambda _: None)(self)
            super().start(*arguments)
            graphs.append(self)
            threading.Thread(target=watch, daemon=True).start()

    try:
        module["main"](Watched)
    except SystemExit as stop:
        assert not stop.code
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    eqnet.raise_if_failed(graphs[0])
    if not passed.is_set():
        hooks["check"](graphs[0])


if __name__ == "__main__":
    main(*sys.argv[1:])
