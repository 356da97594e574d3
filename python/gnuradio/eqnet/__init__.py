"""GNU Radio blocks for learned MIMO receivers. The mathematics is in the package `eqnet`."""

import importlib as _importlib
import typing as _typing

import eqnet.support.install_checks as _checks

_checks.refuse_wrong_numpy()
with _checks.explained_imports(for_flowgraphs=True):
    from gnuradio.eqnet.runtime.choices import tried as _tried  # noqa: F401  (for grc/)
    from gnuradio.eqnet.runtime.lifetime import BlockError, raise_if_failed

# A block lives in the file of its name in `blocks`. `make_link` is the library's.
__all__ = [
    "BlockError",
    "channel_decoder",
    "channel_encoder",
    "file_receiver",
    "file_sender",
    "harq_buffer",
    "harq_transmitter",
    "link_monitor",
    "llr_dequantizer",
    "llr_quantizer",
    "make_link",
    "mimo_channel",
    "mimo_detector",
    "mimo_mapper",
    "mimo_receiver",
    "nos_decoder",
    "nos_encoder",
    "ofdm_channel",
    "ofdm_deframer",
    "ofdm_framer",
    "ofdm_receiver",
    "ofdm_transmitter",
    "radio_sink",
    "radio_source",
    "raise_if_failed",
    "recording_sink",
    "recording_source",
    "soft_demapper",
]


def __getattr__(name: str) -> _typing.Any:
    # Imported on first use, so that a flowgraph loads only the parts that it needs.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    with _checks.explained_imports(for_flowgraphs=True):
        home = "eqnet" if name == "make_link" else f"{__name__}.blocks.{name}"
        return getattr(_importlib.import_module(home), name)


def __dir__() -> list[str]:
    return __all__
