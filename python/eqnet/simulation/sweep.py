"""Run a study's points batch by batch until each meets its stop rule."""

from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from pathlib import Path
from typing import Any

from eqnet.simulation.executors import Executor, open_executor
from eqnet.simulation.journal import Journal
from eqnet.simulation.points import Course, Point
from eqnet.simulation.study import Study
from eqnet.simulation.tasks import Case, run_batch

_PATIENCE_SECONDS = 1.0


class Sweep:
    """The points of a study. Making one checks every case; `run` does the work.

    journal: a file that keeps each finished batch, and from which a later sweep goes on.
    fresh: empty that file first.
    """

    def __init__(self, study: Study, journal: Path | None = None, fresh: bool = False) -> None:
        self.study = study
        self._courses: dict[str, Course] = {}
        self.block_bits: dict[str, int] = {}
        self.bits_per_use: dict[str, float] = {}
        for label in study.cases:
            self._add_case(label)
        self._journal = Journal(journal, fresh)
        for course in self._courses.values():
            course.catch_up(self._journal)

    @property
    def points(self) -> list[Point]:
        """Case by case, by rising SNR. A search adds to them as it goes."""
        return [point for course in self._courses.values() for point in course.points]

    @property
    def progress(self) -> float:
        """From 0 to 1, which means that every point has met its stop rule."""
        return sum(course.progress for course in self._courses.values()) / len(self._courses)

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
                    self._courses[point.label].catch_up(self._journal)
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
        self._courses[label] = Course(label, case)

    def _issue(self, pool: Executor, running: dict[Future[Any], Point]) -> None:
        capacity = pool.capacity()
        while len(running) < capacity and (point := self._neediest()):
            batch, point.issued = point.issued, point.issued + 1
            if names := point.missing(batch, self._journal):
                running[pool.submit(run_batch, point.case, point.snr_db, batch, names)] = point
                point.running += 1
            else:
                self._courses[point.label].catch_up(self._journal)

    def _neediest(self) -> Point | None:
        """Cases go one after another, so that a worker seldom builds a new one."""
        latest = (point for course in self._courses.values() for point in course.latest)
        waiting = [point for point in latest if point.wants_more]
        same_case = (point for point in waiting if point.label == waiting[0].label)
        return min(same_case, key=lambda point: (point.running, point.issued), default=None)
