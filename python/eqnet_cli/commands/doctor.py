import os
from dataclasses import asdict
from typing import Annotated, Any

from typer import Exit, Option

from eqnet_cli.checks import CHECKS, run_check
from eqnet_cli.output import JsonOption, print_json, print_summary, progress_bar, results

SPEED_MODES = ((1, "qpsk"), (1, "64qam"), (2, "16qam"), (2, "64qam"), (4, "16qam"))


def command(
    speed: Annotated[
        bool, Option("--speed", help="Also measure the sample rates that this machine holds.")
    ] = False,
    json: JsonOption = False,
) -> None:
    """Find what is wrong with this install, and print the command that mends it."""
    report: dict[str, Any] = {}
    passed: set[str] = set()
    for name, (check, needs) in CHECKS.items():
        if needs <= passed:
            found, faults = run_check(check)
            fatal = any(fault.fatal for fault in faults)
            status = "fault" if fatal else "note" if faults else "ok"
            passed |= set() if fatal else {name}
        else:
            status, found, faults = "skipped", "mend the faults above first", []
        report[name] = {"status": status, "faults": [asdict(fault) for fault in faults]}
        if not json:
            results.print(f"{status:<8}{name}: " + ("\n".join(map(str, faults)) or found))
    healthy = len(passed) == len(CHECKS)
    rates = _measure_rates() if speed and healthy else {}
    if json:
        print_json({"healthy": healthy, "checks": report, "samples_per_second": rates})
    elif rates:
        results.print("\nThe whole OFDM receiver keeps up with a fully loaded link of:")
        print_summary({mode: f"{rate / 1e6:5.2f} MS/s" for mode, rate in rates.items()})
        results.print("Run a radio a fifth below that, to ride out the machine's other work.")
    if not healthy:
        raise Exit(1)


def _measure_rates() -> dict[str, float]:
    from eqnet_cli.flowgraphs.receiver_speed import measure_receiver

    rates, threads = {}, min(os.cpu_count() or 1, 4)
    with progress_bar() as bar:
        for streams, modulation in bar.track(SPEED_MODES, description="timing the receiver"):
            result = measure_receiver(streams, modulation, threads=threads)
            mode = f"{streams}x{streams} {modulation}, {result.detector} detector"
            rates[mode] = result.samples_per_second
    return rates
