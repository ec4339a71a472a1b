"""Keeps the servers running: one that dies is started again while the others carry on."""

import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from typing import Self

from depot.runtime import leftovers
from depot.runtime.child import Child
from depot.runtime.folder import DataFolder

FIRST_DELAY_S = 0.5
LONGEST_DELAY_S = 15
STEADY_AFTER_S = 30


@dataclass
class Watch:
    child: Child
    started_at: float
    delay_s: float = 0
    restart_at: float | None = None

    def postpone(self, now: float) -> None:
        """Wait twice as long after each death in quick succession."""
        if now - self.started_at > STEADY_AFTER_S:
            self.delay_s = 0
        self.delay_s = min(self.delay_s * 2 or FIRST_DELAY_S, LONGEST_DELAY_S)
        self.restart_at = now + self.delay_s


class Supervisor:
    """Use it only while holding the folder's claim. Leaving the `with` block stops all it started."""

    def __init__(self, folder: DataFolder) -> None:
        self._folder = folder
        self._stages: list[list[Watch]] = []

    def __enter__(self) -> Self:
        leftovers.stop(self._folder)
        return self

    def __exit__(self, *_: object) -> None:
        for stage in reversed(self._stages):
            for watch in stage:
                watch.child.ask_to_stop()
            for watch in stage:
                watch.child.finish()
        self._folder.processes.unlink(missing_ok=True)

    def start(self, *children: Child) -> None:
        """Start these side by side. They are stopped before anything started earlier."""
        self._stages.append([Watch(child, time.monotonic()) for child in children])
        for child in children:
            child.start()
        self._record()

    def tend(self) -> None:
        """Notice deaths, and make the restarts that are due."""
        now = time.monotonic()
        for watch in self._watches():
            child = watch.child
            if watch.restart_at is not None:
                if now >= watch.restart_at:
                    self._restart(watch, now)
            elif child.process and not child.running:
                status = child.process.returncode
                child.finish()
                watch.postpone(now)
                _warn(f"{child.name} stopped (status {status}); starting it again in {watch.delay_s:g} s")

    def _restart(self, watch: Watch, now: float) -> None:
        watch.started_at, watch.restart_at = now, None
        try:
            watch.child.start()
        except OSError as error:
            watch.postpone(now)
            _warn(f"{watch.child.name} cannot start: {error}")
        # A full disk must not bring down the servers that still run.
        with suppress(OSError):
            self._record()

    def _watches(self) -> list[Watch]:
        return [watch for stage in self._stages for watch in stage]

    def _record(self) -> None:
        leftovers.record(self._folder, (watch.child for watch in self._watches()))


def _warn(message: str) -> None:
    with suppress(OSError):
        print(f"depot: {message}", file=sys.stderr, flush=True)
