"""Stands in for `gnuradio.uhd`, whose blocks search the network when they are made.

It follows gr-uhd's usrp_sink_impl.cc and usrp_source_impl.cc, and UHD's b200_io_impl.cpp,
time_core_3000.cpp and tx_streamer_impl.hpp. The air is a file, as in mock_soapy.cpp. Beside `air`
and `epoch`, the arguments may have `boards`, `unplugged` (no reference arrives), `queue` (the
samples that wait before an overflow), and `delay` (the seconds that the first samples take to reach
the radio).

As a script it runs the `eqnet` command on this fake, or a Python file and its arguments.
"""

import os
import runpy
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pmt
from gnuradio import gr

MAX_TICK_RATE = 61.44e6
QUEUE = 1 << 18
PATHS = np.array([[0.9 + 0.1j, 0.1 - 0.3j], [-0.2 + 0.2j, 0.3 + 0.8j]], np.complex64)
NOISE = np.random.default_rng(1).normal(0, 0.002, (65521, 4)).astype(np.float32).view(np.complex64)

stream_args = SimpleNamespace
ALL_MBOARDS = -1


class time_spec(float):
    def get_real_secs(self):
        return float(self)


def _span(low, high):
    return SimpleNamespace(start=lambda: low, stop=lambda: high)


class _Usrp(gr.sync_block):
    def __init__(self, address, inputs, outputs):
        super().__init__("fake usrp", [np.complex64] * inputs, [np.complex64] * outputs)
        self.message_port_register_out(pmt.intern("async_msgs"))
        self.options = dict(pair.split("=") for pair in address.split(",") if pair)
        self.air = os.open(self.options["air"], os.O_RDWR | os.O_CREAT)
        self.channels, self.boards = inputs + outputs, int(self.options.get("boards", 1))
        self.rate, self.tick_rate = 1e6, 32e6
        self.frequencies, self.gains, self.ports = {}, {}, {}
        self.clocks, self.times = ["internal"] * self.boards, ["none"] * self.boards
        # Each board counts ticks from when it was switched on.
        self.ticks = [(1000 + 7 * board) * self.tick_rate for board in range(self.boards)]
        self.ticks_at = self.seconds()

    def seconds(self):
        return time.monotonic() - float(self.options["epoch"])

    def now(self):
        return int(self.seconds() * self.rate)

    def retick(self, channels):
        """A B2xx takes the largest power of two times the rate, and keeps its count of ticks."""
        passed = self.seconds() - self.ticks_at
        self.ticks = [ticks + passed * self.tick_rate for ticks in self.ticks]
        self.ticks_at += passed
        self.tick_rate = self.rate * 2 ** int(np.log2(MAX_TICK_RATE / channels / self.rate))

    def start(self):
        if self.boards == 1:  # the streamer is made here
            self.retick(self.channels)
        return True

    def time_offset(self, board):
        return self.ticks[board] / self.tick_rate - self.ticks_at

    def get_time_now(self, board=0):
        return time_spec(self.seconds() + self.time_offset(board))

    def set_time_now(self, seconds, board=None):
        self.ticks_at = self.seconds()
        self.ticks = [(seconds - n * 1e-3) * self.tick_rate for n in range(self.boards)]

    def set_time_unknown_pps(self, seconds):
        if "unplugged" in self.options:
            raise RuntimeError("Board 0 may not be getting a PPS signal!")
        self.ticks_at, self.ticks = self.seconds(), [seconds * self.tick_rate] * self.boards

    def get_num_mboards(self):
        return self.boards

    def set_samp_rate(self, rate):
        # The other boards divide a fixed clock.
        self.rate = rate if self.boards == 1 else 200e6 / round(200e6 / rate)
        self.retick(1)

    def get_samp_rate(self):
        return self.rate

    def get_freq_range(self, channel):
        return _span(42e6, 6.008e9)

    def set_center_freq(self, frequency, channel):
        self.frequencies[channel] = np.clip(frequency, 49.5e6, 6.0005e9) + 0.002

    def get_center_freq(self, channel):
        return self.frequencies[channel]

    def get_gain_range(self, channel):
        return _span(0, 89.75)

    def set_gain(self, gain, channel):
        self.gains[channel] = round(4 * np.clip(gain, 0, 89.75)) / 4

    def get_gain(self, channel):
        return self.gains.get(channel, 0)

    def get_antennas(self, channel):
        return ["TX/RX", "RX2"]

    def set_antenna(self, name, channel):
        self.ports[channel] = name

    def get_antenna(self, channel):
        return self.ports[channel]

    def get_clock_sources(self, board):
        return ["internal", "external", "mimo"]

    def set_clock_source(self, name, board):
        self.clocks[board] = name

    def get_clock_source(self, board):
        return self.clocks[board]

    def get_time_sources(self, board):
        return ["none", "external", "mimo"]

    def set_time_source(self, name, board):
        self.times[board] = name
        if name == "mimo":
            self.ticks[board] = self.ticks[0]

    def get_time_source(self, board):
        return self.times[board]

    def get_mboard_sensor_names(self, board):
        return ["ref_locked", "mimo_locked"]

    def get_mboard_sensor(self, name, board):
        return SimpleNamespace(to_bool=lambda: "unplugged" not in self.options)


