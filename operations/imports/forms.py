"""The forms that take files."""

import json
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from operations.imports import limits
from operations.imports.batch import File
from operations.imports.remarks import Remark, short
from operations.imports.whole_acts import MOST_READ, is_whole_act, read_act
from operations.people.models import Station
from operations.rules.text import Text
from operations.web.forms import PlainForm

_TABLES = ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods,.odt,.docx"


class _FilesInput(forms.FileInput):
    allow_multiple_selected = True


class _FilesField(forms.FileField):
    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        return [forms.FileField.clean(self, one) for one in data or [None]]


class TableForm(PlainForm):
    file = forms.FileField(label=_("File"), allow_empty_file=True, widget=forms.FileInput({"accept": _TABLES}))
    notes: tuple[Remark, ...] = ()

    def files_read(self, station: Station | None) -> list[File]:
        chosen = self.cleaned_data["file"]
        chosen = chosen if isinstance(chosen, list) else [chosen]
        if len(chosen) > limits.MOST_FILES:
            raise limits.unreadable(Text("Choose up to {most} files at a time.", most=limits.MOST_FILES))
        limits.check_size(sum(file.size for file in chosen))
        return [File(short(file.name), file.read(MOST_READ)) for file in chosen]


class ListsForm(TableForm):
    file = _FilesField(label=_("Files"), allow_empty_file=True, widget=_FilesInput({"accept": _TABLES}))


class WholeActForm(TableForm):
    file = _FilesField(label=_("Files"), allow_empty_file=True, widget=_FilesInput())
    bbox = forms.CharField(
        label=_("Bounding box"),
        help_text=_("Only for OpenStreetMap, and optional: west, south, east, north, in degrees."),
        required=False,
        max_length=200,
        widget=forms.TextInput({"placeholder": "37.61,55.75,37.63,55.76"}),
    )
    tram = forms.BooleanField(label=_("Take tram tracks too"), required=False)

    def files_read(self, station: Station | None) -> list[File]:
        """A map or a workbook is read once, and waits as an act file."""
        assert station
        files, bbox = super().files_read(station), self.cleaned_data["bbox"]
        tram = self.cleaned_data["tram"]
        whole = [file for file in files if is_whole_act(file.data)]
        if len(whole) > 1:
            raise limits.unreadable(Text("Choose one map or one workbook of an act. Lists may come with it."))
        for file in whole or files[: bool(bbox.strip())]:
            content, notes = read_act(file.data, name=station.name, bbox=bbox, language=station.language, tram=tram)
            files[files.index(file)], self.notes = File(file.name, json.dumps(content).encode()), tuple(notes)
        return files
