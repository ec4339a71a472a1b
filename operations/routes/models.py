"""Interlocking tables as drawn up, and their signatures (17.3). Triggers refuse any change to either."""

import json

from django.db import models
from django.utils.translation import pgettext_lazy

from operations.acts.models import ActVersion, RouteBook
from operations.people.models import Staff, Station


class TableStanding(models.TextChoices):
    DRAWN_UP = "drawn_up", pgettext_lazy("route table", "awaits agreement")
    AGREED = "agreed", pgettext_lazy("route table", "awaits approval")
    RETURNED = "returned", pgettext_lazy("route table", "returned")
    APPROVED = "approved", pgettext_lazy("route table", "approved")
    REPLACED = "replaced", pgettext_lazy("route table", "replaced")
    OUTDATED = "outdated", pgettext_lazy("route table", "outdated")


class DrawnTable(models.Model):
    station = models.ForeignKey(Station, models.PROTECT, related_name="route_tables")
    number = models.PositiveIntegerField()
    # The version that it was drawn up from. It serves any version with the same layout.
    act = models.ForeignKey(ActVersion, models.PROTECT, related_name="+")
    layout_fingerprint = models.CharField(max_length=64)
    book = models.ForeignKey(RouteBook, models.PROTECT, related_name="+")
    # JSON: the reason for each route that the book leaves out.
    struck_source = models.TextField()
    fingerprint = models.CharField(max_length=64)

    class Meta:
        constraints = (models.UniqueConstraint(fields=["station", "number"], name="route_table_number_once"),)

    def __str__(self) -> str:
        return f"{self.station}, {self.number}"

    @property
    def struck_out(self) -> dict[str, str]:
        reasons: dict[str, str] = json.loads(self.struck_source)
        return reasons

    @property
    def signatures(self) -> dict[str, "TableStep"]:
        """By role."""
        return {step.role: step for step in self.steps.all() if not step.is_return}

    @property
    def returned(self) -> "TableStep | None":
        return next((step for step in self.steps.all() if step.is_return), None)


class TableStep(models.Model):
    """A signature in one of the four roles, or the table's return. The name is as it was at the time."""

    table = models.ForeignKey(DrawnTable, models.PROTECT, related_name="steps")
    role = models.CharField(max_length=32)
    is_return = models.BooleanField(default=False)
    reason = models.TextField(default="")
    staff = models.ForeignKey(Staff, models.PROTECT, related_name="+")
    name = models.TextField()
    at = models.DateTimeField()
    seq = models.BigIntegerField()

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=["table", "role", "is_return"], name="route_table_role_signs_once"),
            models.UniqueConstraint(fields=["table", "staff", "is_return"], name="route_table_person_signs_once"),
        )

    def __str__(self) -> str:
        return f"{self.table}, {self.role}"
