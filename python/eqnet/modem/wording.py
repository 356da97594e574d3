"""A receiver's report in words, for a label or a summary."""

from typing import Any


def signal_rows(report: dict[str, Any], sample_rate: float | None = None) -> dict[str, str]:
    """What `Receiver.report` measured, by name. With a sample rate the Doppler spread is in Hz."""
    if not report:
        return {}
    antennas = ", ".join(f"{snr:.1f}" for snr in report["antenna_snr_db"])
    doppler, interference = report["doppler"], report["interference_db"]
    return {
        "SNR": f"{report['snr_db']:.1f} dB (by antenna {antennas})",
        "carrier offset": f"{report['carrier_offset']:+.3f} subcarriers",
        "clock": f"{report['clock_offset_ppm']:+.0f} ppm",
        "conditioning": f"{report['conditioning_db']:.1f} dB",
        "Doppler spread": (
            f"{doppler * sample_rate:.0f} Hz" if sample_rate else f"{doppler * 1e6:.0f} Hz per MS/s"
        ),
        "interference": (
            "none" if interference is None else f"{interference:+.0f} dB against the signal"
        ),
    }


def describe_signal(report: dict[str, Any]) -> str:
    """The same in a line."""
    rows = signal_rows(report)
    return ", ".join(f"{name} {value}" for name, value in rows.items()) or "no frame yet"
