"""The register of paper copies of the act (17.2)."""

from typing import Literal

from django.db import models
from django.utils.translation import pgettext_lazy

from operations.acts.models import ActVersion, Status
from operations.people.models import Station

Standing = Literal["current", "not_yet_in_force", "out_of_date", "withdrawn"]


class CopyKind(models.TextChoices):
    ACT = "act", pgettext_lazy("copy", "The whole act")
    DEPOT_OFFICER = "depot_officer", pgettext_lazy("copy", "Extract for the depot duty officer")
    LINE_OFFICE = "line_office", pgettext_lazy("copy", "Extract for the line office")
    WORKS_FOREMAN = "works_foreman", pgettext_lazy("copy", "Extract for the works-train foreman")


class Copy(models.Model):
    """What lies at one place now. A replacement keeps the number; what lay there before is in the journal."""

    station = models.ForeignKey(Station, models.PROTECT, related_name="copies")
    number = models.PositiveIntegerField()
    kind = models.CharField(max_length=16, choices=CopyKind)
    kept_at = models.CharField(max_length=200)
    act = models.ForeignKey(ActVersion, models.PROTECT, related_name="+")
    # The chief's name as it was then, like the journal's.
    certified_by = models.TextField()
    certified_at = models.DateTimeField()
    withdrawn_at = models.DateTimeField(null=True)

    class Meta:
        verbose_name_plural = "copies"
        constraints = (models.UniqueConstraint(fields=["station", "number"], name="copy_number_once"),)

    def __str__(self) -> str:
        return f"{self.number}: {self.kept_at}"

    @property
    def version(self) -> int:
        return self.act.version

    @property
    def standing(self) -> Standing:
        if self.withdrawn_at:
            return "withdrawn"
        if self.act.status in (Status.SUPERSEDED, Status.WITHDRAWN):
            return "out_of_date"
        return "current" if self.act.status == Status.IN_FORCE else "not_yet_in_force"
