from dataclasses import asdict
from typing import Any

from typer import Exit

from eqnet_cli.checks import CHECKS
from eqnet_cli.output import JsonOption, print_json, results


def command(json: JsonOption = False) -> None:
    """Find what is wrong with this install, and print the command that mends it."""
    report: dict[str, Any] = {}
    passed: set[str] = set()
    for name, (check, needs) in CHECKS.items():
        if needs <= passed:
            found, faults = check()
            fatal = any(fault.fatal for fault in faults)
            status = "fault" if fatal else "note" if faults else "ok"
            passed |= set() if fatal else {name}
        else:
            status, found, faults = "skipped", "mend the faults above first", []
        report[name] = {"status": status, "faults": [asdict(fault) for fault in faults]}
        if not json:
            results.print(f"{status:<8}{name}: " + ("\n".join(map(str, faults)) or found))
    healthy = len(passed) == len(CHECKS)
    if json:
        print_json({"healthy": healthy, "checks": report})
    if not healthy:
        raise Exit(1)
