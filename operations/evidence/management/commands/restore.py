import os
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser

from operations.evidence.backup import SECRET_KEY
from operations.evidence.restore import restore_backup


class Command(BaseCommand):
    help = "Restore a backup into an empty database and data folder, bring it up to date, and verify it."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        manifest = restore_backup(file)
        self.stdout.write(f"Restored the backup of {manifest.at}, made by version {manifest.version}.")
        secret = Path(settings.DATA_DIR, SECRET_KEY)
        if os.environ.get("DEPOT_SECRET_KEY", "") not in ("", secret.read_text().strip()):
            self.stdout.write(f"WARNING: DEPOT_SECRET_KEY is not the backup's key. Unset it, or take it from {secret}.")
        try:
            call_command("verify", stdout=self.stdout)
        except CommandError as fault:
            # It may be the only backup there is, so it stays.
            raise CommandError(f"The backup is restored, but what it holds is not sound. {fault}") from None
