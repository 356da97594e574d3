"""`eqnet tx`: a file to a radio."""

from typing import Annotated

from typer import Argument, Option

from eqnet_cli import air_options, ends, output


def command(
    source: Annotated[
        str, Argument(metavar="IN", help="The file to send, or - for standard input.")
    ],
    to: Annotated[str, Option(metavar="RADIO", help=air_options.RADIO_HELP)],
    frequency: air_options.Frequency = None,
    rate: air_options.Rate = 1e6,
    gain: air_options.Gain = None,
    port: air_options.Port = None,
    clock_source: air_options.ClockSource = None,
    time_source: air_options.TimeSource = None,
    streams: Annotated[int, Option(help="Transmit antennas, 1 to 4.")] = 2,
    modulation: Annotated[
        str,
        Option(
            help="qpsk, 16qam, 64qam, 256qam or 1024qam. With --acks also auto, which chooses "
            "the streams and the code too."
        ),
    ] = "64qam",
    code: Annotated[
        str, Option(help="wifi-N-RATE, dvbs2-N-RATE, nr, nr-K-N, polar or polar-K-N.")
    ] = "wifi-648-1/2",
    symbols: Annotated[int, Option(help="Data symbols in a frame, at most.")] = 128,
    repeat: Annotated[
        int, Option(min=1, max=16, help="Without --acks: how often each block is sent.")
    ] = 1,
    redundancy: Annotated[
        float, Option(metavar="SHARE", help="Without --acks: repair data to add, such as 0.2.")
    ] = 0,
    loop: Annotated[
        bool, Option("--loop", help="Without --acks: send the file again and again, until Ctrl-C.")
    ] = False,
    acks: Annotated[
        str | None, Option(metavar="zmq:ADDRESS", help="Where the receiver offers its ACKs.")
    ] = None,
    max_attempts: Annotated[
        int, Option(min=1, max=16, help="With --acks: transmissions of a block before it is lost.")
    ] = 8,
    wait: Annotated[
        float, Option(min=0, help="Give up after this many seconds without progress. 0: never.")
    ] = 60,
    snr: Annotated[
        float | None, Option(help="For ZeroMQ and SigMF: simulate a channel of this SNR in dB.")
    ] = None,
    channel: Annotated[
        str | None, Option(help="With --snr: a channel's name or file.  [default: tdl-a]")
    ] = None,
    delay_spread: Annotated[float | None, Option(help="Of TDL and CDL, in seconds.")] = None,
    doppler: Annotated[float | None, Option(help="Of ETU, TDL and CDL, in Hz.")] = None,
    axes: Annotated[str | None, Option(help="A channel file's axes, in order.")] = None,
    variable: Annotated[str | None, Option(help="The array to read from a channel file.")] = None,
    impairments: air_options.ImpairmentsOption = None,
    receivers: Annotated[
        int | None, Option(help="With --snr: receive antennas.  [default: streams]")
    ] = None,
    seed: Annotated[int, Option(min=0, help="With --snr: the channel's seed.")] = 0,
    json: output.JsonOption = False,
) -> None:
    """Send a file over the air, as MIMO-OFDM. Transmit only where you may."""
    from gnuradio.eqnet.radios import HARDWARE, RadioSettings

    from eqnet.channels.factory import channel_options
    from eqnet.modem.options import is_auto
    from eqnet.recordings.writer import recording_files
    from eqnet_cli.flowgraphs.air import Simulation, TransmitGraph
    from eqnet_cli.sending import await_receiver, describe, send

    end = ends.source_of(source)
    radio = RadioSettings(to, rate, frequency, gain, port, clock_source, time_source)
    if acks and (repeat > 1 or redundancy or loop or radio.kind == "file"):
        raise ValueError(
            "--acks needs a live receiver, and takes the place of --repeat, --redundancy and --loop"
        )
    if is_auto(modulation) and not acks:
        raise ValueError("--modulation auto follows the receiver's reports, so it needs --acks")
    if radio.kind == "file":
        if loop:
            raise ValueError("--loop would fill the disk: record the file once, and replay that")
        ends.protect_inputs(recording_files(to), [end, channel, impairments])
    fading = {"delay_spread": delay_spread, "doppler": doppler, "axes": axes, "variable": variable}
    fading = {key: value for key, value in fading.items() if value is not None}
    simulation = None
    if snr is not None:
        if radio.kind in HARDWARE:
            raise ValueError("--snr simulates a channel, so it is for ZeroMQ and SigMF alone")
        faults = air_options.read_impairments(impairments, sample_rate=rate)
        options = channel_options(channel or "tdl-a", **fading)
        simulation = Simulation(
            options, faults, streams if receivers is None else receivers, snr, seed
        )
    elif channel or impairments or receivers or fading:
        raise ValueError("a simulated channel needs --snr")

    graph = TransmitGraph(
        *(end, radio, (streams, modulation, code), acks, loop, simulation),
        max_attempts=max_attempts if acks else repeat,
        symbols=symbols,
        redundancy=redundancy,
    )
    if acks:
        await_receiver(acks, wait)
    summary = send(graph, bool(acks), 0 if loop else wait)
    if json:
        output.print_json(summary)
    else:
        output.print_summary(describe(summary))
    if summary["interrupted"]:
        raise KeyboardInterrupt
    if summary["problem"]:
        name = "the input" if source == ends.PIPE else source
        raise RuntimeError(f"{name} did not get through: {summary['problem']}")
