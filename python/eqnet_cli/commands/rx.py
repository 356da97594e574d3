"""`eqnet rx`: a file from a radio."""

import time
from typing import Annotated

from typer import Argument, Option

from eqnet_cli import air_options, ends, output


def command(
    target: Annotated[
        str, Argument(metavar="OUT", help="Where the file arrives, or - for standard output.")
    ],
    origins: Annotated[
        list[str],
        Option(
            "--from",
            metavar="RADIO",
            help=air_options.RADIO_HELP + " WAV and raw files too, once for each antenna.",
        ),
    ],
    frequency: air_options.Frequency = None,
    rate: Annotated[
        float | None,
        Option(
            help="The link's samples a second. A recording is resampled to it.  "
            "[default: 1e6, or what a recording says]"
        ),
    ] = None,
    gain: air_options.Gain = None,
    port: air_options.Port = None,
    clock_source: air_options.ClockSource = None,
    time_source: air_options.TimeSource = None,
    antennas: Annotated[
        int | None,
        Option(
            "--antennas",
            "--receivers",
            min=1,
            max=16,
            help="Receive antennas.  [default: the radio's, or found from the samples]",
        ),
    ] = None,
    sample_format: Annotated[
        str | None, Option("--format", help="A raw file's samples: cf32_le, ci16_le, ci8 …")
    ] = None,
    recorded_rate: Annotated[
        float | None, Option(help="A raw file's samples a second, if they are not the link's.")
    ] = None,
    offset: Annotated[
        float | None, Option(help="How many Hz the link lies above a recording's centre.")
    ] = None,
    acks: Annotated[
        str | None, Option(metavar="zmq:ADDRESS", help="Offer ACKs to the transmitter here.")
    ] = None,
    detector: air_options.Detector = "auto",
    passes: air_options.Passes = 4,
    quantizer: air_options.Quantizer = "auto",
    bits_per_llr: air_options.BitsPerLlr = 3,
    detector_model: air_options.Model = None,
    quantizer_model: air_options.Model = None,
    threads: Annotated[
        int, Option(min=0, help="For the detector and the decoder. 0: one for each core.")
    ] = 0,
    wait: Annotated[
        float, Option(min=0, help="Seconds to wait for a first frame. 0: for ever.")
    ] = 60,
    timeout: Annotated[float, Option(min=0, help="Seconds to wait for each later one.")] = 10,
    json: output.JsonOption = False,
) -> None:
    """Receive a file that "eqnet tx" sends. The link is learned from the frames."""
    end = ends.target_of(target)
    from eqnet_cli.flowgraphs.air import ReceiveGraph, open_source
    from eqnet_cli.listening import Listener, damage_of, describe, summarise

    source = open_source(
        origins,
        antennas,
        sample_rate=rate,
        frequency=frequency,
        gain=gain,
        port=port,
        clock_source=clock_source,
        time_source=time_source,
        sample_format=sample_format,
        recorded_rate=recorded_rate,
        offset=offset,
    )
    recording = source.recording
    rate = recording.link_rate if recording else rate or 1e6
    ends.protect_inputs(
        [end], recording.files if recording else [], (detector_model, quantizer_model)
    )
    # The file has a hash of its own, so the recording's only helps to explain a failure.
    unchecked = recording and recording.skip_checksums()
    graph = ReceiveGraph(
        source,
        end,
        acks,
        detector=detector,
        passes=passes,
        quantizer=quantizer,
        bits_per_llr=bits_per_llr,
        detector_model=detector_model,
        quantizer_model=quantizer_model,
        threads=threads,
    )
    began, interrupted = time.monotonic(), False
    try:
        Listener(graph, bool(acks), wait, timeout).listen()
    except KeyboardInterrupt:
        interrupted = True
    summary = summarise(graph, rate)
    summary["seconds"] = time.monotonic() - began
    if recording and summary["problem"]:
        damage = recording.damage
        if unchecked and not (damage or interrupted):
            damage = damage_of(origins, sample_format)
        summary["problem"] += f"; {damage}" if damage else ""
    if json:
        output.print_json(summary)
    elif summary["frames"]:
        output.print_summary(describe(summary, rate))
    if summary["complete"]:
        return
    if interrupted:
        raise KeyboardInterrupt
    raise RuntimeError(ends.failure(target, summary))
