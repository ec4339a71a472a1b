"""A temporary folder for what cannot live in the data folder: short paths to sockets, and copies of programs."""

import fcntl
import os
import re
import shutil
import tempfile
import time
from contextlib import ExitStack, suppress
from functools import cached_property
from pathlib import Path

PREFIX = ".depot-scratch-"
# A socket's path holds about 100 bytes, its own name included, and ours also travel inside URLs.
PLAIN_AND_SHORT = re.compile(r"[\w./-]{1,80}", re.ASCII)
ABANDONED_AFTER_S = 60


def open_to_all(path: Path) -> bool:
    """Whether any user can reach and read this path."""
    return path.stat().st_mode & 0o005 == 0o005 and all(parent.stat().st_mode & 0o001 for parent in path.parents)


class Scratch:
    """Made on first use, and removed when the stack closes."""

    def __init__(self, stack: ExitStack) -> None:
        self._cleanup = stack.enter_context(ExitStack())

    @cached_property
    def path(self) -> Path:
        parent = Path(tempfile.gettempdir()).resolve()
        if not (open_to_all(parent) and PLAIN_AND_SHORT.fullmatch(f"{parent}/{PREFIX}12345678/postgres")):
            parent = Path("/tmp")
        _remove_abandoned(parent)
        path = Path(tempfile.mkdtemp(prefix=PREFIX, dir=parent))
        path.chmod(0o755)
        # The lock marks the folder as in use, to us and to systemd's cleaner of old files.
        descriptor = os.open(path, os.O_RDONLY)
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        self._cleanup.callback(os.close, descriptor)
        self._cleanup.callback(shutil.rmtree, path, ignore_errors=True)
        return path

    def short_path_to(self, folder: Path) -> Path:
        """A name for the folder by which a socket inside it can be reached."""
        if PLAIN_AND_SHORT.fullmatch(str(folder)):
            return folder
        link = self.path / folder.name
        if not link.is_symlink():
            link.symlink_to(folder)
        return link

    def public_copy(self, root: Path, parts: list[str]) -> Path:
        """Copy parts of an installation to where any user can run them; return the copy's root."""
        copy = self.path / "programs"
        for part in parts:
            for source in root.glob(part):
                if source.is_file():
                    target = copy / source.relative_to(root)
                    target.parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(source, target)
        for path in (copy, *copy.rglob("*")):
            path.chmod(0o755)
        return copy


def _remove_abandoned(parent: Path) -> None:
    """Clear what killed runs left behind."""
    for path in parent.glob(f"{PREFIX}*"):
        with suppress(OSError), ExitStack() as stack:
            status = path.lstat()
            if status.st_uid == os.geteuid() and time.time() - status.st_mtime > ABANDONED_AFTER_S:
                descriptor = os.open(path, os.O_RDONLY | os.O_NOFOLLOW)
                stack.callback(os.close, descriptor)
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
                shutil.rmtree(path)
