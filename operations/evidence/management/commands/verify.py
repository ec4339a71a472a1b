from typing import Any

from django.core.management.base import BaseCommand, CommandError

from operations.evidence.checkpoints import checkpoint_folder, refusal_path
from operations.evidence.keys import fingerprint, stored_key
from operations.evidence.signing import gone_stations
from operations.evidence.verify import verify_station
from operations.journal.chain import Broken
from operations.people.models import Station


class Command(BaseCommand):
    help = "Check every station's journal, checkpoints, state, approved acts and tables of routes. Changes nothing."
    requires_system_checks = ()

    def handle(self, *args: Any, **options: Any) -> None:
        faults, signed, unsigned = gone_stations(), False, []
        stations = list(Station.objects.order_by("code"))
        for station in stations:
            try:
                head, last = verify_station(station)
            except Broken as fault:
                faults.append(f"station {station.code}: {fault}")
            else:
                self.stdout.write(f"station {station.code}: sound, entries: {head.seq}, head: {head.hash}")
                if last:
                    signed = True
                    self.stdout.write(f"  last checkpoint: entry {last['seq']}, {last['at']}")
                elif head.seq:
                    unsigned.append(station.code)
            if (note := refusal_path(station.code)).exists():
                refusal = note.read_text(encoding="utf-8", errors="replace").strip()
                self.stdout.write(f"station {station.code}: WARNING, signing was refused at {refusal} (kept in {note})")
        if signed:
            self.stdout.write(f"Signing key: {fingerprint(stored_key())}")
        if unsigned:
            self.stdout.write(
                f"There are NO checkpoints in {checkpoint_folder()} for: {', '.join(unsigned)}. "
                "Without them a cut tail or a full rewrite cannot be found."
            )
        if faults:
            raise CommandError("\n".join(["The check failed.", *faults]))
        self.stdout.write(f"Stations checked: {len(stations)}. No fault found.")
