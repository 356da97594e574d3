"""The points of a sweep: which SNRs a case simulates, and when each has had enough."""

from contextlib import suppress

from eqnet.simulation.journal import Journal, Key
from eqnet.simulation.scenario import Stop
from eqnet.simulation.search import Request, search
from eqnet.simulation.tally import Tally
from eqnet.simulation.tasks import Case


class Point:
    """One SNR of one case.

    Batches count in the order of their numbers, whichever finishes first. So the point stops at
    the same batch on any number of workers, and however often it was interrupted.
    """

    def __init__(
        self, label: str, case: Case, snr_db: float, names: list[str], scouting: bool
    ) -> None:
        self.label, self.case, self.snr_db = label, case, snr_db
        self.stop = Stop(blocks=case.scenario.batch_blocks) if scouting else case.scenario.stop
        self.batches: dict[str, list[Tally]] = {name: [] for name in names}
        self._errors = dict.fromkeys(names, 0)
        self.counted = self.issued = self.running = 0

    @property
    def blocks(self) -> int:
        return self.counted * self.case.scenario.batch_blocks

    @property
    def progress(self) -> float:
        stop = self.stop
        return min(1.0, max(min(self._errors.values()) / stop.errors, self.blocks / stop.blocks))

    @property
    def wants_more(self) -> bool:
        scenario = self.case.scenario
        return self.progress < 1 and self.issued * scenario.batch_blocks < self.stop.blocks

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


class Course:
    """The points of one case. It adds those that its receivers ask for, a round at a time."""

    def __init__(self, label: str, case: Case) -> None:
        self.label, self.case, scenario = label, case, case.scenario
        self.points: list[Point] = []
        self.latest: list[Point] = []
        ladders = {name: scenario.snrs_of(name) for name in scenario.compare}
        self._requests = {name: Request(snrs, False) for name, snrs in ladders.items()}
        self._searches = {}
        for name in ladders if scenario.search else ():
            self._searches[name] = search(ladders[name], scenario.target_bler)
            self._requests[name] = next(self._searches[name])

    @property
    def progress(self) -> float:
        return sum(point.progress for point in self.points) / max(1, len(self.points))

    def catch_up(self, journal: Journal) -> None:
        while True:
            for point in self.latest:
                point.catch_up(journal)
            if any(point.progress < 1 for point in self.latest):
                return
            self._answer()
            if not self._requests:
                return
            self._begin_round()

    def _answer(self) -> None:
        found: dict[str, dict[float, Tally]] = {}
        for point in self.latest:
            for name, batches in point.batches.items():
                found.setdefault(name, {})[point.snr_db] = sum(batches, Tally())
        self.latest = []
        for name, tallies in found.items():
            del self._requests[name]
            if name in self._searches:
                with suppress(StopIteration):
                    self._requests[name] = self._searches[name].send(tallies)

    def _begin_round(self) -> None:
        """Scouts go first, so that the receivers which need an SNR share its work."""
        scouting = any(request.scouting for request in self._requests.values())
        names: dict[float, list[str]] = {}
        for name, request in self._requests.items():
            for snr in request.snrs if request.scouting == scouting else ():
                names.setdefault(snr, []).append(name)
        self.latest = [Point(self.label, self.case, s, names[s], scouting) for s in sorted(names)]
        if not scouting:
            self.points = sorted(self.points + self.latest, key=lambda point: point.snr_db)
