from contextlib import suppress
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from django.core.management.base import BaseCommand, CommandError, CommandParser

from operations.evidence.progress import Progress
from operations.evidence.standalone import UNREADABLE, Fault, verify


class Command(BaseCommand):
    help = "Check a file written by `depot export`. Needs no server and no database."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--key", metavar="FINGERPRINT", help="of the installation's signing key")

    def handle(self, *args: Any, file: Path, key: str | None, **options: Any) -> None:
        size = 0
        with suppress(OSError, *UNREADABLE), ZipFile(file) as archive:  # the check itself says what is wrong
            size = archive.getinfo("entries.jsonl").file_size
        try:
            with Progress("Checking", size) as progress:
                verdict = verify(file, key, progress.advance)
        except Fault as fault:
            raise CommandError(f"The check failed: {fault}") from None
        self.stdout.write(verdict)
