"""A station's file of checkpoints: one signed line for each, only ever appended to."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from django.conf import settings

LONGEST_LINE = 1024


def checkpoint_folder() -> Path:
    return Path(settings.CHECKPOINT_DIR)


def checkpoint_path(code: str) -> Path:
    return checkpoint_folder() / f"{code}.jsonl"


def refusal_path(code: str) -> Path:
    return checkpoint_folder() / f"{code}.refused"


def checkpointed_codes() -> list[str]:
    # Not glob(), which would take a folder that it may not read for an empty one.
    paths = checkpoint_folder().iterdir() if checkpoint_folder().exists() else ()
    return sorted(path.stem for path in paths if path.suffix == ".jsonl" and path.stat().st_size)


@dataclass(frozen=True)
class Checkpoints:
    """The file as it stood at one moment. Take it before reading the database, so that it is never ahead of that."""

    code: str
    size: int = 0
    last: bytes = b""

    def lines(self) -> Iterator[bytes]:
        if left := self.size:
            with checkpoint_path(self.code).open("rb") as file:
                while left > 0 and (line := file.readline(LONGEST_LINE)):
                    left -= len(line)
                    yield line


def checkpoints_now(code: str) -> Checkpoints:
    try:
        with checkpoint_path(code).open("rb") as file:
            return _whole_lines(code, file)
    except FileNotFoundError:
        return Checkpoints(code)


@contextmanager
def appending(code: str) -> Iterator[tuple[IO[bytes], Checkpoints]]:
    """One writer at a time. The system frees the lock of one that is killed, and its half line is dropped here."""
    checkpoint_folder().mkdir(mode=0o700, exist_ok=True)
    with os.fdopen(os.open(checkpoint_path(code), os.O_RDWR | os.O_CREAT | os.O_APPEND, 0o600), "a+b") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        checkpoints = _whole_lines(code, file)
        if file.seek(0, os.SEEK_END) > checkpoints.size:
            file.truncate(checkpoints.size)
        yield file, checkpoints


def _whole_lines(code: str, file: IO[bytes]) -> Checkpoints:
    start = file.seek(max(file.seek(0, os.SEEK_END) - 3 * LONGEST_LINE, 0))
    tail = file.read()
    whole, newline, torn = tail.rpartition(b"\n")
    if len(torn) > LONGEST_LINE:  # no kill leaves so much: it is damage, to be reported and kept
        return Checkpoints(code, start + len(tail), torn)
    return Checkpoints(code, start + len(tail) - len(torn), whole.rpartition(b"\n")[2] + newline)
