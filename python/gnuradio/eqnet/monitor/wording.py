"""The Link Monitor's text."""

from typing import Any

from gnuradio.eqnet.monitor.history import Rates

# Cellular links aim at one failed attempt in ten (3GPP TS 38.214, 5.2.2.1), and let HARQ repair it.
_USUAL_ERRORS = 0.1


def summary(report: dict[str, Any], totals: dict[str, int], sample_rate: float) -> str:
    """A line of the receiver's counts, and one of what it has measured."""
    counts = "{frames:,} frames"
    if "attempts" in report:
        counts += ", {delivered:,} blocks delivered, {lost:,} lost"
    parts = []
    if "snr_db" in report:
        parts.append(
            "SNR {snr_db:.1f} dB, conditioning {conditioning_db:.0f} dB, carrier offset "
            "{carrier_offset:+.2f} subcarriers, clock {clock_offset_ppm:+.0f} ppm".format(**report)
        )
    if "doppler" in report and sample_rate:
        parts.append(f"Doppler spread {report['doppler'] * sample_rate:.0f} Hz")
    if "interference_db" in report:
        parts.append(f"interference {report['interference_db']:+.0f} dB against the signal")
    link = f"{report['link']}: " if "link" in report else ""
    return f"{link}{counts.format(**totals)}\n{', '.join(parts)}"


def verdict(report: dict[str, Any], rates: Rates) -> tuple[str, bool]:
    """The diagnosis, and whether all is well."""
    diagnosis = bytes(report.get("diagnosis", b"")).decode(errors="replace")
    diagnosis = diagnosis[:1].upper() + diagnosis[1:]
    if not report:
        return "No report has come from a receiver yet.", False
    if not rates.frames:
        return diagnosis or "No frames are arriving.", False
    if rates.lost or rates.errors > _USUAL_ERRORS:
        lost = ", and blocks are lost" if rates.lost else ""
        return f"{rates.errors:.1%} of the attempts fail{lost}. {diagnosis}".strip(), False
    if rates.errors > 0:
        return f"{rates.errors:.1%} of the attempts fail, and no block is lost.", True
    return "Every block decodes." if "attempts" in report else "Frames are arriving.", True
