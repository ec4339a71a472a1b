from typing import Any

from django.core.management.base import BaseCommand, CommandError

from operations.evidence.keys import fingerprint, signing_key
from operations.evidence.progress import Progress
from operations.evidence.signing import gone_stations, sign_head
from operations.journal.chain import Broken
from operations.journal.services import read_head
from operations.people.models import Station


class Command(BaseCommand):
    help = "Sign the head of every journal that has grown, as the worker does each minute."
    requires_system_checks = ()

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            self.stdout.write(f"Signing key: {fingerprint(signing_key())}")
            faults = gone_stations()
        except (Broken, OSError) as fault:
            raise CommandError(f"Nothing was signed: {fault}") from None
        for station in Station.objects.order_by("code"):
            try:
                with Progress(f"Signing {station.code}", read_head(station).seq) as progress:
                    seq = sign_head(station, advance=progress.advance)
            except (Broken, OSError) as fault:
                faults.append(f"station {station.code}: {fault}")
            else:
                self.stdout.write(f"station {station.code}: " + (f"signed at entry {seq}" if seq else "nothing new"))
        if faults:
            raise CommandError("\n".join(["Not all was signed.", *faults]))
