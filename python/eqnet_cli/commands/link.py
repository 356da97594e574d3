"""`eqnet link`: a file through a simulated link."""

from typing import Annotated, Any

from typer import Argument, Option

from eqnet_cli import air_options, ends
from eqnet_cli.output import JsonOption, print_json, print_summary

MIB = 1 << 20


def command(
    source: Annotated[
        str, Argument(metavar="IN", help="The file to send, or - for standard input.")
    ],
    target: Annotated[
        str, Argument(metavar="OUT", help="Where it arrives, or - for standard output.")
    ],
    snr: Annotated[float, Option(help="SNR at one receive antenna, in dB.")] = 18.0,
    channel: Annotated[
        str, Option(help="awgn, rayleigh, etu, tdl-a to -e, cdl-a to -e, or a channel file.")
    ] = "rayleigh",
    seed: Annotated[int, Option(min=0, help="The same seed gives the same run.")] = 0,
    streams: Annotated[int, Option(help="Transmit antennas.")] = 2,
    receivers: Annotated[int | None, Option(help="Receive antennas.  [default: streams]")] = None,
    modulation: Annotated[
        str, Option(help="qpsk, 16qam, 64qam, 256qam or 1024qam. With --ofdm also auto.")
    ] = "64qam",
    code: Annotated[
        str, Option(help="wifi-N-RATE, dvbs2-N-RATE, nr, nr-K-N, polar or polar-K-N.")
    ] = "wifi-648-1/2",
    detector: air_options.Detector = "auto",
    passes: air_options.Passes = 4,
    quantizer: air_options.Quantizer = "auto",
    bits_per_llr: air_options.BitsPerLlr = 3,
    detector_model: air_options.Model = None,
    quantizer_model: air_options.Model = None,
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
    impairments: air_options.ImpairmentsOption = None,
    threads: Annotated[int, Option(help="For the detector and for the decoder.")] = 1,
    json: JsonOption = False,
) -> None:
    """Send a file through a simulated MIMO link with HARQ."""
    files = ends.source_of(source), ends.target_of(target)
    from eqnet.channels.factory import channel_options
    from eqnet.modem.options import is_auto
    from eqnet_cli.flowgraphs.file_transfer import FileLink, LinkSettings, OfdmFileLink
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
        channel=channel_options(channel, **given),
        snr_db=snr,
        seed=seed,
        max_attempts=max_attempts,
        receiving={
            "detector": detector,
            "passes": passes,
            "quantizer": quantizer,
            "bits_per_llr": bits_per_llr,
            "detector_model": detector_model,
            "quantizer_model": quantizer_model,
            "limit_bytes": int(buffer_mib * MIB),
            "threads": threads,
        },
    )
    ends.protect_inputs(
        files[1:], [files[0], channel, impairments], (detector_model, quantizer_model)
    )
    if ofdm:
        faults = air_options.read_impairments(impairments)
        summary = run_transfer(OfdmFileLink(*files, settings, faults))
    elif impairments:
        raise ValueError("--impairments act on samples, so they need --ofdm")
    elif is_auto(modulation):
        raise ValueError("--modulation auto sounds the channel with frames, so it needs --ofdm")
    else:
        summary = run_transfer(FileLink(*files, settings))
    if json:
        print_json(summary)
    else:
        print_summary(describe(summary))
    if summary["interrupted"]:
        raise KeyboardInterrupt
    if not summary["complete"]:
        raise RuntimeError(ends.failure(target, summary))