class usrp_sink(_Usrp):
    def __init__(self, address, stream, length_tag):
        super().__init__(address, len(stream.channels), 0)
        self.length_tag, self.remaining = length_tag, 0
        self.places = [0] * self.channels  # the instant of each channel's next sample
        self.in_burst = self.dropping = False

    def start(self):
        # The flags of gr-uhd's empty opening burst replace the next call's.
        self.cached = not self.length_tag
        return super().start()

    def report(self, event):
        value = pmt.dict_add(
            pmt.make_dict(), pmt.intern("event_code"), pmt.list1(pmt.intern(event))
        )
        self.message_port_pub(
            pmt.intern("async_msgs"), pmt.cons(pmt.intern("uhd_async_msg"), value)
        )

    def work(self, inputs, outputs):
        time.sleep(float(self.options.pop("delay", 0)))
        count, here = len(inputs[0]), {}
        for tag in sorted(self.get_tags_in_window(0, 0, count), key=lambda tag: tag.offset):
            key, offset = str(tag.key), tag.offset - self.nitems_read(0)
            if offset == 0 or (key == "tx_eob" and offset < count and not self.cached):
                here[key] = pmt.to_python(tag.value)
            if offset > 0 or key == "tx_eob":
                count = min(count, offset + (key == "tx_eob"))
        if self.length_tag:
            self.remaining = here.get(self.length_tag, self.remaining)
            count = min(count, self.remaining)
            self.remaining -= count
            here |= {} if self.remaining else {"tx_eob": True}
        if not self.in_burst:
            self.begin(here.get("tx_time"))
        elif self.places[0] < self.now() and not self.dropping:
            self.report("underflow")
            self.places = [self.now()] * self.channels
        if not self.dropping:
            self.send(inputs, count)
        self.in_burst, self.cached = "tx_eob" not in here, False
        if not (self.in_burst or self.dropping):
            self.report("burst_ack")
        return count

    def begin(self, stamp):
        free = max(*self.places, self.now())
        if stamp is None:  # each channel starts when its own packet arrives
            places = [free + 100 * channel for channel in range(self.channels)]
        else:
            offsets = [self.time_offset(n % self.boards) for n in range(self.channels)]
            places = [round((sum(stamp) - offset) * self.rate) for offset in offsets]
        self.dropping = stamp is not None and min(places) <= free
        if self.dropping:
            self.report("time_error")
        else:
            self.places = places

    def send(self, inputs, count):
        for channel, samples in enumerate(inputs):
            both = _listen(self.air, self.places[channel], count).copy()
            both[:, channel] = samples[:count]
            os.pwrite(self.air, both, self.places[channel] * both[0].nbytes)
            self.places[channel] += count
        time.sleep(max(self.places[0] - QUEUE - self.now(), 0) / self.rate)

    def stop(self):
        if max(self.places) > self.now():
            os.ftruncate(self.air, self.now() * 16)
        self.in_burst, self.places = False, [0] * self.channels
        return True


class usrp_source(_Usrp):
    def __init__(self, address, stream):
        super().__init__(address, 0, len(stream.channels))

    def start(self):
        self.place, self.tag_now = self.now(), True
        Path(self.options["air"] + ".heard").touch()
        return super().start()

    def work(self, inputs, outputs):
        if self.now() - self.place > int(self.options.get("queue", QUEUE)):
            self.place, self.tag_now = self.now(), True
        count = min(len(outputs[0]), int(self.rate / 50))
        time.sleep(max(self.place + count - self.now(), 0) / self.rate)
        heard = np.einsum("ts,rs->tr", _listen(self.air, self.place, count), PATHS)
        heard += NOISE[np.arange(self.place, self.place + count) % len(NOISE)]
        for channel, port in enumerate(outputs):
            port[:count] = heard[:, channel]
            if self.tag_now:
                whole, part = divmod(self.place / self.rate + self.time_offset(0), 1)
                stamp = pmt.make_tuple(pmt.from_uint64(int(whole)), pmt.from_double(part))
                for key, value in {"rx_time": stamp, "rx_rate": pmt.from_double(self.rate)}.items():
                    self.add_item_tag(channel, self.nitems_written(0), pmt.intern(key), value)
        self.place, self.tag_now = self.place + count, False
        return count


def _listen(air, place, count):
    data = os.pread(air, 16 * count, 16 * place).ljust(16 * count, b"\0")
    return np.frombuffer(data, np.complex64).reshape(count, 2)


if __name__ == "__main__":
    sys.modules["gnuradio.uhd"] = sys.modules[__name__]
    if sys.argv[1].endswith(".py"):
        del sys.argv[0]
        sys.path.insert(0, str(Path(sys.argv[0]).parent))
        runpy.run_path(sys.argv[0], run_name="__main__")
    else:
        runpy.run_module("eqnet_cli", run_name="__main__")
