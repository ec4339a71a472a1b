"""The installation that is drilled, and the drills."""

import secrets
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path
from random import Random

import psycopg

from deploy.drill.clock import COMPILER, Clock
from deploy.drill.crew import Crew
from deploy.drill.line import Line
from deploy.drill.load import Load, Outcome
from tests.servers import DEPOT, Api, Served, eventually, free_port, parts_down

CLOCK_STEP = timedelta(minutes=10)
BEFORE_MIDNIGHT = timedelta(seconds=4)


@dataclass(frozen=True)
class Size:
    stations: int = 8
    rounds: int = 5
    rest_s: float = 0.1  # a client's pause after each step
    spread_s: float = 4  # a fault comes, and lasts, for a random time up to this
    seed: int = 1


SHORT = Size(stations=2, rounds=1, spread_s=0.5)


class Ground:
    def __init__(self, served: Served, admin: Api, clock: Clock | None, size: Size) -> None:
        self.served, self.admin, self.clock, self.size = served, admin, clock, size
        self._random = Random(size.seed)

    def drill(self, name: str) -> Outcome:
        """Run a drill on stations of its own, and verify every journal afterwards."""
        with ExitStack() as stack:
            line = Line([self.served.port, *([self._start_twins(stack)] if name == "twins" else [])])
            crews = [Crew(self.admin, f"{name}-{n}", line, self.size.rest_s) for n in range(self.size.stations)]
            load = stack.enter_context(Load(line, crews))
            load.await_work()
            for _ in range(self.size.rounds):
                self._linger()
                DRILLS[name](self, load)
            outcome = load.finish()
        if (verified := self.served.run("verify")).returncode:
            outcome.harm[f"depot verify: {verified.stderr.strip()}"] += 1
        return outcome

    def kill(self, load: Load, part: str) -> None:
        resends = load.line.resends
        self.served.take_down(part)
        try:
            if part in ("web", "postgres"):
                load.until(lambda: load.line.resends > resends, "a client to meet the outage")
            else:
                load.await_work()  # orders must not need this part
            self._linger()
        finally:
            self.served.bring_back(part)
        load.until(lambda: not self.served.down(), "every part to be up")
        load.await_recovery()

    def step_clock_back(self, load: Load) -> None:
        """By minutes; then into the day before, from which it runs through midnight for a second time."""
        if not (clock := self.clock):
            raise RuntimeError("The clock drill needs a C compiler named cc.")
        midnight = clock.now().replace(hour=0, minute=0, second=0, microsecond=0)

        def await_shown(since: datetime) -> None:
            def shown(crew: Crew) -> bool:
                return bool(crew.heartbeat) and since <= datetime.fromisoformat(crew.heartbeat["now"]) <= clock.now()

            load.until(lambda: all(map(shown, load.crews)), "the servers to show the new time")
            assert since <= self._database_time() <= clock.now(), "PostgreSQL does not keep the drill's clock"

        try:
            for moment in clock.now() - CLOCK_STEP, midnight - CLOCK_STEP * 2:
                clock.set(moment)
                await_shown(moment)
                load.await_recovery()
            clock.set(midnight - BEFORE_MIDNIGHT)
            await_shown(midnight)
            load.await_work()
        finally:
            clock.set(datetime.now(UTC))
        load.await_work()

    def _database_time(self) -> datetime:
        with psycopg.connect(self.served.addresses["DATABASE_URL"]) as connection:
            return next(connection.execute("SELECT now()"))[0]

    def _start_twins(self, stack: ExitStack) -> int:
        port = free_port()
        commands = ["web", "--port", str(port)], ["worker"], ["scheduler"]
        twins = [stack.enter_context(self.served.beside(*command)) for command in commands]
        for twin in twins:
            stack.callback(twin.terminate)  # all at once, before each is waited for

        def all_run() -> bool:
            assert all(twin.poll() is None for twin in twins), self.served.output
            return True

        eventually(lambda: all_run() and not parts_down(port), "the second web server", 180)
        stack.callback(all_run)
        return port

    def _linger(self) -> None:
        time.sleep(self._random.uniform(0, self.size.spread_s))


DRILLS: dict[str, Callable[[Ground, Load], None]] = {
    "web": partial(Ground.kill, part="web"),
    "worker": partial(Ground.kill, part="worker"),
    "scheduler": partial(Ground.kill, part="beat"),
    "redis": partial(Ground.kill, part="valkey"),
    "postgres": partial(Ground.kill, part="postgres"),
    "clock": Ground.step_clock_back,
    "twins": partial(Ground.kill, part="web"),
}


@contextmanager
def drill_ground(size: Size) -> Iterator[Ground]:
    """A new `depot serve` on a free loopback port, with its own PostgreSQL and Valkey. Nothing of it is left."""
    with tempfile.TemporaryDirectory(prefix="depot-drill-") as folder:
        clock = Clock(Path(folder)) if COMPILER else None
        with Served(demo=False, command=clock.command if clock else DEPOT) as served:
            options = "--name=Admin", "--token", "--password-stdin"
            made = served.run("create-admin", "admin", *options, stdin=secrets.token_urlsafe())
            assert made.returncode == 0, made.stderr
            yield Ground(served, served.api(token=made.stdout.split()[0]), clock, size)
