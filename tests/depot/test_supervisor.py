import json
import signal
import subprocess
import sys
from pathlib import Path

from depot.runtime import leftovers
from depot.runtime.child import Child
from depot.runtime.folder import DataFolder
from depot.runtime.supervisor import Supervisor, Watch
from tests.servers import eventually


def test_restarts_slow_down_while_a_server_keeps_dying_and_are_prompt_again_once_it_has_run():
    watch = Watch(Child("worker", [], Path()), started_at=0)
    delays = []
    for now in [1] * 7 + [100]:
        watch.postpone(now)
        delays.append(watch.restart_at - now)
    assert delays == [0.5, 1, 2, 4, 8, 15, 15, 0.5]


def test_a_server_that_will_not_stop_is_killed(tmp_path):
    stubborn = Child("stubborn", ["sh", "-c", "trap '' TERM; touch ready; sleep 600"], tmp_path, stop_timeout_s=0.1)
    with Supervisor(DataFolder(tmp_path)) as supervisor:
        supervisor.start(stubborn)
        process = stubborn.process
        eventually((tmp_path / "ready").exists)
    assert process.returncode == -signal.SIGKILL


def test_a_stranger_that_got_a_dead_servers_number_is_left_alone(tmp_path):
    folder = DataFolder(tmp_path)
    waiting = [sys.executable, "-c", "import sys; sys.stdin.read()"]
    with subprocess.Popen(waiting, stdin=subprocess.PIPE, cwd=tmp_path, start_new_session=True) as stranger:
        folder.processes.write_text(json.dumps({"web": {"pid": stranger.pid, "started": 1, "stop_signal": 15}}))
        leftovers.stop(folder)
        assert stranger.poll() is None
