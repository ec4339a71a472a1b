"""What a chief and an admin type on the act's pages."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import get_language, gettext, gettext_lazy

from operations.journal import clock
from operations.rules.errors import Malformed
from operations.web.forms import PlainForm, StationTimeField
from operations.web.json_body import MAX_BYTES, WHOLE, read_json

LONGEST_REASON = 2000
COMMENT = "comment-"


class UploadForm(PlainForm):
    file = forms.FileField(label=gettext_lazy("Act file"), widget=forms.FileInput({"accept": ".json,application/json"}))

    def clean_file(self) -> Any:
        """The file's content, which is not yet known to be an act."""
        try:
            return read_json(self.cleaned_data["file"].read(MAX_BYTES + 1))
        except Malformed as error:
            raise forms.ValidationError(complaints(error, None)) from None


class MomentForm(PlainForm):
    time = StationTimeField(label=gettext_lazy("The act in force at"))


class ReturnForm(PlainForm):
    """Comments on single changes come as `comment-<key>`, and travel as further lines of the reason."""

    reason = forms.CharField(
        label=gettext_lazy("What must be corrected"), max_length=LONGEST_REASON, widget=forms.Textarea({"rows": 2})
    )

    def __init__(self, data: QueryDict | None = None, subjects: Mapping[str, str] | None = None) -> None:
        super().__init__(data)
        self.subjects = subjects or {}
        typed = {name: " ".join(str(self.data[name]).split()) for name in self.data if name.startswith(COMMENT)}
        self.comments = {name.removeprefix(COMMENT): text for name, text in typed.items() if text}

    @property
    def whole_reason(self) -> str:
        lines = ["• " + " — ".join(filter(None, (self.subjects.get(key), text))) for key, text in self.comments.items()]
        return "\n".join([self.data.get("reason", "").replace("\r\n", "\n").strip(), *lines]).strip()

    def clean_reason(self) -> str:
        if (excess := len(self.whole_reason) - LONGEST_REASON) > 0:
            message = gettext("The reason and the comments together are too long. Characters to cut: %(n)s.")
            raise forms.ValidationError(message % {"n": excess})
        return self.whole_reason

    def body(self) -> dict[str, object]:
        return {"reason": self.cleaned_data["reason"]}


class WithdrawalForm(PlainForm):
    reason = forms.CharField(
        label=gettext_lazy("Why the approval is withdrawn"),
        max_length=LONGEST_REASON,
        widget=forms.Textarea({"rows": 2}),
    )

    def body(self) -> dict[str, object]:
        return {"reason": self.cleaned_data["reason"]}


class ApprovalForm(PlainForm):
    effective_from = StationTimeField(label=gettext_lazy("With effect from"), required=False)

    def clean_effective_from(self) -> datetime | None:
        moment: datetime | None = self.cleaned_data["effective_from"]
        # A mistyped date must not bring an act into force at once.
        if moment and moment < clock.now().replace(second=0, microsecond=0):
            raise forms.ValidationError(gettext("This time has passed. Leave the field empty to approve for now."))
        return moment

    def body(self) -> dict[str, object]:
        moment = self.cleaned_data["effective_from"]
        return {"effective_from": moment and moment.isoformat(), "fingerprint": self.data.get("fingerprint") or None}


def complaints(error: Malformed, content: object) -> list[str]:
    """Each bad field by its path, and by its element's id: nobody wants to count to the 87th track."""
    lines = []
    for path, message in error.fields.items():
        name = _id_at(content, path)
        place = "" if path == WHOLE else f"{path} (id {name}): " if name else f"{path}: "
        lines.append(place + message.say(get_language()))
    return lines


def _id_at(content: Any, path: str) -> str | None:
    try:
        part, index, *_ = path.split(".")
        name = content[part][int(index)]["id"]
    except (LookupError, TypeError, ValueError):
        return None
    return name[:40] if isinstance(name, str) else None
