"""The record of running servers, by which the next start finds those that outlived a SIGKILL."""

import json
import os
import signal
from collections.abc import Iterable
from contextlib import suppress
from typing import TypedDict

import psutil

from depot.runtime.child import Child
from depot.runtime.folder import DataFolder, write_private
from depot.runtime.waiting import wait_until

GRACE_S = 5


class Entry(TypedDict):
    pid: int
    started: float
    stop_signal: int


def record(folder: DataFolder, children: Iterable[Child]) -> None:
    entries = {}
    for child in children:
        if child.process:
            with suppress(psutil.Error):
                started = psutil.Process(child.process.pid).create_time()
                entries[child.name] = Entry(pid=child.process.pid, started=started, stop_signal=child.stop_signal)
    write_private(folder.processes, json.dumps(entries, indent=2))


def stop(folder: DataFolder) -> None:
    """Stop the last run's servers. Only the folder's owner may call this."""
    try:
        entries: dict[str, Entry] = json.loads(folder.processes.read_text())
    except (FileNotFoundError, ValueError):
        return
    survivors = {process: entry for entry in entries.values() for process in _survivors(folder, entry)}
    for process, entry in survivors.items():
        with suppress(psutil.Error):
            process.send_signal(entry["stop_signal"] if process.pid == entry["pid"] else signal.SIGTERM)
    if not wait_until(lambda: not any(map(is_alive, survivors)), GRACE_S):
        for process in survivors:
            with suppress(psutil.Error):
                process.kill()
        wait_until(lambda: not any(map(is_alive, survivors)), GRACE_S)
    folder.processes.unlink()


def is_alive(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def _survivors(folder: DataFolder, entry: Entry) -> list[psutil.Process]:
    """A server and the processes it started. Numbers are reused, so a matching number alone proves nothing."""
    session = []
    for process in psutil.process_iter():
        with suppress(psutil.Error, OSError):
            if os.getsid(process.pid) != entry["pid"]:
                continue
            if process.pid == entry["pid"]:
                if abs(process.create_time() - entry["started"]) > 1:
                    return []
                session.append(process)
            elif process.cwd() == str(folder.path):
                session.append(process)
    return session
