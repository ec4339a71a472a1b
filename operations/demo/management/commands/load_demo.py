from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from operations.demo.services import load_demo


class Command(BaseCommand):
    help = "Add the sample stations and an account for each role. What is already there is left as it is."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--accounts", type=Path, required=True, metavar="FILE", help="where to keep the secrets")

    def handle(self, *args: Any, accounts: Path, **options: Any) -> None:
        try:
            load_demo(accounts)
        except OSError as error:
            raise CommandError(f"Cannot keep the demo's secrets in {accounts}: {error.strerror}.") from error
