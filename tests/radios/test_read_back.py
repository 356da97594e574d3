"""A radio that does not do what was asked is refused, before any sample."""

import pytest

EXTERNAL = {"clock_source": "external", "time_source": "external"}


@pytest.mark.parametrize("block", ["radio_sink", "radio_source"])
@pytest.mark.parametrize(
    ("habits", "extra", "settings", "message"),
    [
        ("usrp", "", {"frequency": 7e9}, "outside its range, 42000000 to 6008000000"),
        ("usrp", "", {"frequency": 45e6}, "frequency of 49500000 Hz, not the 45000000"),
        ("usrp", "", {"gain": 95}, "a gain of 95 is outside its range, 0 to 89.75"),
        ("usrp", "", {"port": "RX3"}, "choose from TX/RX, RX2"),
        ("usrp", "", {"clock_source": "atomic"}, "choose from internal, external"),
        ("usrp", ",unplugged=1", {"time_source": "a,b"}, "one for each of its 1 boards"),
        ("usrp", ",boards=2", {}, "--clock-source external"),
        ("usrp", ",boards=2", {"clock_source": "external"}, "--time-source external"),
        ("usrp", ",boards=2", EXTERNAL | {"sample_rate": 3e6}, "sample rate of 2985074.627"),
        ("usrp", ",unplugged=1", EXTERNAL, "does not lock"),
        ("lime", "", {"frequency": 5.8e9}, "outside its range"),
        ("lime", "", {"gain": 80}, "outside its range"),
        ("lime", "", {"time_source": "external"}, "no choice of time source"),
        ("plutosdr", "", {"frequency": 144e6}, "frequency of 2400000000 Hz, not the 144000000"),
        ("plutosdr", "", {"antennas": 2}, "number of channels"),
        ("hackrf", "", {"frequency": 8e9}, "outside its range"),
        ("hackrf", "", {"sample_rate": 5e5}, "Unsupported sample rate"),
        ("coarse", "", {"frequency": 2.4e9}, "frequency of 2000000000 Hz"),
        ("coarse", "", {"gain": 15}, "gain of 10 dB, not the 15"),
        ("coarse", "", {"sample_rate": 1.01e6}, "sample rate of 1000000 samples a second"),
        ("coarse", "", {"clock_source": "external"}, 'is "internal", not the "external"'),
        ("missing", "", {}, "no match"),
    ],
)
def test_it_is_refused(bench, block, habits, extra, settings, message):
    error = bench("open_radio", habits, extra, block=block, **settings)["error"]
    assert message in error and error.startswith(("uhd:", "soapy:"))


@pytest.mark.parametrize("block", ["radio_sink", "radio_source"])
@pytest.mark.parametrize(
    ("habits", "settings"),
    [
        ("usrp", {"antennas": 2, "gain": 40.1, "port": "tx/rx", **EXTERNAL}),
        ("lime", {"antennas": 2, "gain": 30, "port": "band1", "clock_source": "External"}),
        ("plutosdr", {"gain": 40.5, "later": ["set_gain", 20]}),
        ("hackrf", {"sample_rate": 2e6, "later": ["set_frequency", 433e6]}),
    ],
)
def test_a_radios_own_steps_are_allowed(bench, block, habits, settings):
    assert bench("open_radio", habits, block=block, **settings) == {"error": None}


@pytest.mark.parametrize(("habits", "frequency"), [("usrp", 45e6), ("coarse", 2.4e9)])
def test_a_refused_change_leaves_the_radio_where_it_was(bench, habits, frequency):
    result = bench("open_radio", habits, block="radio_sink", later=["set_frequency", frequency])
    assert "that was asked for" in result["error"] and result["frequency"] == 915e6
