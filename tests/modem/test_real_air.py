import numpy as np
import pytest
from air import DEFAULT, DENSE, Air, late, uneven

from eqnet.link import Link


def narrow_neighbour(air):
    spectrum = np.fft.fft(air.noise(air.count)) * (abs(np.fft.fftfreq(air.count) - 0.2) < 0.04)
    return air.still() + np.outer([1, -1j], np.fft.ifft(spectrum))


def neighbour_with_an_echo(air):
    other = 0.5 * air.noise(air.count)
    return air.still(3) + np.array([other, np.roll(other, 1), -1j * np.roll(other, 3)])


def steps(air, every=5000):
    return np.where(np.arange(air.count) // every % 2, 0.7, 1)


def many(air):
    y = air.moving(30, (0, 4), receivers=3) * air.turning(-70e3)
    y += np.outer([1, 1j, -1], air.turning(151e3)) + np.outer(
        [0.5, -0.5, 0.5j], air.noise(air.count)
    )
    return np.delete(uneven(y, 1.05, 0.04).conj(), 17_000, axis=1) + 0.2


FAULTS = {
    "walking": (DEFAULT, 20, lambda air: air.moving(11)),
    "driving": (DEFAULT, 22, lambda air: air.moving(100)),
    "moving echoes": (DEFAULT, 22, lambda air: air.moving(100, (0, 3, 5))),
    "nothing still": (DEFAULT, 26, lambda air: air.moving(100, (0, 2, 7), share=1)),
    "one antenna, moving": (Link(1, "16qam"), 20, lambda air: air.moving(80, (0, 4))),
    "four streams, moving": (Link(4, "16qam"), 19, lambda air: air.moving(60, (0, 3))),
    "one long block, moving": (Link(2, "16qam", "dvbs2-16200-1/2"), 17, lambda air: air.moving(60)),
    "8 subcarriers up": (DEFAULT, 19, lambda air: air.still() * air.turning(125e3) + 0.3),
    "6 subcarriers down": (DEFAULT, 19, lambda air: air.still() * air.turning(-93.7e3)),
    "a tone": (DEFAULT, 19, lambda air: air.still() + np.outer([1, 1j], air.turning(-71e3))),
    "a strong tone on a pilot": (DEFAULT, 20, lambda air: air.still() + 5 * air.turning(109.4e3)),
    "two tones": (
        DEFAULT,
        20,
        lambda air: air.still() + air.turning(8e3) + air.turning(-300e3) / 3,
    ),
    "a neighbour": (
        DEFAULT,
        21,
        lambda air: air.still(3) + np.outer([0.6, 0.6j, -0.6], air.noise(air.count)),
    ),
    "a neighbour with an echo": (DEFAULT, 25, neighbour_with_an_echo),
    "a narrow neighbour": (DEFAULT, 24, narrow_neighbour),
    "I and Q swapped": (DEFAULT, 19, lambda air: 1j * (air.still() * air.turning(40e3)).conj()),
    "uneven at the receiver": (DENSE, 31, lambda air: uneven(air.still() * air.turning(3e3))),
    "uneven, with no offset": (DENSE, 31, lambda air: uneven(air.still())),
    "uneven at the transmitter": (
        DENSE,
        31,
        lambda air: air.still(x=uneven(air.x)) * air.turning(3e3),
    ),
    "gain steps": (DEFAULT, 22, lambda air: air.still() * steps(air)),
    "a gain step in the training": (
        DEFAULT,
        22,
        lambda air: (
            air.still() * steps(air, 1650).clip(0, np.where(np.arange(air.count) < 1650, 1, 0.7))
        ),
    ),
    "gain steps on one antenna": (
        DEFAULT,
        22,
        lambda air: air.still() * [steps(air), np.ones(air.count)],
    ),
    "antennas 50 Hz apart": (
        DEFAULT,
        19,
        lambda air: air.still() * [air.turning(0), air.turning(50)],
    ),
    "a sample dropped": (DEFAULT, 20, lambda air: np.delete(air.still(), 6000, axis=1)),
    "three samples repeated": (
        DEFAULT,
        20,
        lambda air: np.insert(air.still(), [15_000] * 3, 0, axis=1),
    ),
    "many at once": (DEFAULT, 25, many),
}


@pytest.mark.parametrize("name", FAULTS)
def test_real_air_costs_under_two_percent_of_the_blocks(name):
    link, snr_db, fault = FAULTS[name]
    air = Air(len(name), link)
    _, lost = air.receive(air.heard(fault(air), snr_db))
    assert lost <= 0.02 * 2 * air.frame_blocks


@pytest.mark.parametrize(("samples", "antenna"), [(20, 1), (64, 0), (200, 1), (-900, 1), (4096, 1)])
def test_a_late_antenna_is_back_in_step_by_the_next_frame(samples, antenna):
    air = Air(abs(samples), frames=3)
    receiver, lost = air.receive(air.heard(late(air.still(), samples, 8000, antenna), 22))
    assert lost < air.frame_blocks and receiver.deframer.realignments == 1


@pytest.mark.parametrize(("samples", "antenna"), [(2500, 1), (4096, 0), (-3000, 1)])
def test_short_frames_bring_a_late_antenna_into_step_with_its_own_frame(samples, antenna):
    air = Air(3, frames=30, symbols=6)
    receiver, lost = air.receive(air.heard(late(air.still(), samples, 8000, antenna), 22))
    assert lost <= 5 * air.frame_blocks and receiver.deframer.realignments == 1


def test_the_result_is_the_same_however_the_stream_is_cut():
    air = Air(5, frames=3)
    y = late(air.moving(50), 300, 9000) + air.turning(77e3)
    samples, results = air.heard(y, 17), []
    for cuts, threads in (((), 1), (np.arange(0, air.count, 997), 1), ([1, 12_000, 12_001], 2)):
        receiver, lost = air.receive(samples, cuts, threads=threads)
        results.append((lost, receiver.report(), receiver.last_frame.position))
    assert results[0] == results[1] == results[2] and 0 < results[0][0] < 2 * air.frame_blocks


@pytest.mark.parametrize("seed", range(24))
def test_spoiled_samples_give_no_error_and_no_wrong_block(seed):
    rng = np.random.default_rng(seed)
    streams = int(rng.integers(1, 4))
    air = Air(seed, Link(streams, "qpsk"), symbols=int(rng.choice([1, 5, 13, 40])))
    samples = air.heard(
        air.moving(rng.choice([0, 900]), receivers=streams + seed % 2), rng.choice([8, 200])
    )
    first = int(rng.integers(1200, air.count - 4500))
    part = samples[first : first + rng.choice([1, 100, 5000]), rng.integers(2) * (streams > 1) :]
    part[:] = [np.nan, np.inf, 1e30, 0, 30 * air.noise(*part.shape), part[:, :1]][seed % 6]
    receiver, _ = air.receive(samples)  # which compares every good block with what was sent
    assert all(
        np.isfinite(value).all() for value in receiver.report().values() if value is not None
    )
    assert receiver.diagnosis(ever=True) != ""
