"""Celery's scheduler, made to carry on when the clock steps back."""

from typing import Any

from celery.beat import Scheduler


class SteadyScheduler(Scheduler):
    """The schedule is fixed, so it is kept in memory: a file could be left corrupt by a kill."""

    max_interval = 1  # or a step in the middle of a tick would be slept through

    def tick(self, *args: Any, **kwargs: Any) -> Any:
        # Celery's own would send nothing until the clock had come back to each task's last run.
        now = self.app.now()
        if ahead := [entry for entry in self.schedule.values() if (entry.last_run_at or now) > now]:
            for entry in ahead:
                entry.last_run_at = now
            self.populate_heap()
        return super().tick(*args, **kwargs)
