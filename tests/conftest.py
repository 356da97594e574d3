import os
import random
import signal
from pathlib import Path

import pytest

# Tests run side by side, so one thread each.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# A shell starts background jobs with Ctrl-C ignored, which the tested commands would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def shared():
    """The folder of reference vectors, measured channels and recordings beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("needs other people's test data in ../shared")
    return folder


@pytest.fixture(scope="session", autouse=True)
def _no_user_models(tmp_path_factory):
    """Keep the developer's own models out of the tests, and the tests' models out of theirs."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("EQNET_MODELS", str(tmp_path_factory.mktemp("user-models")))
        yield


@pytest.fixture(autouse=True)
def _seeded_sessions(monkeypatch):
    """A HARQ session is random and enters every CRC, so it would change which blocks fail."""
    monkeypatch.setattr("secrets.randbelow", random.Random(1).randrange)
