"""A Wi-Fi transmitter, written from IEEE 802.11-2020 one bit at a time, and with none of our code.

Frames are (samples, streams), at an amplitude of 0.25, and end in 100 samples of silence.
"""

import zlib

import numpy as np

# Bits on a subcarrier, and which of the encoder's bits are kept.
HALF, TWO_THIRDS, THREE_QUARTERS, FIVE_SIXTHS = "11", "1110", "111001", "1110011001"
LEGACY_RATES = {
    6: ("1101", 1, HALF),
    9: ("1111", 1, THREE_QUARTERS),
    12: ("0101", 2, HALF),
    18: ("0111", 2, THREE_QUARTERS),
    24: ("1001", 4, HALF),
    36: ("1011", 4, THREE_QUARTERS),
    48: ("0001", 6, TWO_THIRDS),
    54: ("0011", 6, THREE_QUARTERS),
}
HT_RATES = [LEGACY_RATES[mbps][1:] for mbps in (6, 12, 18, 24, 36, 48, 54)] + [(6, FIVE_SIXTHS)]
SHORT = "00+000-000+000-000-000+0000000-000-000+000+000+000+00"
LONG = "++--++-+-++++++--++-+-++++0+--++-+-+-----++--+-+-++++"
TRAINING_SIGNS = ["+-++", "++-+", "+++-", "-+++"]
PILOTS = [["+++-"], ["++--", "+--+"], ["++--", "+-+-", "-++-"], ["+++-", "++-+", "+-++", "-+++"]]
LEGACY_SHIFTS_NS = [[0], [0, -200], [0, -100, -200], [0, -50, -100, -150]]
HT_SHIFTS_NS = [0, -400, -200, -600]


def signs(text):
    return np.array(["-0+".index(sign) - 1 for sign in text])


def number(value, width):
    return [value >> place & 1 for place in range(width)]


def scrambler(state, count):
    for _ in range(count):
        state = [state[3] ^ state[6], *state[:6]]
        yield state[0]


def crc8(bits):
    register = 0xFF
    for bit in bits:
        register = (register << 1 & 0xFF) ^ 7 * (register >> 7 ^ bit)
    return number(register ^ 0xFF, 8)[::-1]


def ofdm(values, shifts_ns, guard=16, length=64):
    """values: (streams or 1, carriers), with the centre in the middle."""
    carriers = np.arange(values.shape[1]) - values.shape[1] // 2
    shifted = values * np.exp(-2j * np.pi * 312.5e3 * np.outer(shifts_ns, carriers) * 1e-9)
    waves = np.exp(2j * np.pi * np.outer(np.arange(-guard, length), carriers) / 64)
    return waves @ shifted.T / np.sqrt(np.count_nonzero(values[0]))


def interleaved(bits, width, columns, stream):
    size, s = len(bits), max(width // 2, 1)
    sent = np.zeros(size, int)
    for k in range(size):
        i = size // columns * (k % columns) + k // columns
        j = s * (i // s) + (i + size - columns * i // size) % s
        sent[(j - (2 * stream % 3 + 3 * (stream // 3)) * 11 * width) % size] = bits[k]
    return sent


def modulate(bits, width, kept, first, shifts_ns, ht=False, guard=16, turn=1):
    register, coded = 0, []
    for bit in bits:
        register = register >> 1 | bit << 6
        coded += [(register & 0o133).bit_count() % 2, (register & 0o171).bit_count() % 2]
    coded = [bit for place, bit in enumerate(coded) if kept[place % len(kept)] == "1"]
    edge, columns, streams = (28, 13, len(shifts_ns)) if ht else (26, 16, 1)
    carriers = [edge + k for k in range(-edge, edge + 1) if abs(k) not in (0, 7, 21)]
    s = max(width // 2, 1)
    levels = {1: [-1, 1], 2: [-3, -1, 3, 1], 3: [-7, -5, -1, -3, 7, 5, 1, 3]}[s]
    polarity, samples = [1 - 2 * bit for bit in scrambler([1] * 7, 127)], []
    for symbol, block in enumerate(np.reshape(coded, (-1, streams * len(carriers) * width))):
        values = np.zeros((streams, 2 * edge + 1), complex)
        for stream, bins in enumerate(values):
            own = block[np.arange(len(block)) // s % streams == stream]
            labels = interleaved(own, width, columns, stream).reshape(-1, s)
            axes = np.take(levels, labels @ (1 << np.arange(s)[::-1])) / np.std(levels)
            bins[carriers] = turn * (axes if width == 1 else (axes[::2] + 1j * axes[1::2]) / 2**0.5)
            pilots = np.roll(signs(PILOTS[streams - 1][stream]), -symbol * ht)
            bins[edge + np.array([-21, -7, 7, 21])] = polarity[(first + symbol) % 127] * pilots
        samples.append(ofdm(values, shifts_ns, guard))
    return np.concatenate(samples)


def data_bits(data, coded_per_symbol, kept):
    bits = [0] * 16 + [bit for byte in data for bit in number(byte, 8)]
    end = len(bits)
    bits += [0] * (6 + -(end + 6) % (coded_per_symbol * len(kept) // (2 * kept.count("1"))))
    bits = [a ^ b for a, b in zip(bits, scrambler(number(93, 7), len(bits)), strict=True)]
    bits[end : end + 6] = [0] * 6
    return bits


def legacy_start(mbps, length, shifts_ns):
    signal = [*map(int, LEGACY_RATES[mbps][0]), 0, *number(length, 12)]
    return [
        ofdm(signs(SHORT)[None] * (1 + 1j) / 2**0.5, shifts_ns, 0, 160),
        ofdm(signs(LONG)[None], shifts_ns, 32, 128),
        modulate([*signal, sum(signal) % 2, *[0] * 6], 1, HALF, 0, shifts_ns),
    ]


def finished(parts):
    return 0.25 * np.pad(np.concatenate(parts), ((0, 100), (0, 0)))


def legacy_frame(data, mbps):
    _, width, kept = LEGACY_RATES[mbps]
    body = modulate(data_bits(data, 48 * width, kept), width, kept, 1, [0])
    return finished([*legacy_start(mbps, len(data), [0]), body])


def ht_frame(data, mcs, short_guard=False, aggregated=False, ldpc=False, steering=None):
    """steering: a cyclic delay in ns for the later fields, which then ask not to be smoothed."""
    streams, (width, kept) = mcs // 8 + 1, HT_RATES[mcs % 8]
    early = LEGACY_SHIFTS_NS[streams - 1]
    late = np.add(HT_SHIFTS_NS[:streams], steering or 0)
    flags = [steering is None, 1, 1, aggregated, 0, 0, ldpc, short_guard, 0, 0]
    signal = [*number(mcs, 8), *number(len(data), 16), *map(int, flags)]
    training = np.array([signs(row) for row in TRAINING_SIGNS])[
        :streams, : streams + (streams == 3)
    ]
    bits = data_bits(data, 52 * width * streams, kept)
    return finished(
        [
            *legacy_start(6, 99, early),
            modulate([*signal, *crc8(signal), *[0] * 6], 1, HALF, 1, early, turn=1j),
            ofdm(signs(SHORT)[None] * (1 + 1j) / 2**0.5, late),
            *(ofdm(np.outer(each, signs(f"++{LONG}--")), late) for each in training.T),
            modulate(bits, width, kept, 3, late, True, 8 if short_guard else 16),
        ]
    )


def mac_frame(length, seed=0):
    body = np.random.default_rng(seed).bytes(length - 4)
    return body + zlib.crc32(body).to_bytes(4, "little")
