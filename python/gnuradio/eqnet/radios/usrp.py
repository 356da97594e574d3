"""A USRP, or several that share their references, through gr-uhd."""

import time
from importlib import import_module
from typing import Any

import pmt
from gnuradio.eqnet.radios.device import Control, Device, set_name

LEAD_SECONDS = 0.1
"""A timed burst is handed over this long before it is due. gr-uhd's own source leaves as much."""

# A burst whose time comes before the radio has closed the last one is late.
_IDLE_SAMPLES = 64
# As long as gr-uhd itself waits for a reference to lock.
_LOCK_SECONDS = 1.5
_OWN_REFERENCES = ("internal", "none")

_FAULTS = {
    "time_error": "late",
    "underflow": "underrun",
    "underflow_in_packet": "underrun",
    "seq_error": "underrun",  # a packet was lost on its way to the radio
    "seq_error_in_burst": "underrun",
}


class UsrpDevice(Device):
    """Bursts are timed by the radio's own clock, read just before each.

    This computer's time would not do. A B210 halves its master clock when the flowgraph starts a
    stream of two channels, and keeps its count of ticks, so any time set before then doubles.
    """

    _free_at = 0.0  # by the radio's clock
    _booked_until = 0.0  # by this computer's

    def burst_tags(self, samples: int, first: bool, last: bool) -> list[tuple[int, str, Any]]:
        tags = [(0, "tx_sob", pmt.PMT_T)] if first else []
        # UHD starts several channels on the same sample only if their burst has a time.
        if self.antennas > 1:
            now = self.block.get_time_now().get_real_secs()
            # Only a booking that still runs is kept, as the clock may have been set since.
            start = self._free_at if self.booked_seconds() > 0 else now
            if first:
                start = max(start, now + LEAD_SECONDS)
                stamp = pmt.make_tuple(pmt.from_uint64(int(start)), pmt.from_double(start % 1))
                tags.append((0, "tx_time", stamp))
            self._free_at = start + (samples + last * _IDLE_SAMPLES) / self.settings.sample_rate
            self._booked_until = time.monotonic() + self._free_at - now
        if first and last:
            # gr-uhd starts with an empty burst, whose flags UHD puts in place of the next call's.
            # This tag splits the call, so that the burst's end is not lost with them.
            tags.append((samples - 2, "tx_sob", pmt.PMT_F))
        return [*tags, (samples - 1, "tx_eob", pmt.PMT_T)] if last else tags

    def booked_seconds(self) -> float:
        return self._booked_until - time.monotonic()

    def _open(self) -> Any:
        self._uhd = import_module("gnuradio.uhd")
        stream = self._uhd.stream_args(cpu_format="fc32", channels=list(range(self.antennas)))
        if self.direction == "source":
            return self._uhd.usrp_source(self.settings.arguments, stream)
        return self._uhd.usrp_sink(self.settings.arguments, stream, "")

    def _choose_references(self) -> None:
        block, boards = self.block, range(self.block.get_num_mboards())
        clocks = self._choose(
            self.settings.clock_source,
            "clock source",
            (block.set_clock_source, block.get_clock_source, block.get_clock_sources),
        )
        times = self._choose(
            self.settings.time_source,
            "time source",
            (block.set_time_source, block.get_time_source, block.get_time_sources),
        )
        for board in boards:
            if clocks[board] not in _OWN_REFERENCES:
                self._await_lock(board, "mimo_locked" if clocks[board] == "mimo" else "ref_locked")
        # Setting the time "now" reaches each board at another moment, so only a pulse will do.
        # A board on a MIMO cable follows its master by itself. The B210, whose time would not
        # last, cannot be one of several boards.
        if len(boards) - times.count("mimo") > 1:
            block.set_time_unknown_pps(self._uhd.time_spec(0.0))

    def _choose(self, given: str | None, what: str, calls: tuple[Any, Any, Any]) -> list[str]:
        """Set one kind of reference on every board, and return what each then has."""
        boards = self.block.get_num_mboards()
        names = (given or "").split(",")
        if len(names) not in (1, boards):
            raise ValueError(f"give one {what}, or one for each of its {boards} boards")
        for board in range(boards):
            set_name(_control(board, *calls), names[board % len(names)].strip(), what)
        chosen = [calls[1](board) for board in range(boards)]
        if sum(name in _OWN_REFERENCES for name in chosen) > 1:
            raise ValueError(
                f"its {boards} boards each have their own {what}, so their antennas would drift "
                f"apart; share one, and name it (--{what.replace(' ', '-')} external)"
            )
        return chosen

    def _await_lock(self, board: int, sensor: str) -> None:
        if sensor not in self.block.get_mboard_sensor_names(board):
            return
        deadline = time.monotonic() + _LOCK_SECONDS
        while not self.block.get_mboard_sensor(sensor, board).to_bool():
            if time.monotonic() > deadline:
                raise ValueError(
                    f"board {board} does not lock to its clock source; check the cable"
                )
            time.sleep(0.1)

    def _controls(self, channel: int) -> dict[str, Control]:
        block = self.block

        def ranges(read: Any) -> Any:
            return lambda channel: [(read(channel).start(), read(channel).stop())]

        frequency = block.set_center_freq, block.get_center_freq, ranges(block.get_freq_range)
        return {
            "sample_rate": Control(block.set_samp_rate, block.get_samp_rate),
            "frequency": _control(channel, *frequency),
            "gain": _control(channel, block.set_gain, block.get_gain, ranges(block.get_gain_range)),
            "port": _control(channel, block.set_antenna, block.get_antenna, block.get_antennas),
        }


def faults_in(message: Any) -> list[str]:
    """The faults that a message from the sink's port `async_msgs` reports."""
    events = pmt.dict_ref(pmt.cdr(message), pmt.intern("event_code"), pmt.PMT_NIL)
    names = [str(pmt.nth(index, events)) for index in range(pmt.length(events))]
    return [_FAULTS[name] for name in names if name in _FAULTS]


def _control(index: int, write: Any, read: Any, allowed: Any) -> Control:
    """gr-uhd takes the number of a channel or a board last."""
    return Control(lambda value: write(value, index), lambda: read(index), lambda: allowed(index))
