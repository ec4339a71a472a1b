import os
import signal

import pytest

from tests.servers import Served, eventually

CORES = sorted(os.sched_getaffinity(0))


@pytest.mark.skipif(not 2 <= len(CORES) <= 4, reason="Web processes are pinned only on a small machine")
def test_each_web_process_keeps_to_its_own_core_and_a_successor_takes_over_a_dead_ones():
    with Served(demo=False, DEPOT_WEB_WORKERS=str(len(CORES))) as served:

        def pinned():
            workers = [one for one in served.processes("web") if len(one.cpu_affinity()) == 1]
            return sorted(one.cpu_affinity()[0] for one in workers) == CORES and workers

        first = eventually(pinned, "a web process on each core")[0]
        assert all(os.sched_getaffinity(thread.id) == set(first.cpu_affinity()) for thread in first.threads())
        first.send_signal(signal.SIGKILL)
        first.wait(60)
        eventually(pinned, "another to take its core")
