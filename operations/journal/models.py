"""The journal, and the head of each station's chain with the state that the entries add up to."""

import json
from typing import Any

from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import GinIndex
from django.db import models

from operations.journal.encoding import GENESIS
from operations.people.models import Station

# A trigger announces "<station id>:<seq>" here when a command commits.
NOTIFY_CHANNEL = "journal"


class Head(models.Model):
    """Every command locks this row, so commands at one station take turns and no other station waits."""

    station = models.OneToOneField(Station, models.PROTECT, primary_key=True, related_name="head")
    seq = models.BigIntegerField(default=0)
    hash = models.CharField(max_length=64, default=GENESIS)
    state = models.TextField(default="{}")
    act_fingerprint = models.CharField(max_length=64, default="")
    next_act_at = models.DateTimeField(null=True)
    # Copied from the state for the sweep and other stations: when a point is next due back, and who attends a train.
    point_due_at = models.DateTimeField(null=True)
    attendants = ArrayField(models.TextField(), null=True)

    def __str__(self) -> str:
        return f"{self.station_id}:{self.seq}"


class Entry(models.Model):
    """Triggers refuse UPDATE, DELETE and TRUNCATE. Names are frozen as text, and `data` as the JSON that was hashed."""

    pk = models.CompositePrimaryKey("station_id", "seq")
    station = models.ForeignKey(Station, models.PROTECT, db_index=False, related_name="entries")
    seq = models.BigIntegerField()
    at = models.DateTimeField()
    kind = models.CharField(max_length=40)
    actor = models.TextField()
    actor_name = models.TextField()
    speaker = models.TextField()
    speaker_name = models.TextField()
    order = models.UUIDField(null=True)
    subjects = ArrayField(models.TextField())
    text = models.TextField()
    data = models.TextField()
    encoding = models.SmallIntegerField()
    prev = models.CharField(max_length=64)
    hash = models.CharField(max_length=64)

    class Meta:
        verbose_name_plural = "entries"
        indexes = (
            models.Index(fields=["station", "at"], name="entry_by_time"),
            models.Index(fields=["order"], name="entry_by_order", condition=models.Q(order__isnull=False)),
            GinIndex(fields=["subjects"], name="entry_by_subject"),
        )

    def __str__(self) -> str:
        return f"{self.seq} {self.kind}"

    @property
    def details(self) -> dict[str, Any]:
        details: dict[str, Any] = json.loads(self.data)
        return details


class Block(models.Model):
    """A run of entries that the search index covers. The index is a cache: emptied, it is built again."""

    pk = models.CompositePrimaryKey("station_id", "number")
    station = models.ForeignKey(Station, models.CASCADE, db_index=False, related_name="+")
    number = models.IntegerField()
    earliest = models.DateTimeField()
    latest = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.station_id}:{self.number}"


class Posting(models.Model):
    """Which of a block's entries have a word, kind or subject: one bit for each, deflated."""

    pk = models.CompositePrimaryKey("station_id", "term", "block")
    station = models.ForeignKey(Station, models.CASCADE, db_index=False, related_name="+")
    # Byte order, so that the words with one beginning are one range whatever the database's locale.
    term = models.TextField(db_collation="C")
    block = models.IntegerField()
    bits = models.BinaryField()

    def __str__(self) -> str:
        return self.term
