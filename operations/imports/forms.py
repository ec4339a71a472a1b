"""The forms that take a file."""

from django import forms
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from operations.imports.schemas import SCHEMAS
from operations.imports.whole_acts import MOST_READ
from operations.rules.text import Capitalised
from operations.web.forms import PlainForm

_TABLES = ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods,.odt,.docx"


def _list_choices() -> list[tuple[str, str]]:
    titles = [(name, Capitalised(schema.title).say(get_language())) for name, schema in SCHEMAS.items()]
    return [("", str(_("Tell by the headings"))), *titles]


class TableForm(PlainForm):
    file = forms.FileField(label=_("File"), allow_empty_file=True, widget=forms.FileInput({"accept": _TABLES}))

    def read(self) -> bytes:
        return bytes(self.cleaned_data["file"].read(MOST_READ))


class ListForm(TableForm):
    list = forms.ChoiceField(label=_("What the file lists"), choices=_list_choices, required=False)


class WholeActForm(TableForm):
    file = forms.FileField(label=_("File"), allow_empty_file=True)
    bbox = forms.CharField(
        label=_("Bounding box"),
        help_text=_("Only for OpenStreetMap, and optional: west, south, east, north, in degrees."),
        required=False,
        max_length=200,
        widget=forms.TextInput({"placeholder": "37.61,55.75,37.63,55.76"}),
    )
