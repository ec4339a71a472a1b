"""`depot convert`: a table, a workbook or a map as JSON. It needs no database."""

import datetime
import io
import json
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from operations.imports.doubts import without_a_draft
from operations.imports.gtfs import Feed
from operations.imports.lists import read_list
from operations.imports.remarks import Remark, refuse_if_faulty, said_once
from operations.imports.schemas import SCHEMAS
from operations.imports.staff import STAFF
from operations.imports.whole_acts import MOST_READ, read_act, title_of
from operations.rules.act import Act
from operations.rules.act.findings import findings_of
from operations.rules.act.layout import Layout
from operations.rules.errors import Malformed
from operations.rules.shapes import parse
from operations.rules.text import LANGUAGES


class Command(BaseCommand):
    help = "Print as JSON the act read from an OpenStreetMap file or a workbook, or one list from a table or feed."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        # A box west of Greenwich starts with a minus, and is no option.
        parser._negative_number_matcher = re.compile(r"-\.?\d")
        parser.add_argument("file", type=Path, metavar="FILE")
        kind = parser.add_mutually_exclusive_group()
        lists = [*SCHEMAS, STAFF.name, "duties"]
        kind.add_argument("--list", choices=lists, metavar="NAME", help=", ".join(lists) + " (from a GTFS feed)")
        kind.add_argument("--bbox", default="", metavar="W,S,E,N", help="take only the ways that touch this box")
        parser.add_argument("--tram", action="store_true", help="from a map, take tram tracks too")
        parser.add_argument("--stop", metavar="ID", help="for duties: the stop_id where they begin or end")
        parser.add_argument("--date", metavar="YYYY-MM-DD", help="for duties: the service day")
        parser.add_argument("--language", choices=LANGUAGES, default="en", help="of messages and made-up names")

    def handle(self, *args: Any, file: Path, bbox: str, language: str, **options: Any) -> None:
        stop, date = options.get("stop"), options.get("date")
        if {bool(stop), bool(date)} != {options["list"] == "duties"}:
            raise CommandError("--list duties, --stop and --date go together.")
        try:
            with file.open("rb") as opened:
                data = opened.read(MOST_READ)
        except OSError as error:
            raise CommandError(f"{file}: {error.strerror}.") from None
        try:
            if stop and date:
                result: object = self._duties(data, stop, date, language)
            elif options["list"]:
                result = self._list(data, options["list"], language)
            else:
                result = self._act(data, title_of(file.name), bbox, language, options.get("tram", False))
        except Malformed as error:
            raise CommandError("\n".join([str(file), *(why.say(language) for why in error.fields.values())])) from None
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")  # JSON is UTF-8, whatever the locale.
        self.stdout.write(json.dumps(result, ensure_ascii=False, indent=2))

    def _list(self, data: bytes, name: str, language: str) -> list[dict[str, Any]]:
        listing = read_list(data, SCHEMAS.get(name, STAFF))
        self._warn([*listing.notes, *listing.gaps, *without_a_draft(listing)], language)
        refuse_if_faulty(listing.faults)
        return listing.values

    def _duties(self, data: bytes, stop: str, date: str, language: str) -> list[dict[str, str]]:
        try:
            day = datetime.date.fromisoformat(date)
        except ValueError:
            raise CommandError(f"--date {date}: expected a date such as 2030-01-31.") from None
        feed = Feed(data)
        blocks = feed.blocks(stop, day)
        self._warn(map(Remark, feed.notes), language)
        return [block.as_json() for block in blocks]

    def _act(self, data: bytes, title: str, bbox: str, language: str, tram: bool) -> dict[str, Any]:
        content, notes = read_act(data, name=title, bbox=bbox, language=language, tram=tram)
        self._warn(notes, language)
        for finding in findings_of(Layout(parse(Act, content))):
            self.stderr.write(f"{finding.severity}: {finding.rule}: {finding.message.say(language)}")
        return content

    def _warn(self, notes: Iterable[Remark], language: str) -> None:
        for note in said_once(notes):
            self.stderr.write(f"warning: {note.say(language)}")
