import numpy as np
import pytest

import eqnet
from eqnet.constellations import MODULATIONS, QAM_MODULATIONS


@pytest.mark.parametrize("name", QAM_MODULATIONS)
def test_qam_points_match_the_reference(shared, name):
    expected = np.load(shared / "reference" / "demapping.npz")[f"{name}.points"]
    np.testing.assert_allclose(eqnet.make_constellation(name).points, expected, atol=1e-6)


def test_16qam_follows_the_formula_of_ts_38_211():
    bits = np.random.default_rng(0).integers(0, 2, (50, 4))
    s = 1 - 2 * bits.T
    expected = (s[0] * (2 - s[2]) + 1j * s[1] * (2 - s[3])) / np.sqrt(10)
    mapped = eqnet.make_constellation("16qam").map(bits.ravel())
    np.testing.assert_allclose(mapped, expected, atol=1e-6)


@pytest.mark.parametrize("name", MODULATIONS)
def test_points_are_distinct_and_have_unit_energy(name):
    points = eqnet.make_constellation(name).points
    assert len(set(points)) == len(points)
    assert np.mean(abs(points) ** 2) == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize("name", ["64QAM", "64-QAM", "qam64", "QAM_64", " 64 qam "])
def test_spellings_name_one_modulation(name):
    assert eqnet.make_constellation(name).name == "64qam"


@pytest.mark.parametrize(
    ("points", "message"),
    [([1, -1, 1j], "power of two"), ([1, 1], "duplicate"), ([1, np.nan], "finite")],
)
def test_bad_points_are_named(points, message):
    with pytest.raises(ValueError, match=message):
        eqnet.make_constellation(points)


@pytest.mark.parametrize(
    ("bits", "message"), [([0, 1, 0], "multiple of 2"), ([0, 2], "0 or 1"), ([0, 256], "0 or 1")]
)
def test_bad_bits_are_named(bits, message):
    with pytest.raises(ValueError, match=message):
        eqnet.make_constellation("qpsk").map(bits)
