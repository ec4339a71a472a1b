"""What a chief types in the register of copies."""

from typing import Any

from django import forms
from django.utils.translation import pgettext_lazy

from operations.acts.models import ActVersion
from operations.printing.models import CopyKind
from operations.web.forms import PlainForm


class CopyForm(PlainForm):
    kind = forms.ChoiceField(label=pgettext_lazy("copy", "Contents"), choices=CopyKind.choices)
    kept_at = forms.CharField(label=pgettext_lazy("copy", "Kept at"), max_length=200)
    version = forms.IntegerField(label=pgettext_lazy("act", "Version"), widget=forms.Select)

    def __init__(self, versions: list[ActVersion], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = [(act.version, f"{act.version} ({act.get_status_display()})") for act in versions]
        self.fields["version"].widget.choices = choices
