"""Finding entries. The page and the API take the same filters."""

from datetime import datetime
from typing import Any
from uuid import UUID

from django import forms
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy

from operations.journal.encoding import subject
from operations.journal.kinds import FAMILIES, KINDS, kinds_in
from operations.journal.models import Entry
from operations.people.models import Station
from operations.web.forms import StationTimeField

ELEMENT_KINDS = {
    "track": pgettext_lazy("journal", "track"),
    "point": pgettext_lazy("journal", "point"),
    "stock": pgettext_lazy("journal", "train"),
    "signal": pgettext_lazy("journal", "signal"),
    "crossing": pgettext_lazy("journal", "crossing"),
    "key": pgettext_lazy("journal", "key"),
    "post": pgettext_lazy("journal", "post"),
}
ANY = ("", pgettext_lazy("journal", "any"))


class EntryFilter(forms.Form):
    since = StationTimeField(label=pgettext_lazy("journal", "From"), required=False)
    until = StationTimeField(label=pgettext_lazy("journal", "Before"), required=False)
    kind = forms.ChoiceField(
        label=pgettext_lazy("journal", "Event"),
        required=False,
        choices=[ANY, *FAMILIES.items(), *((name, kind.label) for name, kind in KINDS.items())],
    )
    # Not a choice: entries also name people who have since left the station.
    person = forms.CharField(
        label=pgettext_lazy("journal", "Person"), required=False, max_length=64, widget=forms.Select
    )
    element_kind = forms.ChoiceField(
        label=pgettext_lazy("journal", "Element"), required=False, choices=[ANY, *ELEMENT_KINDS.items()]
    )
    element = forms.CharField(label=pgettext_lazy("journal", "Its number"), required=False, max_length=64)
    order = forms.CharField(label=pgettext_lazy("journal", "Order No."), required=False, max_length=40)

    def __init__(self, station: Station, query: QueryDict) -> None:
        super().__init__(query, label_suffix="")
        self.station = station

    def full_clean(self) -> None:
        with timezone.override(self.station.time_zone):
            super().full_clean()

    def clean_order(self) -> UUID | int | None:
        text = self.cleaned_data["order"].lstrip("№# ")
        if not text:
            return None
        if text.isdecimal() and len(text) < 10:
            return int(text)
        try:
            return UUID(text)
        except ValueError:
            raise forms.ValidationError(gettext("Give the order's number or its id.")) from None

    def clean(self) -> dict[str, Any]:
        asked = self.cleaned_data
        since: datetime | None = asked.get("since")
        if since and asked.get("until") and asked["until"] <= since:
            self.add_error("until", gettext("The end must be later than the start."))
        if asked.get("element_kind") and asked.get("element") == "":
            self.add_error("element", gettext("Give the element's number."))
        return asked

    def entries(self) -> QuerySet[Entry]:
        """Call this only on a valid filter."""
        asked = self.cleaned_data
        entries = Entry.objects.filter(station=self.station)
        if asked["since"]:
            entries = entries.filter(at__gte=asked["since"])
        if asked["until"]:
            entries = entries.filter(at__lt=asked["until"])
        if asked["kind"]:
            entries = entries.filter(kind__in=kinds_in(asked["kind"]))
        if asked["person"]:
            entries = entries.filter(subjects__contains=[subject("person", asked["person"])])
        if asked["element"]:
            kinds = [asked["element_kind"]] if asked["element_kind"] else ELEMENT_KINDS
            entries = entries.filter(subjects__overlap=[subject(kind, asked["element"]) for kind in kinds])
        if isinstance(asked["order"], UUID):
            entries = entries.filter(order=asked["order"])
        elif asked["order"] is not None:
            # Numbers start again each day or month, so one number stands for many orders.
            entries = entries.filter(order__in=self.station.orders.filter(number=asked["order"]).values("id"))
        return entries
