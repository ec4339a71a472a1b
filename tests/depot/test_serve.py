"""`depot serve` from start to stop."""

import os
import signal
import socket
import stat

import pytest

from depot.runtime.leftovers import is_alive
from tests.servers import Served, depot, eventually, free_port, send

STATION_CODES = "from operations.people.models import Station; print(*Station.objects.values_list('code', flat=True))"
ADD_STATION = "from operations.people.services import create_station; create_station('kept', 'Депо')"


def shell(served, code):
    result = served.run("shell", "--no-imports", "-c", code)
    assert result.returncode == 0, result.stderr
    return result.stdout.strip()


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


def test_the_demo_prints_sign_ins_that_work_and_keeps_them_across_restarts():
    with Served() as served:
        accounts = served.accounts
        assert mode(served.data / "demo-accounts.json") == 0o600
        served.stop()
        served.start()
        assert served.accounts == accounts
        for login, account in accounts.items():
            assert [login, account["password"], account["token"]] in map(str.split, served.output.splitlines())
        assert served.api("admin").get("/stations/")["results"]


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_every_server(how):
    with Served(demo=False) as served:
        processes = served.processes()
        assert served.stop(how) == 0
        eventually(lambda: not any(map(is_alive, processes)), "every process to end", timeout_s=5)
        assert "database system is shut down" in (served.data / "postgres.log").read_text()
        assert "Traceback" not in served.output


def test_it_starts_with_its_data_after_any_kind_of_sigkill():
    with Served(demo=False) as served:
        shell(served, ADD_STATION)
        key = (served.data / "secret-key").read_text()
        for victims in (
            lambda: served.processes()[:1],
            served.processes,
            # The web server's workers outlive their master, and keep the port.
            lambda: [served.processes("web")[0], served.processes()[0]],
        ):
            old, chosen = served.processes(), victims()
            send(chosen, signal.SIGSTOP)
            send(chosen, signal.SIGKILL)
            served.process.wait()
            served.start()
            assert served.down() == set()
            assert [process for process in old if is_alive(process)] == []
        assert shell(served, STATION_CODES) == "kept"
        assert (served.data / "secret-key").read_text() == key


def test_it_runs_under_a_closed_folder_with_a_path_too_long_for_a_socket_and_opens_nothing(tmp_path):
    home = tmp_path / "home"
    home.mkdir(mode=0o700)
    data = home / ("депо, 100% " * 12) / "data"
    with Served(demo=False, data=data) as served:
        assert served.down() == set()
        assert shell(served, "print(2 + 2)") == "4"
        for server in "postgres", "valkey":
            assert served.processes(server)[0].uids().effective != 0
        assert [mode(path) for path in (home, data, data / "postgres", data / "valkey")] == [0o700] * 4
        assert mode(data / "secret-key") == 0o600


@pytest.mark.skipif("DATABASE_URL" in os.environ, reason="would migrate the database that DATABASE_URL names")
@pytest.mark.parametrize(("variable", "embedded"), [("DATABASE_URL", "valkey"), ("REDIS_URL", "postgres")])
def test_each_outside_server_replaces_only_its_own_embedded_one(server_urls, variable, embedded):
    url = server_urls[variable] + ("?db=5" if server_urls[variable].startswith("unix:") else "")
    with Served(demo=False, **{variable: url}) as served:
        assert served.down() == set()
        assert [server for server in ("postgres", "valkey") if (served.data / server).is_dir()] == [embedded]


def test_it_serves_while_an_outside_broker_is_down(tmp_path):
    with Served(demo=False, REDIS_URL=f"unix://{tmp_path}/absent") as served:
        assert "Not up yet: broker, worker." in served.output
        assert served.down() == {"broker", "worker"}


def test_a_taken_port_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        result = depot("serve", "--data", tmp_path, "--port", port)
    assert result.returncode == 1
    assert result.stderr == f"depot: Port {port} is already in use. Choose another with --port.\n"


def test_a_second_server_on_one_data_folder_is_refused_and_the_first_carries_on():
    with Served(demo=False) as served:
        result = served.run("serve", "--port", free_port())
        assert result.returncode == 1
        assert f"The data folder {served.data} is in use" in result.stderr
        assert served.down() == set()
