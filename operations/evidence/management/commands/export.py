from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from operations.evidence.export import export_station
from operations.evidence.files import whole_file
from operations.evidence.keys import fingerprint, stored_key
from operations.evidence.progress import Progress
from operations.journal.chain import Broken
from operations.journal.services import read_head
from operations.people.models import Station


class Command(BaseCommand):
    help = "Write a station's entries, checkpoints and approved acts to a ZIP file that can be verified anywhere."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("code", metavar="STATION", help="the station's code")
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *args: Any, code: str, file: Path, **options: Any) -> None:
        station = Station.objects.filter(code=code).first()
        if station is None:
            codes = ", ".join(Station.objects.order_by("code").values_list("code", flat=True))
            raise CommandError(f"There is no station {code}. The stations are: {codes or 'none'}.")
        try:
            with Progress(f"Exporting {code}", read_head(station).seq) as progress, whole_file(file) as out:
                out.writelines(export_station(station, progress.advance))
        except Broken as fault:
            raise CommandError(f"The export cannot be signed: {fault}") from None
        except OSError as error:
            raise CommandError(f"Cannot write {file}: {error.strerror}.") from None
        self.stdout.write(f"Exported {code} to {file}.\nSigning key: {fingerprint(stored_key())}")
