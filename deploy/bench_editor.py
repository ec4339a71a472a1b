"""How long a big yard takes in the editor: `.venv/bin/python deploy/bench_editor.py`.

It starts a private database, times the server's answers, and fails if one takes two seconds.
"""

import sys
import time

from benchmark import run

LIMIT_S = 2


def measure(points: int) -> float:
    from django.test import Client

    from operations.acts import services as acts
    from operations.people.models import Staff, Station
    from tests.layouts import big_yard

    station = Station.objects.create(code="yard", name="Big yard", time_zone="UTC")
    chief = Staff.objects.create(login="chief", name="Station chief", roles=["station_chief"])
    station.staff.add(chief)
    content = big_yard(points)
    acts.draft_act(station, chief, content)
    client = Client()
    client.force_login(chief)
    client.get("/stations/yard/acts/")

    editor = "/stations/yard/acts/1/edit/"
    point, track = (f"{editor}?list={part}&id={content[part][0]['id']}" for part in ("points", "tracks"))
    steps = {
        "open, never drawn": lambda: client.get(editor),
        "open again": lambda: client.get(editor),
        "pick a track": lambda: client.get(track, headers={"Editor-Revision": "1"}),
        "save a field": lambda: client.post(point, {"action": "save", "revision": 1, "indicator": "lit"}, follow=True),
        "swap legs, redraw": lambda: client.post(point, {"action": "swap", "revision": 2}, follow=True),
    }
    slowest = 0.0
    for name, step in steps.items():
        started, used = time.perf_counter(), time.process_time()
        response = step()
        wall, cpu = time.perf_counter() - started, time.process_time() - used
        if response.status_code != 200:
            sys.exit(f"{name}: status {response.status_code}")
        print(f"{name:<19}{wall:5.2f} s wall {cpu:5.2f} s CPU {len(response.content) // 1024:5} KB")
        slowest = max(slowest, wall)
    return slowest


if __name__ == "__main__":
    run(measure, __doc__, 500, LIMIT_S)
