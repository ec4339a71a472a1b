"""Drills and their answers. A question is kept as it was put, since the act and the keys move on."""

from uuid import uuid4

from django.db import models
from django.urls import reverse

from operations.people.models import Staff, Station


class Drill(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid4)
    staff = models.ForeignKey(Staff, models.CASCADE, related_name="+")
    # None for someone who has no station, and so is asked about signals only.
    station = models.ForeignKey(Station, models.CASCADE, null=True, related_name="+")
    # Empty for a drill on the station alone.
    rulebook = models.CharField(max_length=8, blank=True)
    seed = models.BigIntegerField()
    started_at = models.DateTimeField()
    finished_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return str(self.id)

    def get_absolute_url(self) -> str:
        return reverse("drill", args=[self.id])


class Asked(models.Model):
    drill = models.ForeignKey(Drill, models.CASCADE, related_name="asked")
    number = models.PositiveSmallIntegerField()
    topic = models.TextField()
    # The words in every language, and the ids of the figures.
    wording = models.JSONField()
    right = models.PositiveSmallIntegerField()
    given = models.PositiveSmallIntegerField(null=True)

    class Meta:
        ordering = ("number",)
        constraints = (models.UniqueConstraint(fields=["drill", "number"], name="drill_question_once"),)

    def __str__(self) -> str:
        return self.topic

    def get_absolute_url(self) -> str:
        return reverse("drill-question", args=[self.drill_id, self.number])

    @property
    def is_right(self) -> bool:
        return self.given == self.right
