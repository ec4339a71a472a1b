"""`depot check-routes`: a station's own table against its act. It needs no database."""

import io
import json
import sys
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from operations.imports.limits import MOST_BYTES
from operations.routes.importing.reader import read_table
from operations.rules.act import Act
from operations.rules.act.layout import Layout
from operations.rules.errors import Malformed, Refused
from operations.rules.routes.checking import differences
from operations.rules.routes.soundness import sound_table
from operations.rules.shapes import parse
from operations.rules.text import LANGUAGES, Text


class Command(BaseCommand):
    help = "List how a table of routes differs from the one that an act's layout gives. Status 3 if dangerously."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("act", type=Path, metavar="ACT.json")
        parser.add_argument("table", type=Path, metavar="TABLE", help="CSV, XLSX, XLS, ODS or DOCX")
        parser.add_argument("--language", choices=LANGUAGES, default="en", help="of messages")

    def handle(self, *args: Any, act: Path, table: Path, language: str, **options: Any) -> None:
        try:
            content = json.loads(_read(act))
        except (ValueError, RecursionError) as error:
            raise CommandError(f"{act} is not JSON: {error}") from None
        try:
            layout = Layout(parse(Act, content))
        except Malformed as error:
            raise CommandError(
                "\n".join(f"{act}: {at}: {why.say(language)}" for at, why in error.fields.items())
            ) from None
        try:
            own = read_table(_read(table), layout)
            found = differences(layout, sound_table(layout), own.rows)
        except Malformed as error:
            raise CommandError("\n".join([str(table), *(why.say(language) for why in error.fields.values())])) from None
        except Refused as error:
            raise CommandError("\n".join(one.message.say(language) for one in error.violations)) from None
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")  # The locale may have no Cyrillic.
        for note in own.notes:
            self.stderr.write(f"warning: {note.say(language)}")
        for one in found:
            route = one.route if one.row is None else own.rows[one.row].label
            self.stdout.write(
                f"{'danger' if one.dangerous else 'note'}: {one.kind}: {route}: {one.message.say(language)}"
            )
        total = Text("Routes read: {routes}. Differences: {differences}.", routes=len(own.rows), differences=len(found))
        self.stdout.write(total.say(language))
        if any(one.dangerous for one in found):
            raise SystemExit(3)


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as opened:
            return opened.read(MOST_BYTES + 1)
    except OSError as error:
        raise CommandError(f"{path}: {error.strerror}.") from None
