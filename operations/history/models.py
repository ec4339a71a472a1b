"""A cache of past states. Emptied, it is built again from the journal."""

from django.db import models

from operations.people.models import Station


class Snapshot(models.Model):
    pk = models.CompositePrimaryKey("station_id", "seq")
    station = models.ForeignKey(Station, models.CASCADE, db_index=False, related_name="+")
    seq = models.BigIntegerField()
    # The entries' patches added up, as JSON. It does not depend on how this version reads a state.
    document = models.TextField()

    def __str__(self) -> str:
        return f"{self.station_id}:{self.seq}"
