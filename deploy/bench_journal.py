"""How long the journal's pages, its search and the pages that read it take, at a station with a long journal.

Each address is asked for through the whole application, with no network; the figure is the median of five.
"""

import argparse
import logging
import os
import statistics
import sys
import time
from datetime import timedelta
from pathlib import Path
from urllib.parse import unquote, urlencode

from benchmark import private_database

LIMIT_S = 0.2
TRIES = 5


def addresses(code: str, entries: int) -> list[str]:
    from django.urls import reverse

    from deploy.filler import STOCK
    from operations.journal.models import Entry

    middle = Entry.objects.get(station__code=code, seq=entries // 2)
    since, until = (f"{middle.at + timedelta(hours=hours):%Y-%m-%dT%H:%M}" for hours in (0, 8))
    filters: list[dict[str, object]] = [
        {},
        {"since": since, "until": until},
        {"until": until},
        {"kind": "order.reported"},
        {"kind": "irregular"},
        {"person": f"{code}-driver"},
        {"person": f"{code}-admin"},
        {"element": STOCK},
        {"element_kind": "stock", "element": "2001"},
        {"order": middle.details["number"]},
        {"order": middle.order},
        {"q": STOCK},
        {"q": "пут"},
        {"q": "утвержд"},
        {"q": "небывалое"},
        {"q": f"{STOCK} пут", "kind": "order.confirmed", "person": f"{code}-driver", "since": since},
    ]
    station = f"/stations/{code}/"
    page, call = f"{station}journal/", f"/api/v1{station}journal/"
    return [
        *(f"{path}?{urlencode(asked)}" for path in (page, call) for asked in filters),
        f"{page}?before={entries // 10}",
        f"{call}?after={entries * 9 // 10}",
        *(f"{reverse('history', args=[code])}?entry={seq}" for seq in (entries // 1000 * 500 - 1, entries - 20)),
        *(reverse(name, args=[code]) for name in ("reports", "track", "defects", "handover", "console-refresh")),
        *(f"{station}console/?{urlencode(asked)}" for asked in _picks(code)),
    ]


def _picks(code: str) -> list[dict[str, str]]:
    """A train that moves all day, and one that has never had a driver."""
    from deploy.filler import STOCK
    from operations.acts.commands import look
    from operations.people.models import Station

    desk = look(Station.objects.get(code=code))
    trains = {row[0].stock: track for track, row in desk.state.tracks.items()}
    stabled = min(trains.keys() - {STOCK})
    return [{"stock": STOCK, "to": trains[stabled]}, {"stock": stabled, "to": trains[STOCK]}]


def measure(entries: int) -> float:
    from django.db import connection
    from django.test import Client

    from deploy.filler import catch_up, fill, open_yard
    from operations.journal.services import read_head
    from operations.people.services import issue_token

    yard = open_yard("yard", room_for_entries=entries)
    fill(yard, entries)
    catch_up(yard)
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")
    reader, slowest = yard.people["dispatcher"], 0.0
    browser, program = Client(), Client(headers={"Authorization": f"Bearer {issue_token(reader)[1]}"})
    browser.force_login(reader)
    print(f"{read_head(yard.station).seq} entries, {os.cpu_count()} processors, load {os.getloadavg()[0]:.1f}")
    print("    ms  of which in Python")
    for address in addresses("yard", entries):
        client, times, own = program if address.startswith("/api/") else browser, [], []
        for _ in range(TRIES):
            start, spent = time.perf_counter(), time.process_time()
            if (status := client.get(address).status_code) != 200:
                sys.exit(f"{address} answered {status}.")
            times.append(time.perf_counter() - start)
            own.append(time.process_time() - spent)
        slowest = max(slowest, statistics.median(times))
        print(f"{statistics.median(times) * 1000:6.0f} {statistics.median(own) * 1000:4.0f}  {unquote(address)}")
    return slowest


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--entries", type=int, default=1_000_000)
    entries = parser.parse_args().entries
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    logging.disable(logging.INFO)
    with private_database():
        slowest = measure(entries)
    if slowest >= LIMIT_S:
        sys.exit(f"Too slow: the limit is {LIMIT_S} s.")


if __name__ == "__main__":
    main()
