"""A wall clock for one `depot serve` alone, PostgreSQL and Valkey included. The machine's clock is never touched.

Run as a program, this is the `depot` command with clock.c loaded into every server that it starts.
"""

import os
import shutil
import struct
import subprocess
import sys
from datetime import UTC, datetime, timedelta
from pathlib import Path

from depot import cli
from depot.runtime.child import Child

COMPILER = shutil.which("cc")


class Clock:
    def __init__(self, folder: Path) -> None:
        library, self._file = folder / "clock.so", folder / "offset"
        self._offset_s = 0
        self._file.write_bytes(struct.pack("q", 0))
        subprocess.run(["cc", "-shared", "-fPIC", "-o", library, Path(__file__).with_suffix(".c"), "-ldl"], check=True)
        for path in folder, library, self._file:
            path.chmod(0o755)  # under root, the embedded servers run as another user
        self.command = [sys.executable, "-P", __file__, str(library), str(self._file)]

    def now(self) -> datetime:
        return datetime.now(UTC) + timedelta(seconds=self._offset_s)

    def set(self, moment: datetime) -> None:
        self._offset_s = round((moment - datetime.now(UTC)).total_seconds())
        with self._file.open("r+b") as file:  # in place, because the servers have it mapped
            file.write(struct.pack("q", self._offset_s))


def _run_depot(library: str, offset_file: str) -> None:
    start = Child.start

    def start_with_clock(child: Child) -> None:
        child.environment = {**(child.environment or os.environ), "LD_PRELOAD": library, "DRILL_CLOCK": offset_file}
        start(child)

    Child.start = start_with_clock  # type: ignore[method-assign, assignment]
    cli.main()


if __name__ == "__main__":
    _run_depot(sys.argv.pop(1), sys.argv.pop(1))
