"""The tags and messages of the OFDM modem, beyond those of HARQ."""

from typing import Any

import numpy as np
import pmt
from gnuradio.eqnet.runtime.harq_pmt import feedback_from_pmt, feedback_to_pmt

from eqnet.harq import Feedback
from eqnet.ofdm.frame.notices import Report

BACKLOG_TAG = pmt.intern("rx_backlog")
"""From `radio_source`: the seconds of samples that wait in its queue."""
ROUND_TAG = pmt.intern("harq_round")
"""On the first byte of a stream that is sent again in a loop."""
SESSION_TAG = "harq_session"
"""On the first byte from a transmitter that has started afresh. Its value is the session."""
POSITION_TAG = "harq_position"
"""On a byte that does not follow the one before. Its value is the byte's place in the stream."""

_CAPACITIES, _BURSTS = pmt.intern("capacities"), pmt.intern("bursts")


def no_feedback(session: int) -> Feedback:
    """Says only that a receiver is there."""
    nothing = np.empty(0, np.int64)
    return Feedback(nothing, nothing, nothing > 0, session)


def answer_to_pmt(message: Feedback | Report) -> Any:
    """A report is feedback for no block with two more entries, so any transmitter can take it."""
    if isinstance(message, Feedback):
        return feedback_to_pmt(message)
    capacities = pmt.init_f32vector(len(message.capacities), message.capacities)
    packed = pmt.dict_add(feedback_to_pmt(no_feedback(message.session)), _CAPACITIES, capacities)
    return pmt.dict_add(packed, _BURSTS, pmt.from_uint64(message.bursts))


def answer_from_pmt(value: Any) -> Feedback | Report:
    feedback = feedback_from_pmt(value)
    capacities, bursts = (pmt.dict_ref(value, key, pmt.PMT_NIL) for key in (_CAPACITIES, _BURSTS))
    if not pmt.is_f32vector(capacities):
        return feedback
    values = tuple(pmt.f32vector_elements(capacities))
    return Report(feedback.session, pmt.to_python(bursts), values)


def packet_to_pdu(packet: bytes) -> Any:
    return pmt.cons(pmt.PMT_NIL, pmt.init_u8vector(len(packet), list(packet)))


def packet_from_pdu(pdu: Any) -> bytes:
    if not (pmt.is_pair(pdu) and pmt.is_u8vector(pmt.cdr(pdu))):
        raise ValueError("a message must be a PDU of bytes")
    return bytes(pmt.u8vector_elements(pmt.cdr(pdu)))


def is_heard(block: Any, port: str) -> bool:
    """Whether a message output is connected, so that its messages are worth making."""
    return not pmt.is_null(block.message_subscribers(pmt.intern(port)))
