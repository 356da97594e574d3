import subprocess
import sys

import pytest


@pytest.fixture
def eqnet_command(tmp_path):
    """Run the command as a user does, in an empty folder."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "eqnet_cli", *map(str, arguments)]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, **options)
        assert "Traceback" not in result.stderr, result.stderr
        return result

    return run
