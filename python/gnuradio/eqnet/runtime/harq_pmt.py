"""HARQ's tags and messages as PMT dictionaries, which GNU Radio's network blocks can carry."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pmt

from eqnet.harq import Burst, Feedback

BURST_TAG = "harq"
"""On the first item of a burst."""
LOST_BYTES_TAG = "harq_gap"
"""On the first byte after a loss. Its value is the number of bytes lost."""


def burst_to_pmt(burst: Burst) -> Any:
    length = {} if burst.length is None else {"length": burst.length}
    return _pack(burst, floor=burst.floor, max_attempts=burst.max_attempts, **length)


def with_link(burst: Any, fields: Mapping[str, Any]) -> Any:
    """Add the sender's link to a burst's tag, for a receiver in another flowgraph to check."""
    return pmt.dict_add(burst, pmt.intern("link"), pmt.to_pmt(dict(fields)))


def link_of(burst: Any) -> dict[str, Any]:
    fields = pmt.to_python(pmt.dict_ref(burst, pmt.intern("link"), pmt.PMT_NIL))
    return fields if isinstance(fields, dict) else {}


def burst_from_pmt(value: Any) -> Burst:
    fields = _unpack(value, f'a "{BURST_TAG}" tag', "floor", "max_attempts", "length")
    return Burst(**fields)


def feedback_to_pmt(feedback: Feedback) -> Any:
    ok = pmt.init_u8vector(len(feedback.ok), feedback.ok.astype(np.uint8).tolist())
    return pmt.dict_add(_pack(feedback), pmt.intern("ok"), ok)


def feedback_from_pmt(value: Any) -> Feedback:
    fields = _unpack(value, "HARQ feedback", "ok")
    return Feedback(ok=fields.pop("ok", ()), **fields)


def _pack(message: Burst | Feedback, **numbers: int) -> Any:
    count = len(message.ids)
    entries = {
        "ids": pmt.init_u32vector(count, message.ids.astype(np.uint32).tolist()),
        "attempts": pmt.init_u8vector(count, message.attempts.tolist()),
        "session": pmt.from_uint64(int(message.session)),
        **{name: pmt.from_uint64(int(number)) for name, number in numbers.items()},
    }
    packed = pmt.make_dict()
    for name, entry in entries.items():
        packed = pmt.dict_add(packed, pmt.intern(name), entry)
    return packed


def _unpack(value: Any, what: str, *names: str) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name in ("ids", "attempts", "session", *names) if pmt.is_dict(value) else ():
        entry = pmt.dict_ref(value, pmt.intern(name), pmt.PMT_NIL)
        if pmt.is_u32vector(entry):
            fields[name] = pmt.u32vector_elements(entry)
        elif pmt.is_u8vector(entry):
            fields[name] = pmt.u8vector_elements(entry)
        elif not pmt.is_null(entry):
            fields[name] = pmt.to_python(entry)
    if not {"ids", "attempts", "session"} <= fields.keys():
        raise ValueError(f"{what} must be a dictionary with ids, attempts and session")
    return fields
