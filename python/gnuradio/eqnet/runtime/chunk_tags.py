"""Carries the tags of soft bits through the bytes that they are packed into.

A tag keeps its key and value, and rides on the last byte of its chunk. Its source becomes a tuple
of the tag's own source and its LLR's distance from the chunk's end.
"""

from typing import Any

import pmt

LLR_GAP_TAG = "llr_gap"
"""Soft bits are missing before this one."""

_MARK = pmt.intern("llr_quantizer")


def packed_source(source: Any, distance: int) -> Any:
    return pmt.make_tuple(_MARK, source, pmt.from_long(distance))


def unpacked_source(packed: Any) -> tuple[Any, int]:
    """The source and the distance. Any other tag has a distance of 0: it goes on the next LLR."""
    if pmt.is_tuple(packed) and pmt.length(packed) == 3 and pmt.eq(pmt.tuple_ref(packed, 0), _MARK):
        return pmt.tuple_ref(packed, 1), pmt.to_long(pmt.tuple_ref(packed, 2))
    return packed, 0
