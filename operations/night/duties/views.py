"""The page of a night's duties. A file, last week or the fleet only fills in its boxes: nothing is kept until Save."""

import datetime
from contextlib import suppress
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from operations.acts.views import shown_or_sent
from operations.imports import limits
from operations.night.duties.gaps import gaps_of
from operations.night.duties.sources import free_trains, last_week, read_timetable
from operations.night.duties.spreadsheet import LABELS, Reading, read_duties
from operations.night.duties.typed import PARTS, Typed, as_typed, boxes_of, content_of, typed_in
from operations.night.fleet.services import whole_fleet
from operations.night.sheet_content import gates_of
from operations.night.sheets import PLANNERS, layout_in_force, may_plan, save_sheet, sheet_of
from operations.people.access import require, signed_in, station_page
from operations.people.models import Station
from operations.rules.errors import Malformed, Refused
from operations.rules.text import Text
from operations.web.forms import PlainForm

MOST_ROWS_SHOWN = 2500
_UNSAVED = Text("Nothing is saved yet. Check the rows below, then save.")


class TimetableForm(PlainForm):
    stop = forms.CharField(label=_("Stop next to the depot (stop_id)"), max_length=200)
    day = forms.DateField(
        label=_("Day of the timetable"),
        widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"),
        input_formats=["%Y-%m-%d"],
    )
    running = forms.IntegerField(label=_("Running time to the depot, min"), min_value=0, max_value=180)


def night_date(text: str) -> datetime.date:
    with suppress(ValueError):
        if 2000 <= (date := datetime.date.fromisoformat(text)).year < 3000:
            return date
    raise Http404


@shown_or_sent
@never_cache
@station_page()
def duties(request: HttpRequest, station: Station, date: str) -> HttpResponse:
    if request.method == "POST":
        require(request.user, *PLANNERS)
    page = _Page(request, station, night_date(date))
    try:
        if request.method == "POST" and page.act():
            messages.success(request, gettext("The duties are saved."))
            return redirect(request.path)
    except Malformed as error:
        page.faults, page.status = error.fields, 400
    except Refused as refusal:
        page.faults, page.status = {"sheet": refusal.violations[0].message}, 409
        # Their rows stay in the boxes, and saving again is then a decision.
        page.overtaken, page.revision = bool(page.gates), sheet_of(station, page.date).revision
    return render(request, "night/duties.html", page.context(), status=page.status)


class _Page:
    def __init__(self, request: HttpRequest, station: Station, date: datetime.date) -> None:
        self.request, self.station, self.date = request, station, date
        self.sheet, self.sent = sheet_of(station, date), request.method == "POST"
        self.typed: Typed = typed_in(request.POST) if self.sent else as_typed(self.sheet.content)
        seen = request.POST.get("revision", "")
        self.revision = (int(seen) if seen.isdecimal() and len(seen) < 10 else -1) if self.sent else self.sheet.revision
        self.action, self.status, self.overtaken = request.POST.get("action"), 200, False
        self.faults: dict[str, Text] = {}
        self.notes: list[Text] = []
        start = {"day": date, "running": 5}
        sent = request.POST if self.action == "timetable" else None
        self.timetable = TimetableForm(sent, initial=start, use_required_attribute=False)
        self.gates, self.tracks, self.jobs = list[str](), list[str](), list[str]()
        with suppress(Refused):
            layout = layout_in_force(station)
            self.gates, self.jobs = gates_of(layout), list(dict.fromkeys(one.job for one in layout.act.facilities))
            self.tracks = [track.id for track in layout.tracks.values() if not track.link]

    def act(self) -> bool:
        """Whether the sheet was saved."""
        match self.action:
            case "spreadsheet":
                self._take(read_duties(self._upload("file")))
            case "timetable":
                if not self.timetable.is_valid():
                    raise Malformed({})
                stop, day, running = (self.timetable.cleaned_data[name] for name in ("stop", "day", "running"))
                self._take(
                    read_timetable(self._upload("feed"), stop, min(day, datetime.date(3000, 1, 1)), running * 60)
                )
            case "copy":
                self._take(last_week(self.station, self.date))
            case "assign":
                self._assign()
            case _:
                content = content_of(self.station, self.typed)
                save_sheet(self.station, signed_in(self.request), self.date, content, self.revision)
                return True
        content_of(self.station, self.typed)
        return False

    def _upload(self, name: str) -> bytes:
        if not (file := self.request.FILES.get(name)):
            raise limits.unreadable(Text("Choose a file first."))
        return bytes(file.read(limits.MOST_BYTES + 1))

    def _take(self, reading: Reading) -> None:
        self.typed |= as_typed(reading.lists)
        self.notes = [*reading.notes]
        for part in reading.lists.keys() & {"arrivals", "departures"}:
            for row in self.typed[part]:
                row["track"] = row["track"] or self._gate(part)

    def _gate(self, part: str) -> str:
        return self.request.POST.get(f"gate.{part}") or (self.gates[0] if len(self.gates) == 1 else "")

    def _assign(self) -> None:
        arrivals = self.typed["arrivals"]
        waiting = [row for row in arrivals if not row["train"]]
        free = free_trains(self.station, self.date, [row["train"] for row in arrivals])
        for row, train in zip(waiting, free, strict=False):
            row["train"] = train
        self.notes = [Text("Trains are assigned in order of their numbers. Correct any that you know to differ.")]
        if len(free) < len(waiting):
            message = Text(
                "The fleet is short of free trains by {count}. A train is free unless it is recorded at a station "
                "or expected at another.",
                count=len(waiting) - len(free),
            )
            self.notes = [*self.notes, message] if free else [message]

    def context(self) -> dict[str, Any]:
        editable, parts, fleet = may_plan(self.request.user), [], whole_fleet()
        for part, (title, fields) in PARTS.items():
            rows = self.typed.get(part, [])[:MOST_ROWS_SHOWN]
            gated = part in ("arrivals", "departures")
            blank = {"track": rows[-1]["track"] if rows else self._gate(part)} if gated else {}
            boxes = boxes_of(part, [*rows, blank] if editable else rows, self.faults)
            labels = [LABELS[field] for field in fields]
            parts.append(
                {
                    "name": part,
                    "title": title,
                    "labels": labels,
                    "rows": boxes,
                    "count": len(rows),
                    "gated": gated,
                    "gate": self._gate(part),
                }
            )
        content = self.sheet.content
        if self.sent:
            content = {}
            with suppress(Malformed, Refused):
                content = content_of(self.station, self.typed)
        day = datetime.timedelta(1)
        return {
            "station": self.station,
            "date": self.date,
            "before": self.date - day,
            "after": self.date + day,
            "week_ago": self.date - 7 * day,
            "parts": parts,
            "editable": editable,
            "revision": self.revision,
            "action": self.action,
            "unsaved": _UNSAVED if self.sent and self.status == 200 else None,
            "overtaken": self.overtaken,
            "faults": [message for path, message in self.faults.items() if not _is_a_box(path)],
            "bad_boxes": sum(map(_is_a_box, self.faults)),
            "notes": self.notes,
            "gaps": list(gaps_of(self.station, content)),
            "timetable": self.timetable,
            "gates": self.gates,
            "choices": {
                "train": [train.number for train in fleet],
                "type": sorted({train.type for train in fleet} - {""}),
                "job": self.jobs,
                "track": self.tracks,
                "gate": self.gates,
            },
        }


def _is_a_box(path: str) -> bool:
    return path.partition(".")[0] in PARTS and path.count(".") == 2
