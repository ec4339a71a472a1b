"""`depot routes`: the interlocking table of an act file as JSON. It needs no database."""

import io
import json
import sys
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import translation

from operations.acts.forms import complaints
from operations.routes.answers import table_json
from operations.rules.act import Act
from operations.rules.act.layout import Layout
from operations.rules.errors import Malformed, Refused
from operations.rules.routes.soundness import sound_table
from operations.rules.shapes import parse
from operations.rules.text import LANGUAGES
from operations.web.json_body import MAX_BYTES, read_json


class Command(BaseCommand):
    help = "Print as JSON the routes of an act file, with their points, flank protection, sections and conflicts."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="ACT.json")
        parser.add_argument("--language", choices=LANGUAGES, default="en", help="of messages")

    def handle(self, *args: Any, file: Path, language: str, **options: Any) -> None:
        content = None
        try:
            with file.open("rb") as opened:
                content = read_json(opened.read(MAX_BYTES + 1))
            table = sound_table(Layout(parse(Act, content)))
        except OSError as error:
            raise CommandError(f"{file}: {error.strerror}.") from None
        except Malformed as error:
            with translation.override(language):
                raise CommandError("\n".join([str(file), *complaints(error, content)])) from None
        except Refused as refused:
            reasons = (violation.message.say(language) for violation in refused.violations)
            raise CommandError("\n".join([str(file), *reasons])) from None
        for finding in table.findings:
            self.stderr.write(f"{finding.severity}: {finding.rule}: {finding.message.say(language)}")
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")  # JSON is UTF-8, whatever the locale.
        self.stdout.write(json.dumps(table_json(table, language), ensure_ascii=False))
