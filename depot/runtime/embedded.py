"""What the embedded servers share: a private folder holding the socket, and a user other than root."""

import os
import pwd
from abc import ABC, abstractmethod
from importlib.util import find_spec
from pathlib import Path
from typing import ClassVar

from depot.runtime.child import Child
from depot.runtime.errors import CannotRun
from depot.runtime.folder import DataFolder
from depot.runtime.scratch import Scratch, open_to_all
from depot.runtime.supervisor import Supervisor
from depot.runtime.waiting import wait_until

START_TIMEOUT_S = 300
MOST_ATTEMPTS = 4


class EmbeddedServer(ABC):
    name: ClassVar[str]
    variable: ClassVar[str]  # names an outside server to use instead
    package: ClassVar[str]  # carries the programs
    program_files: ClassVar[list[str]]  # patterns, from the folder that holds the package

    def __init__(self, data: DataFolder, scratch: Scratch) -> None:
        self.folder = data.path / self.name
        self.log = data.path / f"{self.name}.log"
        self.scratch = scratch

    @property
    @abstractmethod
    def url(self) -> str: ...

    @abstractmethod
    def answers(self) -> bool: ...

    @abstractmethod
    def prepare(self) -> Child:
        """Make the server's folder ready, and describe its process."""

    def start(self, supervisor: Supervisor) -> None:
        """Start the server and wait until it answers."""
        child = self.prepare()
        supervisor.start(child)
        attempts = set()

        def settled() -> bool:
            # A first attempt may fail while the processes of a killed run are still ending.
            if child.process:
                attempts.add(child.process.pid)
            if len(attempts) >= MOST_ATTEMPTS and not child.running:
                return True
            supervisor.tend()
            return self.answers()

        wait_until(settled, START_TIMEOUT_S)
        if not self.answers():
            raise CannotRun(f"{self.name} did not start. The end of {self.log}:\n{child.last_words()}")

    def user(self) -> pwd.struct_passwd | None:
        """Whom root runs the server as: the owner of its files, or at first `nobody`."""
        if os.geteuid() != 0:
            return None
        owner = self.folder.stat().st_uid if self.folder.exists() else 0
        try:
            return pwd.getpwuid(owner) if owner else pwd.getpwnam("nobody")
        except KeyError:
            raise CannotRun(f"There is no user {owner or 'nobody'} to run {self.name} as.") from None

    def make_folder(self, folder: Path) -> None:
        folder.mkdir(mode=0o700, exist_ok=True)
        if user := self.user():
            os.chown(folder, user.pw_uid, user.pw_gid)

    def programs(self) -> Path:
        """The package's folder, or a copy of it where the server's user could not reach the original."""
        spec = find_spec(self.package)
        if spec is None or spec.origin is None:
            raise CannotRun(f"The package {self.package} is not installed: install it, or set {self.variable}.")
        package = Path(spec.origin).resolve().parent
        if self.user() is None or open_to_all(package):
            return package
        return self.scratch.public_copy(package.parent, self.program_files) / package.name
