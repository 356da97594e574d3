"""The options that `eqnet tx`, `eqnet rx` and `eqnet link` share."""

import re
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

if TYPE_CHECKING:
    from eqnet.channels import Impairments

RADIO_HELP = "uhd:ARGS, soapy:ARGS, zmq:ADDRESS, or a SigMF recording."

Frequency = Annotated[
    float | None,
    Option("--freq", "--frequency", help="Centre frequency in Hz. UHD and Soapy need one."),
]
Rate = Annotated[float, Option(help="Samples a second.")]
Gain = Annotated[float | None, Option(help="The radio's gain in dB.")]
Port = Annotated[str | None, Option(help="The radio's antenna connector, such as TX/RX.")]
ClockSource = Annotated[
    str | None,
    Option(help="The radio's frequency reference, such as external or gpsdo; one for each board."),
]
TimeSource = Annotated[str | None, Option(help="Where its time comes from, in the same way.")]
Detector = Annotated[
    str,
    Option(
        help="auto, eqnet, eqnet-paper, oampnet2, exact, maxlog, kbest, ep, ep-pairs, lmmse, "
        "mmse-sic, zf-sic, hard-sic or hard-zf-sic."
    ),
]
Quantizer = Annotated[
    str,
    Option(help="For the HARQ buffer: auto, vector, eqnet, max-mi, uniform, or none for float32."),
]
BitsPerLlr = Annotated[float, Option(help="The quantizer's rate.")]
Model = Annotated[str | None, Option(help="A model's name or folder.")]
Passes = Annotated[
    int, Option(help="How often a block that fails is detected and decoded, at most.")
]
ImpairmentsOption = Annotated[
    str | None,
    Option(
        "--impairments",
        help="The simulated radios' faults: typical, none, a YAML file, or pairs such as "
        "carrier_offset=0.8,clock_offset_ppm=40,dc_offset_db=-15.  [default: typical]",
    ),
]

_PRESETS: dict[str, dict[str, float]] = {
    "none": {},
    "typical": {
        "carrier_offset": 0.4,
        "clock_offset_ppm": 20,
        "phase_noise_deg": 0.5,
        "dc_offset_db": -25,
        "iq_gain_db": 0.1,
        "iq_phase_deg": 0.5,
        "clip_db": 10,
        "delay": 100.3,
    },
}


def read_impairments(text: str | None, **defaults: Any) -> "Impairments":
    """The value of --impairments."""
    from eqnet.channels import Impairments
    from eqnet.support.documents import parse_yaml, read_yaml, validate
    from eqnet.support.names import choose

    text, source = (text or "typical").strip(), "--impairments"
    given: Any
    if text.lower().endswith((".yaml", ".yml")):
        given, source = read_yaml(text), text
    elif "=" in text:
        pairs = re.split(r"[,;\s]+", re.sub(r"\s*=\s*", "=", text))
        given = parse_yaml("\n".join(pair.replace("=", ": ") for pair in pairs), source)
    else:
        given = _PRESETS[choose(text, _PRESETS, "set of impairments")]
    chosen = validate(given, Impairments, source).model_dump(exclude_unset=True)
    return validate(defaults | chosen, Impairments, source)
