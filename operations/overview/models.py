"""A cache of the journal's counts. Deleting any station's rows loses nothing: they are counted again."""

from django.db import models

from operations.people.models import Station


class Tally(models.Model):
    """A station's journal is counted up to `seq`, in hours that begin `minute` minutes past those of UTC."""

    station = models.OneToOneField(Station, models.CASCADE, primary_key=True, related_name="+")
    seq = models.BigIntegerField(default=0)
    minute = models.SmallIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.station_id}:{self.seq}"


class HourCount(models.Model):
    tally = models.ForeignKey(Tally, models.CASCADE, db_index=False, related_name="hours")
    hour = models.DateTimeField()
    orders = models.IntegerField()
    wrong_repeats = models.IntegerField()
    refusals = models.IntegerField()

    class Meta:
        constraints = (models.UniqueConstraint(fields=["tally", "hour"], name="hour_counted_once"),)

    def __str__(self) -> str:
        return f"{self.tally_id}:{self.hour}"
