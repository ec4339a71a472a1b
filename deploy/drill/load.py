"""Several stations at work for the length of one drill."""

from collections import Counter
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import Self

from deploy.drill.crew import Crew
from deploy.drill.line import Line
from deploy.drill.tally import tally
from tests.servers import eventually

PATIENCE_S = 120


@dataclass
class Outcome:
    steps: int
    chased: int
    resends: int
    longest_outage_s: float
    latest_reminder_s: float
    harm: Counter[str]


class Load:
    def __init__(self, line: Line, crews: list[Crew]) -> None:
        self.line, self.crews = line, crews
        self._threads = ThreadPoolExecutor(3 * len(crews))
        self._jobs: list[Future[None]] = []

    def __enter__(self) -> Self:
        self._jobs = [
            self._threads.submit(job) for crew in self.crews for job in (crew.work, crew.neglect, crew.listen)
        ]
        return self

    def __exit__(self, *_: object) -> None:
        self.line.called_off.set()
        for crew in self.crews:
            crew.off_duty.set()
        self._threads.shutdown()

    def until(self, check: Callable[[], object], what: str) -> None:
        """Wait, and pass on at once the error of a client that was given a wrong answer."""

        def holds() -> object:
            for job in self._jobs:
                if job.done():
                    job.result()
            return check()

        eventually(holds, what, PATIENCE_S)

    def await_work(self) -> None:
        """Until every station has finished another order."""
        cycles = {crew: crew.cycles for crew in self.crews}
        self.until(lambda: all(crew.cycles > cycles[crew] for crew in self.crews), "orders to be worked")

    def await_recovery(self) -> None:
        """Until orders, reminders, the heartbeat and the live stream have each been seen working at every station."""
        # Only what is written from now on proves anything.
        marks = {crew: crew.last_seq() for crew in self.crews}

        def is_live(crew: Crew) -> bool:
            caught_up = min(crew.announced, crew.heartbeat.get("seq", 0)) > marks[crew]
            return caught_up and not crew.heartbeat["reminders_delayed"]

        self.await_work()
        self.until(lambda: all(crew.with_chief > marks[crew] for crew in self.crews), "reminders to reach the chief")
        self.until(lambda: all(map(is_live, self.crews)), "live streams to bring entries and a sound heartbeat")

    def finish(self) -> Outcome:
        """Let every client end its order, then count."""
        for crew in self.crews:
            crew.off_duty.set()
        self.until(lambda: all(job.done() for job in self._jobs), "the clients to finish")
        for job in self._jobs:
            job.result()
        outage_s = self.line.longest_wait_s
        harm = sum((tally(crew.ledger, crew.journal()) for crew in self.crews), Counter[str]())
        return Outcome(
            steps=sum(len(crew.ledger.steps) for crew in self.crews),
            chased=sum(len(crew.ledger.neglected) for crew in self.crews),
            resends=self.line.resends,
            longest_outage_s=outage_s,
            latest_reminder_s=max(crew.latest_reminder_s for crew in self.crews),
            harm=harm + self.line.harm,
        )
