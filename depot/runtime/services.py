"""The product's own processes: the web server, the Celery worker and the scheduler."""

import os
import shutil
import socket
import sys
from collections import ChainMap
from pathlib import Path

from depot import cores, environment, relay
from depot.runtime.child import Child
from depot.runtime.folder import DataFolder

HOST = "127.0.0.1"
MOST_WEB_WORKERS = 4
CELERY = ["celery", "--app=depot.celery", "--quiet"]
NO_ROOT_WARNING = "ignore:You're running the worker with superuser"  # `depot serve` says it in one line


def web(folder: DataFolder, port: int, host: str = HOST) -> Child:
    workers = environment.number("DEPOT_WEB_WORKERS", min(len(cores.allowed()), MOST_WEB_WORKERS))
    arguments = [
        "granian",
        "--interface=asginl",
        f"--host={host}",
        f"--port={port}",
        f"--workers={workers}",
        "--backpressure=4096",  # every open page holds a connection for its events
        "--workers-kill-timeout=2",  # and those never end by themselves
        "--respawn-failed-workers",
        "--no-ws",
        "--log-level=warning",
        f"--log-config={Path(__file__).with_name('web-log.json')}",
        "depot.asgi:application",
    ]
    # systemd names a folder in memory, where counting never waits for a disk.
    counts = (
        Path(os.environ.get("RUNTIME_DIRECTORY") or folder.path) / "metrics" / f"{socket.gethostname()}-{host}-{port}"
    )
    claims = {cores.CLAIMS_VARIABLE: str(counts) if workers == len(cores.allowed()) else ""}
    claims |= {relay.FOLDER_VARIABLE: str(counts), relay.PROCESSES_VARIABLE: str(workers)}
    child = _python("web", arguments, folder, DEPOT_PART="web", PROMETHEUS_MULTIPROC_DIR=str(counts), **claims)
    child.before_start = lambda: _empty(counts)
    return child


def _empty(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True, exist_ok=True)


def worker(folder: DataFolder) -> Child:
    alone = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    return _python("worker", [*CELERY, "worker", "--concurrency=3", *alone], folder, DEPOT_PART="worker")


def beat(folder: DataFolder) -> Child:
    return _python("beat", [*CELERY, "beat"], folder, DEPOT_PART="scheduler")


def _python(name: str, arguments: list[str], folder: DataFolder, **overrides: str) -> Child:
    overrides |= {"C_FORCE_ROOT": "1", "CELERY_SKIP_CHECKS": "1"}
    root = Path(__file__).resolve().parents[2]
    if (root / "manage.py").exists():
        overrides["PYTHONPATH"] = os.pathsep.join(filter(None, [str(root), os.environ.get("PYTHONPATH")]))
    variables = ChainMap(overrides, os.environ)  # a live view: the servers' addresses are set later
    return Child(name, [sys.executable, "-P", "-W", NO_ROOT_WARNING, "-m", *arguments], folder.path, variables)
