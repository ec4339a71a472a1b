from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError

from operations.evidence.backup import write_backup
from operations.evidence.keys import key_path


class Command(BaseCommand):
    help = "Write the database, the keys and the checkpoints to one file. Stations can go on working."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        if not Path(settings.DATA_DIR).is_dir():
            raise CommandError(f"There is no {settings.DATA_DIR}, and so no keys. Name the data folder with --data.")
        if file.exists() and not file.is_file():
            raise CommandError(f"{file} is not a file. Give the backup a name of its own.")
        signs = key_path().exists()
        try:
            manifest = write_backup(file)
        except OSError as error:
            raise CommandError(f"No backup was written to {file}: {error}.") from None
        except DatabaseError as error:
            raise CommandError(f"No backup was written to {file}: {error}") from None
        entries = manifest.tables["journal_entry"].rows
        self.stdout.write(f"Backed up to {file}, as of {manifest.at}. Entries: {entries}. It holds keys: keep it safe.")
        if not signs:
            self.stdout.write(f"There is no signing key in {settings.DATA_DIR} yet, so the backup has none.")
