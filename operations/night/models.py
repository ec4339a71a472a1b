"""The fleet, and each station's nights with their plans."""

from django.db import models

from operations.people.models import Staff, Station


class FleetTrain(models.Model):
    number = models.CharField(max_length=32)
    # The number as names compare, so that 0101 and 101 are one train.
    key = models.TextField(unique=True)
    type = models.CharField(max_length=200, blank=True)
    cars = models.PositiveSmallIntegerField(null=True)
    length_m = models.FloatField()
    collectors = models.BooleanField(default=True)

    def __str__(self) -> str:
        return self.number


class NightSheet(models.Model):
    """What is due at a station in the night that begins on `date`."""

    station = models.ForeignKey(Station, models.PROTECT, related_name="nights", db_index=False)
    date = models.DateField()
    # The night file's `arrivals`, `departures`, `jobs` and `closed`; and `trains`, for stock outside the fleet.
    content = models.JSONField(default=dict)
    # By train: the road, and the duty, that the duty officer has decided on.
    pinned_roads = models.JSONField(default=dict)
    pinned_duties = models.JSONField(default=dict)
    # Trains that cannot move tonight.
    failed = models.JSONField(default=list)
    # Trains that are due, but will stay away. One that comes after all is planned like any other.
    not_coming = models.JSONField(default=list)
    # Goes up with each change, so that a stale edit is refused and an outdated plan is known.
    revision = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = (models.UniqueConstraint(fields=["station", "date"], name="one_sheet_a_night"),)

    def __str__(self) -> str:
        return f"{self.station_id}:{self.date}"

    def accepted_plans(self) -> "models.QuerySet[NightPlan]":
        return self.plans.exclude(accepted_seq=None).order_by("accepted_seq")


class PlanState(models.TextChoices):
    WAITING = "waiting"
    RUNNING = "running"
    FOUND = "found"
    UNWORKABLE = "unworkable"
    STOPPED = "stopped"


class NightPlan(models.Model):
    """One run of the planner. The plan that a night is worked to is the one accepted last."""

    sheet = models.ForeignKey(NightSheet, models.PROTECT, related_name="plans")
    revision = models.PositiveIntegerField()
    state = models.CharField(max_length=16, default=PlanState.WAITING)
    asked_by = models.ForeignKey(Staff, models.PROTECT, related_name="+", null=True)
    asked_at = models.DateTimeField()
    # The whole night file that was planned, and the plan in the plan file's form.
    night = models.JSONField(default=dict)
    plan = models.JSONField(default=dict)
    # By train, where it spends the night.
    roads = models.JSONField(default=dict)
    progress = models.FloatField(default=0)
    # By language: why it was made afresh, and why there is no plan.
    because = models.JSONField(default=dict)
    cause = models.JSONField(default=dict)
    # The journal's last entry when it was made.
    seq = models.BigIntegerField(default=0)
    # The journal entry that accepted it.
    accepted_seq = models.BigIntegerField(null=True)
    accepted_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"{self.sheet}:{self.pk}"


class DoubleRecord(models.Model):
    """`station` has had its alarm that the fleet train `key` is also recorded at `other`. Kept while that lasts."""

    station = models.ForeignKey(Station, models.PROTECT, related_name="+", db_index=False)
    key = models.TextField()
    other = models.ForeignKey(Station, models.PROTECT, related_name="+", db_index=False)

    class Meta:
        constraints = (models.UniqueConstraint(fields=["station", "key", "other"], name="one_alarm_a_double"),)

    def __str__(self) -> str:
        return f"{self.station_id}:{self.key}:{self.other_id}"
