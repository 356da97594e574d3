"""One batch of blocks: the unit of work, the same wherever it runs."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from eqnet.simulation.journal import Key
from eqnet.simulation.scenario import BaseScenario, Trial
from eqnet.simulation.tally import Tally


@dataclass(frozen=True, eq=False)
class Case:
    """A scenario, with the fingerprint that the sweep's own machine found for each receiver."""

    scenario: BaseScenario
    fingerprints: dict[str, str]

    def __hash__(self) -> int:
        return hash(tuple(self.fingerprints.items()))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Case) and self.fingerprints == other.fingerprints


def run_batch(case: Case, snr_db: float, batch: int, names: list[str]) -> dict[Key, Tally]:
    """Simulate one batch for the named receivers."""
    scenario = case.scenario
    # The SNR stays out of the seed: points that share their luck give a smoother curve.
    entropy = np.random.SeedSequence(scenario.seed, spawn_key=(batch,))
    seed = int(entropy.generate_state(1, np.uint64)[0]) >> 1
    tallies = _trial(case).run(snr_db, seed, scenario.batch_blocks, names)
    return {(case.fingerprints[name], snr_db, batch): tallies[name] for name in names}


@lru_cache(maxsize=4)
def _trial(case: Case) -> Trial:
    trial = case.scenario.make_trial()
    for name, expected in case.fingerprints.items():
        if case.scenario.fingerprint(name, trial) != expected:
            raise ValueError(
                f'a worker has another release, model or channel file for the receiver "{name}"; '
                "give every machine the same, and change none of them during a sweep"
            )
    return trial
