"""The data folder: its lock and its secret key."""

import fcntl
import os
import secrets
import tempfile
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from depot.runtime.errors import CannotRun


def write_private(path: Path, text: str) -> None:
    """Write a file that only its owner can read, whole or not at all."""
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", dir=path.parent, prefix=".", delete=False) as draft:
        draft.write(text)
    Path(draft.name).replace(path)


@dataclass(frozen=True)
class DataFolder:
    path: Path

    @property
    def demo_accounts(self) -> Path:
        return self.path / "demo-accounts.json"

    @property
    def processes(self) -> Path:
        return self.path / "processes.json"

    def create(self) -> None:
        try:
            self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise CannotRun(f"Cannot use {self.path} as the data folder: {error.strerror}.") from error

    def secret_key(self) -> str:
        """The installation's key, made on first use."""
        file = self.path / "secret-key"
        if not file.exists() or not file.stat().st_size:
            with ExitStack() as stack:  # parts that start together must end up with one key
                self._lock("key.lock", fcntl.LOCK_EX, stack)
                if not file.exists() or not file.stat().st_size:
                    write_private(file, secrets.token_urlsafe(50))
        return file.read_text().strip()

    def claim(self, stack: ExitStack) -> bool:
        """Become the one process that runs servers here, until the stack closes or the process dies."""
        try:
            self._lock("owner.lock", fcntl.LOCK_EX | fcntl.LOCK_NB, stack)
        except BlockingIOError:
            return False
        return True

    def visit(self, stack: ExitStack) -> None:
        """Ask a command that started PostgreSQL to keep it running until the stack closes."""
        self._lock("visitors.lock", fcntl.LOCK_SH, stack)

    def await_visitors(self, stack: ExitStack) -> None:
        self._lock("visitors.lock", fcntl.LOCK_EX, stack)

    def _lock(self, name: str, how: int, stack: ExitStack) -> None:
        descriptor = os.open(self.path / name, os.O_RDONLY | os.O_CREAT, 0o600)
        try:
            fcntl.flock(descriptor, how)
        except BaseException:
            os.close(descriptor)
            raise
        stack.callback(os.close, descriptor)
