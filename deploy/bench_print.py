"""How long a big yard takes to print, from a cold start: `.venv/bin/python deploy/bench_print.py`.

It starts a private database, asks for each document as a browser would, and fails if one takes five seconds.
"""

import io
import os
import time

from benchmark import run
from pypdf import PdfReader

LIMIT_S = 5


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


if __name__ == "__main__":
    run(measure, __doc__, 500, LIMIT_S)
