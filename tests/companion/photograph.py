"""Run a generated flowgraph, and save its window some seconds after it opens: SCRIPT PNG SECONDS"""

import runpy
import sys
from pathlib import Path

from PyQt5 import QtCore


def main(script, picture, seconds):
    sys.argv = [script]
    module = runpy.run_path(script)

    class Photographed(module[Path(script).stem]):
        def show(self):
            super().show()
            QtCore.QTimer.singleShot(round(1000 * float(seconds)), self.photograph)

        def photograph(self):
            if not self.grab().save(picture):
                print(f"{picture} could not be written", file=sys.stderr)
            self.close()

    module["main"](Photographed)


if __name__ == "__main__":
    main(*sys.argv[1:])
