from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from eqnet_cli.air_options import ImpairmentsOption, read_impairments
from eqnet_cli.output import JsonOption, print_json, print_summary

MIB = 1 << 20


def command(
    source: Annotated[Path, Argument(metavar="IN", help="The file to send.")],
    target: Annotated[Path, Argument(metavar="OUT", help="Where it arrives.")],
    snr: Annotated[float, Option(help="SNR at one receive antenna, in dB.")] = 18.0,
    channel: Annotated[
        str, Option(help="awgn, rayleigh, etu, tdl-a to -e, cdl-a to -e, or a channel file.")
    ] = "rayleigh",
    seed: Annotated[int, Option(min=0, help="The same seed gives the same run.")] = 0,
    streams: Annotated[int, Option(help="Transmit antennas.")] = 2,
    receivers: Annotated[int | None, Option(help="Receive antennas.  [default: streams]")] = None,
    modulation: Annotated[str, Option(help="qpsk, 16qam, 64qam, 256qam or 1024qam.")] = "64qam",
    code: Annotated[
        str, Option(help="wifi-N-RATE, dvbs2-N-RATE, nr, nr-K-N, polar or polar-K-N.")
    ] = "wifi-648-1/2",
    detector: Annotated[
        str, Option(help="eqnet, exact, maxlog, kbest, ep, ep-pairs, lmmse, mmse-sic or zf-sic.")
    ] = "eqnet",
    quantizer: Annotated[
        str, Option(help="For the HARQ buffer: eqnet, max-mi, uniform, or none for float32.")
    ] = "eqnet",
    bits_per_llr: Annotated[float, Option(help="The quantizer's rate.")] = 3,
    detector_model: Annotated[str | None, Option(help="A model's name or folder.")] = None,
    quantizer_model: Annotated[str | None, Option(help="A model's name or folder.")] = None,
    max_attempts: Annotated[int, Option(help="Transmissions of a block before it is lost.")] = 8,
    buffer_mib: Annotated[
        float, Option(min=0, max=65536, help="The HARQ buffer's limit, in MiB.")
    ] = 16,
    coherence: Annotated[int | None, Option(help="Channel uses for which H is held.")] = None,
    delay_spread: Annotated[float | None, Option(help="Of TDL and CDL, in seconds.")] = None,
    doppler: Annotated[float | None, Option(help="Of ETU, TDL and CDL, in Hz.")] = None,
    estimate_error: Annotated[
        float | None, Option(help="Variance of the error in the H that the receiver is told.")
    ] = None,
    axes: Annotated[
        str | None, Option(help="A channel file's axes, such as snapshot,receive,transmit.")
    ] = None,
    variable: Annotated[str | None, Option(help="The array to read from a channel file.")] = None,
    ofdm: Annotated[
        bool, Option("--ofdm", help="Send OFDM samples, and estimate the channel from them.")
    ] = False,
    impairments: ImpairmentsOption = None,
    threads: Annotated[int, Option(help="For the detector and for the decoder.")] = 1,
    json: JsonOption = False,
) -> None:
    """Send a file through a simulated MIMO link with HARQ."""
    from eqnet.channels.factory import channel_options
    from eqnet_cli.flowgraphs.file_transfer import FileLink, LinkSettings
    from eqnet_cli.transfer import describe, run_transfer

    options: dict[str, Any] = {
        "coherence": coherence,
        "delay_spread": delay_spread,
        "doppler": doppler,
        "estimate_error": estimate_error,
        "axes": axes,
        "variable": variable,
    }
    given = {key: value for key, value in options.items() if value is not None}
    settings = LinkSettings(
        streams=streams,
        receivers=streams if receivers is None else receivers,
        modulation=modulation,
        code=code,
        detector=detector,
        quantizer=quantizer,
        bits_per_llr=bits_per_llr,
        detector_model=detector_model,
        quantizer_model=quantizer_model,
        channel=channel_options(channel, **given),
        snr_db=snr,
        seed=seed,
        max_attempts=max_attempts,
        buffer_bytes=int(buffer_mib * MIB),
        threads=threads,
    )
    if ofdm:
        from eqnet_cli.flowgraphs.ofdm_transfer import OfdmFileLink

        summary = run_transfer(
            OfdmFileLink(source, target, settings, read_impairments(impairments))
        )
    elif impairments:
        raise ValueError("--impairments act on samples, so they need --ofdm")
    else:
        summary = run_transfer(FileLink(source, target, settings))
    if json:
        print_json(summary)
    else:
        print_summary(describe(summary))
    if summary["interrupted"]:
        raise KeyboardInterrupt
    if not summary["complete"]:
        raise RuntimeError(f"{target} was not written: {summary['problem']}")
