"""Run a study's points batch by batch until each meets its stop rule."""

from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from pathlib import Path
from typing import Any

from eqnet.simulation.executors import Executor, open_executor
from eqnet.simulation.journal import Journal, Key
from eqnet.simulation.study import Study
from eqnet.simulation.tally import Tally
from eqnet.simulation.tasks import Case, run_batch

_PATIENCE_SECONDS = 1.0


class Point:
    """One SNR of one case.

    Batches count in the order of their numbers, whichever finishes first. So the point stops at
    the same batch on any number of workers, and however often it was interrupted.
    """

    def __init__(self, label: str, case: Case, snr_db: float) -> None:
        self.label, self.case, self.snr_db = label, case, snr_db
        scenario = case.scenario
        names = [name for name in scenario.compare if snr_db in scenario.snrs_of(name)]
        self.batches: dict[str, list[Tally]] = {name: [] for name in names}
        self._errors = dict.fromkeys(names, 0)
        self.counted = self.issued = self.running = 0

    @property
    def blocks(self) -> int:
        return self.counted * self.case.scenario.batch_blocks

    @property
    def progress(self) -> float:
        stop = self.case.scenario.stop
        return min(1.0, max(min(self._errors.values()) / stop.errors, self.blocks / stop.blocks))

    @property
    def wants_more(self) -> bool:
        scenario = self.case.scenario
        return self.progress < 1 and self.issued * scenario.batch_blocks < scenario.stop.blocks

    def missing(self, batch: int, journal: Journal) -> list[str]:
        return [name for name in self.batches if self._key(name, batch) not in journal.batches]

    def catch_up(self, journal: Journal) -> None:
        while self.progress < 1 and not self.missing(self.counted, journal):
            for name, batches in self.batches.items():
                batches.append(journal.batches[self._key(name, self.counted)])
                self._errors[name] += batches[-1].block_errors
            self.counted += 1
        self.issued = max(self.issued, self.counted)

    def _key(self, name: str, batch: int) -> Key:
        return self.case.fingerprints[name], self.snr_db, batch


class Sweep:
    """The points of a study. Making one checks every case; `run` does the work.

    journal: a file that keeps each finished batch, and from which a later sweep goes on.
    fresh: empty that file first.
    """

    def __init__(self, study: Study, journal: Path | None = None, fresh: bool = False) -> None:
        self.study = study
        self.points: list[Point] = []
        self.block_bits: dict[str, int] = {}
        self.bits_per_use: dict[str, float] = {}
        for label in study.cases:
            self._add_case(label)
        self._journal = Journal(journal, fresh)
        for point in self.points:
            point.catch_up(self._journal)

    @property
    def progress(self) -> float:
        """From 0 to 1, which means that every point has met its stop rule."""
        return sum(point.progress for point in self.points) / len(self.points)

    def run(
        self,
        workers: int | None = 1,
        scheduler: str | None = None,
        on_progress: Callable[[], None] = lambda: None,
    ) -> None:
        """Simulate what is missing, on this many processes (None: a core each) or on Dask."""
        if self.progress == 1:
            return
        running: dict[Future[Any], Point] = {}
        with open_executor(workers, scheduler) as pool:
            while self.progress < 1:
                self._issue(pool, running)
                finished, _ = wait(running, _PATIENCE_SECONDS, FIRST_COMPLETED)
                for future in finished:
                    point = running.pop(future)
                    point.running -= 1
                    self._journal.add(future.result())
                    point.catch_up(self._journal)
                on_progress()

    def _add_case(self, label: str) -> None:
        scenario = self.study.cases[label]
        try:
            trial = scenario.make_trial()
        except ValueError as error:
            raise ValueError(f"{self.study.place(label)}: {error}") from None
        self.block_bits[label], self.bits_per_use[label] = trial.block_bits, trial.bits_per_use
        case = Case(
            scenario, {name: scenario.fingerprint(name, trial) for name in scenario.compare}
        )
        snrs = {snr for name in scenario.compare for snr in scenario.snrs_of(name)}
        self.points += [Point(label, case, snr) for snr in sorted(snrs)]

    def _issue(self, pool: Executor, running: dict[Future[Any], Point]) -> None:
        capacity = pool.capacity()
        while len(running) < capacity and (point := self._neediest()):
            batch, point.issued = point.issued, point.issued + 1
            if names := point.missing(batch, self._journal):
                running[pool.submit(run_batch, point.case, point.snr_db, batch, names)] = point
                point.running += 1
            else:
                point.catch_up(self._journal)

    def _neediest(self) -> Point | None:
        """Cases go one after another, so that a worker seldom builds a new one."""
        waiting = [point for point in self.points if point.wants_more]
        same_case = (point for point in waiting if point.label == waiting[0].label)
        return min(same_case, key=lambda point: (point.running, point.issued), default=None)
