import pytest
import yaml

SMALL = {
    "modulation": "16qam",
    "snr_db": [10, 11],
    "reference": "exact",
    "target_bler": 0.1,
    "stop": {"errors": 30, "blocks": 600},
    "batch": 50,
    "compare": {"exact": {"detector": "exact"}, "lmmse": {"detector": "lmmse"}},
}


@pytest.fixture
def scenario(tmp_path):
    """Writes a small scenario with some keys changed, and returns its path."""

    def write(**changes):
        path = tmp_path / "small.yaml"
        path.write_text(yaml.safe_dump(SMALL | changes, sort_keys=False))
        return path

    return write
