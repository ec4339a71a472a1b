"""The journal's last few lines, beside the orders."""

from datetime import datetime
from functools import lru_cache
from zoneinfo import ZoneInfo

from django.utils.html import format_html
from django.utils.safestring import SafeString

from operations.console.scene import Scene
from operations.console.stream.news import UNSEEN
from operations.web import prepared

LATEST_ENTRIES = 6
_LATEST = "SELECT seq, at, text FROM journal_entry WHERE station_id = %s AND kind <> %s ORDER BY seq DESC LIMIT %s"
_LINE = '\n<li id="entry-{}" title="{}"><time datetime="{}">{}</time> {}</li>\n'


def latest_lines(scene: Scene) -> SafeString:
    entries = prepared.run(_LATEST, scene.station.pk, UNSEEN, LATEST_ENTRIES)
    return SafeString("".join([_line(*entry, scene.station.time_zone) for entry in entries]))


@lru_cache(maxsize=1024)
def _line(seq: int, at: datetime, text: str, zone: str) -> str:
    clock = at.astimezone(ZoneInfo(zone)).strftime("%H:%M:%S")
    return format_html(_LINE, seq, _cut(text, 600), at.isoformat(), clock, _cut(text, 200))


def _cut(text: str, most: int) -> str:
    """Like `truncatechars`, which weighs every letter and is too slow for a live page."""
    return text if len(text) <= most else f"{text[: most - 1]}…"
