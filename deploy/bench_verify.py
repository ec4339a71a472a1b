"""How fast `depot verify` checks a journal, and whether its memory grows with it.

The whole command is run as a process, on a tenth of the entries and then on all of them, each time with checkpoints.
The rate includes its start. With --files, export, backup and restore are timed too.
"""

import argparse
import logging
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from benchmark import private_database
from psycopg.conninfo import make_conninfo

ROOT = Path(__file__).resolve().parent.parent
LEAST_RATE = 50_000
MOST_GROWTH_MB = 10
ENTRIES_PER_CHECKPOINT = 100


def timed(*arguments: object, **variables: str) -> tuple[float, float]:
    """A command's seconds, and its peak memory in MB."""
    from tests.servers import DEPOT, clean_environment

    start, peak = time.perf_counter(), 0.0
    command = [*DEPOT, *map(str, arguments)]
    with subprocess.Popen(command, env=clean_environment(**variables), stdout=subprocess.DEVNULL) as process:
        # Not getrusage(), whose peak would include this process's own.
        while process.poll() is None:
            with suppress(OSError, IndexError):
                peak = int(Path(f"/proc/{process.pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1024
            time.sleep(0.02)
    if process.returncode:
        sys.exit(f"depot {arguments[0]} failed.")
    return time.perf_counter() - start, peak


def measure(entries: int, folder: Path, files: bool) -> tuple[float, float]:
    """Entries a second on the long journal, and the growth of memory from the short one."""
    from django.conf import settings
    from django.db import connection

    from deploy.filler import fill, open_yard
    from operations.evidence.signing import sign_head
    from operations.journal.services import read_head

    settings.DATA_DIR, settings.CHECKPOINT_DIR = folder, folder / "checkpoints"
    connection.ensure_connection()
    url = make_conninfo(connection.connection.info.dsn, password=connection.connection.info.password)
    here = {"DATABASE_URL": url, "DEPOT_DATA": str(folder)}
    yard, peaks = open_yard("yard", room_for_entries=entries), []
    for size in entries // 10, entries:
        fill(yard, size)
        while sign_head(yard.station, ENTRIES_PER_CHECKPOINT):
            pass
        count = read_head(yard.station).seq
        seconds, peak = timed("verify", **here)
        peaks.append(peak)
        print(f"verify: {count} entries, {seconds:.1f} s, {count / seconds:.0f} a second, {peak:.0f} MB", flush=True)
    if files:
        export, backup = folder / "export.zip", folder / "backup"
        for arguments, variables in [
            (("export", "yard", export), here),
            (("verify-export", export), {}),
            (("backup", backup), here),
            (("restore", backup), {"DEPOT_DATA": str(folder / "restored")}),
        ]:
            took, peak = timed(*arguments, **variables)
            print(f"{arguments[0]}: {took:.1f} s, {peak:.0f} MB; the file has {arguments[-1].stat().st_size >> 20} MB")
    return count / seconds, peaks[1] - peaks[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--entries", type=int, default=1_000_000)
    parser.add_argument("--files", action="store_true")
    options = parser.parse_args()
    sys.path.insert(0, str(ROOT))
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    logging.disable(logging.INFO)
    print(f"{os.cpu_count()} processors, load {os.getloadavg()[0]:.1f}")
    with private_database(), tempfile.TemporaryDirectory() as folder:
        rate, growth = measure(options.entries, Path(folder), options.files)
    if rate < LEAST_RATE or growth > MOST_GROWTH_MB:
        sys.exit(f"The limits are {LEAST_RATE} entries a second, and {MOST_GROWTH_MB} MB of growth.")


if __name__ == "__main__":
    main()
