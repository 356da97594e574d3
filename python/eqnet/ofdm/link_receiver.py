"""Kept for programs written against version 1.0. New ones use `eqnet.modem.ReceiverOptions`."""

from eqnet.modem import ReceiverOptions

ReceiverChoices = ReceiverOptions
