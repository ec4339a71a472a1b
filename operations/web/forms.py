"""Forms and fields that several pages need."""

from datetime import UTC, datetime
from typing import Any

from django import forms


class PlainForm(forms.Form):
    """Labels stand above their fields, so they take no colon."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""


class StationTimeField(forms.DateTimeField):
    """A time with no offset is read in the active zone: validate under `timezone.override(station.time_zone)`."""

    widget = forms.DateTimeInput({"type": "datetime-local", "max": "9999-12-31T23:59"})

    def to_python(self, value: Any) -> datetime | None:
        """In UTC, because Python reads offsets of up to 24 hours and PostgreSQL only up to 16."""
        moment = super().to_python(value)
        try:
            return moment.astimezone(UTC) if moment else None
        except OverflowError:
            raise forms.ValidationError(self.error_messages["invalid"], code="invalid") from None
