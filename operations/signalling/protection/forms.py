"""The question on the protection page. The rules check it, so that the page and the call refuse alike."""

from django import forms
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from operations.rules.errors import Malformed
from operations.rules.shapes import parse
from operations.signalling.rulebooks.open_line import OpenLineSite, Protection, protection_of
from operations.web.forms import PlainForm


class ProtectionForm(PlainForm):
    rulebook = forms.ChoiceField(label=_("Rule book"), choices=[("ru", _("Russia")), ("kz", _("Kazakhstan"))])
    site = forms.ChoiceField(
        label=_("What is protected"),
        choices=[
            ("stop", _("A site where trains must stop")),
            ("slow", _("A site passed at reduced speed")),
            ("sudden", _("A sudden obstacle")),
        ],
    )
    tracks = forms.ChoiceField(
        label=_("Tracks affected"),
        choices=[
            ("single", _("A single-track line")),
            ("double_one", _("One track of a double line")),
            ("double_both", _("Both tracks of a double line")),
        ],
    )
    front_m = forms.IntegerField(label=_("Site length, m"), required=False)
    gradient_permille = forms.FloatField(label=_("Ruling gradient, ‰"), required=False)
    freight_kmh = forms.IntegerField(label=_("Freight trains"), required=False)
    passenger_kmh = forms.IntegerField(label=_("Passenger trains"), required=False)
    refrigerated_kmh = forms.IntegerField(label=_("Refrigerated trains"), required=False)
    non_public = forms.BooleanField(label=_("The site is on non-public track"), required=False)
    braking_m = forms.IntegerField(label=_("Braking distance T, m"), required=False)

    def answer(self) -> tuple[OpenLineSite, Protection] | None:
        """None when there is no question yet, or the form now carries its errors."""
        if not self.is_valid():
            return None
        try:
            site = parse(OpenLineSite, self.cleaned_data)
            return site, protection_of(site)
        except Malformed as error:
            for name, complaint in error.fields.items():
                self.add_error(name, complaint.say(get_language()))
            return None
