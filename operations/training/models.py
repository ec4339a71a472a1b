"""An exercise on the training panel. No other table is written by training."""

from uuid import uuid4

from django.db import models
from django.urls import reverse

from operations.acts.models import ActVersion
from operations.people.models import Staff


class Exercise(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid4)
    trainee = models.ForeignKey(Staff, models.CASCADE, related_name="+")
    act = models.ForeignKey(ActVersion, models.CASCADE, related_name="+")
    # Of the act's text when the exercise began: a draft may be edited under it.
    fingerprint = models.CharField(max_length=64)
    shared = models.BooleanField(default=False)
    times = models.JSONField(default=dict)
    speed = models.PositiveSmallIntegerField(default=1)
    paused = models.BooleanField(default=False)
    # The interlocking at `saved_at`. What has happened since follows from the clock.
    state = models.JSONField(null=True)
    log = models.JSONField(default=list)
    saved_at = models.DateTimeField(db_index=True)
    revision = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = (models.UniqueConstraint(fields=["trainee", "act"], name="one_exercise_on_an_act"),)

    def __str__(self) -> str:
        return str(self.id)

    def get_absolute_url(self) -> str:
        return reverse("exercise", args=[self.act.station.code, self.id])
