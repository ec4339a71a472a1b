"""How long a big yard takes to print, from a cold start: `.venv/bin/python deploy/bench_print.py`.

It starts a private database, asks for each document as a browser would, and fails if one takes five seconds.
"""

import argparse
import io
import os
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import django
from pypdf import PdfReader

LIMIT_S = 5


@contextmanager
def private_database() -> Iterator[None]:
    from django.conf import settings
    from django.core.management import call_command
    from django.db import connection

    from depot import environment
    from depot.runtime.folder import DataFolder
    from depot.runtime.postgres import Postgres
    from depot.runtime.scratch import Scratch
    from depot.runtime.supervisor import Supervisor

    with ExitStack() as stack:
        folder = DataFolder(Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="depot-bench-"))))
        postgres = Postgres(folder, Scratch(stack))
        postgres.start(stack.enter_context(Supervisor(folder)))
        settings.DATABASES["default"].update(environment.database(postgres.url))
        settings.ALLOWED_HOSTS = ["testserver"]
        django.setup()
        call_command("migrate", verbosity=0)
        stack.callback(connection.close)
        yield


def measure(points: int) -> float:
    from django.test import Client

    from operations.acts import services as acts
    from operations.acts.layouts import layout_of
    from operations.people.models import Staff, Station
    from operations.printing.register import certify_copy
    from tests.layouts import big_yard

    station = Station.objects.create(code="yard", name="Big yard", time_zone="UTC")
    chief = Staff.objects.create(login="chief", name="Station chief", roles=["station_chief"])
    admin = Staff.objects.create(login="admin", name="Head of the traffic service", roles=["admin"])
    amended = big_yard(points)
    for track in amended["tracks"][::10]:
        track["length_m"] += 1
    for content in (big_yard(points), amended):
        version = acts.draft_act(station, chief, content).version
        acts.submit_act(station, chief, version)
        acts.approve_act(station, admin, version, {})
    copy = certify_copy(station, chief, {"kind": "works_foreman", "kept_at": "Works-train depot"})

    client = Client()
    client.force_login(admin)
    client.get("/stations/")
    documents = {"act": "acts/2/pdf/", "amendments": "acts/2/amendments/", "extract": f"copies/{copy.number}/pdf/"}
    print(f"{points} points, {os.cpu_count()} processors, load {os.getloadavg()[0]:.1f}")
    slowest = 0.0
    for name, address in documents.items():
        layout_of.cache_clear()
        started, used = time.perf_counter(), sum(os.times()[:4])
        response = client.get(f"/stations/yard/{address}")
        wall, cpu = time.perf_counter() - started, sum(os.times()[:4]) - used
        pages = len(PdfReader(io.BytesIO(response.content)).pages)
        print(f"{name:<11}{wall:5.2f} s wall {cpu:5.2f} s CPU {pages:4} pages {len(response.content) // 1024:5} KB")
        slowest = max(slowest, wall)
    return slowest


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--points", type=int, default=500)
    points = parser.parse_args().points
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    with private_database():
        slowest = measure(points)
    if slowest >= LIMIT_S:
        sys.exit(f"Too slow: the limit is {LIMIT_S} s.")


if __name__ == "__main__":
    main()
