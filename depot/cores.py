"""Where there is a web process for every core, each keeps to its own.

Its threads take turns at one interpreter. Handing that from core to core costs a wake-up and a cold cache each time.
"""

import os
from contextlib import suppress

from depot.claims import claim

CLAIMS_VARIABLE = "DEPOT_CORE_CLAIMS"
ALL_VARIABLE = "DEPOT_ALL_CORES"  # for a child, such as the typesetter, to spread out again


def allowed() -> list[int]:
    return sorted(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else list(range(os.cpu_count() or 1))


def keep_to_a_free_one() -> None:
    """Call before any thread starts."""
    if not (folder := os.environ.get(CLAIMS_VARIABLE)) or not hasattr(os, "sched_setaffinity"):
        return
    cores = allowed()
    for core in cores:
        if claim(f"{folder}/core-{core}.lock"):
            with suppress(OSError):
                os.sched_setaffinity(0, {core})
                os.environ[ALL_VARIABLE] = ",".join(map(str, cores))
                return
