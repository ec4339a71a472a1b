"""Finding entries. The page and the API take the same filters."""

from datetime import datetime
from typing import Any
from uuid import UUID

from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy

from operations.journal.encoding import subject
from operations.journal.kinds import FAMILIES, KINDS, kinds_in
from operations.journal.search import Search
from operations.journal.words import words_of
from operations.people.models import Station
from operations.web.forms import PlainForm, StationTimeField

ELEMENT_KINDS = {
    "track": pgettext_lazy("journal", "track"),
    "point": pgettext_lazy("journal", "point"),
    "stock": pgettext_lazy("journal", "train"),
    "signal": pgettext_lazy("journal", "signal"),
    "crossing": pgettext_lazy("journal", "crossing"),
    "power_section": pgettext_lazy("journal", "power section"),
    "key": pgettext_lazy("journal", "key"),
    "equipment": pgettext_lazy("journal", "equipment"),
    "post": pgettext_lazy("journal", "post"),
}
MOST_WORDS = 8
ANY = ("", pgettext_lazy("journal", "any"))


class EntryFilter(PlainForm):
    q = forms.CharField(
        label=pgettext_lazy("journal", "Words"), required=False, max_length=200, widget=forms.SearchInput
    )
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
        super().__init__(query)
        self.station = station

    def full_clean(self) -> None:
        with timezone.override(self.station.time_zone):
            super().full_clean()

    def clean_q(self) -> set[str]:
        words = words_of(self.cleaned_data["q"])
        if self.cleaned_data["q"] and not 0 < len(words) <= MOST_WORDS:
            raise forms.ValidationError(gettext("Give from 1 to {most} words or numbers.").format(most=MOST_WORDS))
        return words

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

    def search(self) -> Search:
        """Call this only on a valid filter."""
        asked, subjects = self.cleaned_data, []
        if asked["person"]:
            subjects.append([subject("person", asked["person"])])
        if asked["element"]:
            kinds = [asked["element_kind"]] if asked["element_kind"] else ELEMENT_KINDS
            subjects.append([subject(kind, asked["element"]) for kind in kinds])
        if isinstance(asked["order"], int):
            # Numbers start again each day or month, so one number stands for many orders.
            subjects.append([subject("order", str(asked["order"]))])
        return Search(
            self.station,
            since=asked["since"],
            until=asked["until"],
            kinds=kinds_in(asked["kind"]) if asked["kind"] else (),
            subjects=subjects,
            order=asked["order"] if isinstance(asked["order"], UUID) else None,
            words=asked["q"],
        )
