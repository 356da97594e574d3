"""What the air and the radios do to (antennas, samples), written apart from `SampleChannel`."""

import numpy as np

from eqnet.link import Link
from eqnet.modem.options import ReceiverOptions, TransmitterOptions
from eqnet.modem.receiver import Receiver
from eqnet.modem.transmitter import Transmitter

RATE = 1e6
DEFAULT = Link(2, "64qam", "wifi-648-1/2")
DENSE = Link(2, "256qam", "wifi-1944-5/6")


class Air:
    """A transmission of whole frames at unit power, with silence around it."""

    def __init__(self, seed, link=DEFAULT, frames=2, symbols=128):
        self.rng = np.random.default_rng(seed)
        self.link, self.frame_blocks = link, max(symbols * 52 // link.uses, 1)
        transmitter, sent = Transmitter(link, TransmitterOptions(session=seed, symbols=symbols)), []
        self.data = self.rng.bytes(frames * self.frame_blocks * link.payload_bytes)
        for part in np.frombuffer(self.data, np.uint8).reshape(frames, -1):
            transmitter.write(part)
            sent += transmitter.next_frames()
        self.x = np.pad(4 * np.concatenate(sent).T, ((0, 0), (700, 4500)))
        self.count = self.x.shape[1]

    def noise(self, *shape):
        return (self.rng.normal(size=shape) + 1j * self.rng.normal(size=shape)) / np.sqrt(2)

    def turning(self, hertz):
        return np.exp(2j * np.pi * hertz / RATE * np.arange(self.count))

    def still(self, receivers=None, x=None):
        """A well-conditioned direct path, and a weak echo."""
        x = self.x if x is None else x
        size = receivers or len(x)
        direct = np.linalg.qr(self.noise(size, size))[0][:, : len(x)] * np.sqrt(size / len(x))
        return direct @ x + 0.15 * self.noise(size, len(x)) @ np.roll(x, 2, axis=1)

    def moving(self, hertz, delays=(0,), share=0.2, receivers=None):
        y = np.sqrt(1 - share) * self.still(receivers)
        for receiver, stream, delay in np.ndindex(len(y), len(self.x), len(delays)):
            shifts = hertz * np.cos(self.rng.uniform(0, np.pi, 8))
            gain = sum(self.noise(1) * self.turning(shift) for shift in shifts)
            scale = np.sqrt(share / 8 / len(delays) / len(self.x))
            y[receiver] += scale * gain * np.roll(self.x[stream], delays[delay])
        return y

    def heard(self, y, snr_db):
        """As a radio gives it: (samples, antennas)."""
        noisy = y + 10 ** (-snr_db / 20) * self.noise(*y.shape)
        return (0.1 * noisy.T).astype(np.complex64)

    def receive(self, samples, cuts=(), **options):
        """The receiver, and how many blocks it did not deliver as they were sent."""
        receiver = Receiver(samples.shape[1], ReceiverOptions(**options))
        arrivals = [each for part in np.split(samples, cuts) for each in receiver.push(part)]
        sent = np.frombuffer(self.data, np.uint8).reshape(-1, self.link.payload_bytes)
        good = set()
        for arrival in arrivals + receiver.finish():
            if arrival.decoding:
                ids = np.concatenate([frame.header.burst.ids for frame in arrival.frames])
                ok = arrival.decoding.ok
                np.testing.assert_array_equal(arrival.decoding.data[ok], sent[ids[ok]])
                good |= set(ids[ok].tolist())
        return receiver, len(sent) - len(good)


def uneven(x, gain=1.12, skew=0.087):
    """1 dB and 5° between I and Q."""
    return x.real + 1j * gain * (x.imag + skew * x.real)


def late(y, samples, start, antenna=1):
    y[antenna, start:] = np.roll(y[antenna], samples)[start:]
    return y
