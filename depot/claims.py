"""How web processes share things out. A claim is a lock, so a process that dies leaves its share to its successor."""

import fcntl
import os
from contextlib import suppress


def claim(path: str) -> bool:
    """True if nobody else holds it. It is then held for as long as this process lives."""
    held = os.open(path, os.O_CREAT | os.O_WRONLY, 0o600)
    with suppress(OSError):
        fcntl.flock(held, fcntl.LOCK_EX | fcntl.LOCK_NB)
        return True
    os.close(held)
    return False
