"""Find and read a scenario file, which may hold several cases."""

import pkgutil
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from eqnet.channels import ChannelOptions
from eqnet.simulation import kinds
from eqnet.simulation.scenario import FORMAT, BaseScenario
from eqnet.support.documents import check_format, find_document, read_yaml, validate
from eqnet.support.names import choose, simplified

MAX_CASES = 64
_SHIPPED = Path(__file__).parent / "scenarios"


@dataclass(frozen=True)
class Study:
    """A scenario for each case of a file, by label. A file with no cases has one, labelled ""."""

    source: Path
    title: str
    cases: dict[str, BaseScenario]

    def place(self, case: str) -> str:
        """How a message names a case."""
        return _place(self.source, case)


def shipped_scenarios() -> dict[str, Path]:
    """The file of each named scenario.

    >>> shipped_scenarios()["passes"].name
    'passes.yaml'
    """
    return {path.stem: path for path in sorted(_SHIPPED.glob("*.yaml"))}


def find_scenario(scenario: str | Path) -> Path:
    """The file of a scenario given by path, or by the name of a shipped one."""
    return find_document(scenario, shipped_scenarios(), "scenario")


def load_study(
    scenario: str | Path, cases: Sequence[str] = (), only: Sequence[str] = (), **changes: Any
) -> Study:
    """Read and check a scenario, given by path or name.

    cases, only: the cases and receivers to keep, by default all. A reference is always kept.
    changes: values for keys of the file. A mapping is merged into the file's.

    >>> study = load_study("baselines", cases=["2×2 64-QAM"], only=["lmmse"], seed=1)
    >>> list(study.cases["2×2 64-QAM"].compare)
    ['exact', 'lmmse']
    """
    path = find_scenario(scenario)
    data = read_yaml(path)
    check_format(data, FORMAT, path)
    listed = _listed_cases(data.pop("cases", {"": {}}), path)
    chosen = [choose(label, listed, "case") for label in cases] or list(listed)
    scenarios = {
        label: _check(_merged(data, listed[label]), changes, _place(path, label)).relative_to(
            path.resolve().parent
        )
        for label in chosen
    }
    if only:
        labels = dict.fromkeys(name for each in scenarios.values() for name in each.compare)
        wanted = {choose(name, labels, "receiver") for name in only}
        narrowed = {label: _narrowed(each, wanted) for label, each in scenarios.items()}
        scenarios = {label: each for label, each in narrowed.items() if each.compare}
    title = str(data.get("title") or path.stem)
    if "channel" in changes:  # the file's title may name its own channel
        title += f" (channel: {Path(validate(changes['channel'], ChannelOptions, path).name).name})"
    return Study(path, title, scenarios)


def _place(path: Path, case: str) -> str:
    return f"{path} (case {case})" if case else str(path)


def _listed_cases(cases: Any, path: Path) -> dict[str, dict[str, Any]]:
    if (
        not isinstance(cases, dict)
        or not 1 <= len(cases) <= MAX_CASES
        or not all(isinstance(each, dict) for each in cases.values())
    ):
        raise ValueError(f'{path}: cases: must be 1 to {MAX_CASES} lines of "label: {{keys}}"')
    return {str(label): each for label, each in cases.items()}


def _merged(data: dict[str, Any], changes: dict[str, Any], deep: bool = False) -> dict[str, Any]:
    keys = {simplified(str(key)): key for key in data}
    merged = dict(data)
    for given, value in changes.items():
        key = keys.get(simplified(str(given)), str(given).lower())
        if deep and isinstance(value, dict) and isinstance(data.get(key), dict):
            value = _merged(data[key], value)
        merged[key] = value
    return merged


def _check(data: dict[str, Any], changes: dict[str, Any], source: str) -> BaseScenario:
    known = [module.name for module in pkgutil.iter_modules(kinds.__path__)]
    try:
        kind = choose(data.get("kind", "link"), known, "kind")
    except ValueError as error:
        raise ValueError(f"{source}: kind: {error}") from None
    cls = import_module(f"{kinds.__name__}.{kind}").Scenario
    # New SNRs and a new channel replace the file's whole: its options may not suit them.
    whole = {key: value for key, value in changes.items() if key in ("snr_db", "channel")}
    scenario: BaseScenario = validate(
        _merged(_merged(data, changes, deep=True), whole) | {"kind": kind}, cls, source
    )
    if "snr_db" not in changes:
        return scenario
    compare = {k: v.model_copy(update={"snr_db": None}) for k, v in scenario.compare.items()}
    return scenario.model_copy(update={"compare": compare})


def _narrowed(scenario: BaseScenario, wanted: set[str]) -> BaseScenario:
    kept = wanted & set(scenario.compare)
    while more := {scenario.reference_of(name) or name for name in kept} - kept:
        kept |= more
    compare = {name: each for name, each in scenario.compare.items() if name in kept}
    return scenario.model_copy(update={"compare": compare})
