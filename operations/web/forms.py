"""Form fields that several pages need."""

from django import forms


class StationTimeField(forms.DateTimeField):
    """A time with no offset is read in the active zone: validate under `timezone.override(station.time_zone)`."""

    widget = forms.DateTimeInput({"type": "datetime-local", "max": "9999-12-31T23:59"})
