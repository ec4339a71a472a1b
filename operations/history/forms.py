"""What the history's pages ask for."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import get_language, gettext, gettext_lazy, pgettext, pgettext_lazy

from operations.history.past import last_before
from operations.journal.services import read_head
from operations.people.access import staff_of
from operations.people.models import Station
from operations.rules import words
from operations.rules.act.layout import Layout
from operations.rules.errors import Malformed
from operations.rules.text import Text
from operations.web.forms import PlainForm, StationTimeField

POINT_ROWS = 4
MOST_POWER_ROWS = 2
BLANK = ("", "—")


class StationForm(PlainForm):
    def __init__(self, station: Station, data: QueryDict | None, **more: Any) -> None:
        super().__init__(data, **more)
        self.station = station

    def full_clean(self) -> None:
        with timezone.override(self.station.time_zone):
            super().full_clean()


class MomentForm(StationForm):
    entry = forms.IntegerField(required=False, min_value=1, max_value=2**62)
    at = StationTimeField(required=False)

    def clean_at(self) -> int | None:
        if (at := self.cleaned_data["at"]) is None:
            return None
        if seq := last_before(self.station, at, inclusive=True):
            return seq
        raise forms.ValidationError(gettext("The journal begins later than that."))

    def seq(self) -> int:
        return int(self.cleaned_data["entry"] or self.cleaned_data["at"] or read_head(self.station).seq)


class LateOrderForm(StationForm):
    given_at = StationTimeField(label=gettext_lazy("When it was given"))
    given_by = forms.ChoiceField(label=gettext_lazy("Who gave it"))
    to = forms.ChoiceField(label=pgettext_lazy("late", "To whom"))
    channel = forms.ChoiceField(label=pgettext_lazy("late", "How"))
    text = forms.CharField(label=gettext_lazy("The order, as it was given"), widget=forms.Textarea({"rows": 3}))
    outcome = forms.ChoiceField(label=pgettext_lazy("late", "Outcome"))
    stock = forms.CharField(label=pgettext_lazy("late", "Train"), required=False)
    track = forms.ChoiceField(label=pgettext_lazy("late", "Left on track"), required=False)
    tail_on = forms.ChoiceField(label=gettext_lazy("Its tail, if on another track"), required=False)
    secured = forms.ChoiceField(label=pgettext_lazy("late", "Secured"), required=False)
    length_m = forms.FloatField(label=gettext_lazy("Length in metres, if not on record"), required=False)
    end = forms.ChoiceField(label=gettext_lazy("If other stock is there, it stands"), required=False)

    def __init__(self, station: Station, layout: Layout, data: QueryDict | None, **more: Any) -> None:
        super().__init__(station, data, **more)
        people = list(staff_of(station).order_by("name").values_list("login", "name"))
        outcomes = {stage: words.STAGE_NAMES[stage] for stage in ("done", "deviated", "cancelled", "declined")}
        choices = {
            "given_by": people,
            "to": people,
            "channel": _said(words.CHANNEL_NAMES),
            "outcome": _said(outcomes),
            "track": [(name, name) for name in layout.tracks],
            "tail_on": [(name, name) for name in layout.tracks],
            "secured": _said(words.SECURING_NAMES),
            "end": [("a", gettext("nearer the start of the track")), ("b", gettext("nearer the end of the track"))],
        }
        for name, offered in choices.items():
            self.fields[name].choices = [BLANK, *offered]  # type: ignore[attr-defined]
        columns = {
            "point": (pgettext("late", "Point"), [(name, name) for name in layout.points]),
            "position": (pgettext("late", "Left in"), _said(words.POSITION_NAMES)),
            "lock": (pgettext("late", "Lock"), _said(words.LOCK_NAMES)),
        }
        self._add_rows(POINT_ROWS, columns)
        self.power_row_count = min(len(layout.power_sections), MOST_POWER_ROWS)
        columns = {
            "section": (pgettext("late", "Power section"), [(name, name) for name in layout.power_sections]),
            "power": (pgettext("late", "Left"), _said(words.POWER_NAMES)),
        }
        self._add_rows(self.power_row_count, columns)

    def _add_rows(self, count: int, columns: Mapping[str, tuple[str, list[tuple[str, str]]]]) -> None:
        for row in range(count):
            for name, (label, offered) in columns.items():
                self.fields[f"{name}{row}"] = forms.ChoiceField(label=label, choices=[BLANK, *offered], required=False)

    def power_rows(self) -> list[list[forms.BoundField]]:
        return [[self[f"section{row}"], self[f"power{row}"]] for row in range(self.power_row_count)]

    def point_rows(self) -> list[list[forms.BoundField]]:
        return [[self[f"{name}{row}"] for name in ("point", "position", "lock")] for row in range(POINT_ROWS)]

    def clean(self) -> dict[str, Any]:
        asked = self.cleaned_data
        groups: list[tuple[tuple[str, ...], tuple[str, ...]]] = [
            (("stock", "track", "secured"), ("tail_on", "length_m", "end")),
            *(((f"section{row}", f"power{row}"), ()) for row in range(self.power_row_count)),
        ]
        for needed, optional in (*groups, *(((f"point{n}", f"position{n}"), (f"lock{n}",)) for n in range(POINT_ROWS))):
            if any(asked.get(name) for name in (*needed, *optional)):
                for name in [name for name in needed if asked.get(name) == ""]:
                    self.add_error(name, self.fields[name].error_messages["required"])
        for column, count in ("point", POINT_ROWS), ("section", self.power_row_count):
            names = [asked.get(f"{column}{row}") for row in range(count)]
            for row, named in enumerate(names):
                if named and named in names[:row]:
                    self.add_error(f"{column}{row}", Text("“{name}” is named twice.", name=named).say(get_language()))
        return asked

    def body(self) -> dict[str, Any]:
        asked = self.cleaned_data
        body = {name: asked[name] for name in ("given_at", "given_by", "to", "channel", "text", "outcome")}
        body["points"] = {
            asked[f"point{row}"]: {"position": asked[f"position{row}"], "lock": asked[f"lock{row}"] or "none"}
            for row in range(POINT_ROWS)
            if asked[f"point{row}"]
        }
        rails = ((asked[f"section{row}"], asked[f"power{row}"]) for row in range(self.power_row_count))
        if power := {section: left for section, left in rails if section}:
            body["power"] = power
        if asked["stock"]:
            names = ("stock", "track", "secured", "tail_on", "length_m", "end")
            body["stock"] = {name: asked[name] for name in names if asked[name] not in ("", None)}
        return body

    def complain(self, error: Malformed) -> None:
        for path, text in error.fields.items():
            name = path.removeprefix("stock.")
            self.add_error(name if name in self.fields else None, text.say(get_language()))


def _said(names: Mapping[Any, Text]) -> list[tuple[str, str]]:
    return [(value, text.say(get_language())) for value, text in names.items()]
