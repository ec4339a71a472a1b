"""Every order ever given, and the worker's sign of life. Open orders are in the station's state as well."""

from django.db import models

from operations.people.models import Station
from operations.rules.station.changes import decode_order
from operations.rules.station.state import Order


class OrderRecord(models.Model):
    id = models.UUIDField(primary_key=True)
    station = models.ForeignKey(Station, models.PROTECT, db_index=False, related_name="orders")
    number = models.PositiveIntegerField()
    # The journal entry that issued it: an order of orders that no clock can disturb.
    seq = models.BigIntegerField()
    state = models.CharField(max_length=16)
    recipient = models.CharField(max_length=64)
    issued_at = models.DateTimeField()
    # When the worker next has something to do: deliver it, or chase a deadline.
    attend_at = models.DateTimeField(null=True)
    body = models.TextField()

    class Meta:
        indexes = (
            models.Index(fields=["station", "seq"], name="order_in_sequence"),
            models.Index(fields=["attend_at"], name="order_to_attend", condition=models.Q(attend_at__isnull=False)),
        )

    def __str__(self) -> str:
        return f"{self.number} ({self.state})"

    @property
    def order(self) -> Order:
        return decode_order(self.body)


class CrewMember(models.Model):
    """The driver or assistant of an open move. The row goes when the order ends, so the table stays tiny."""

    pk = models.CompositePrimaryKey("order_id", "login")
    order = models.ForeignKey(OrderRecord, models.CASCADE, db_index=False, related_name="+")
    login = models.CharField(max_length=64)

    class Meta:
        indexes = (models.Index(fields=["login"], name="crew_by_login"),)

    def __str__(self) -> str:
        return self.login


class Departure(models.Model):
    """Word that a station has yet to read: someone who attends a train there has gone to `stock` at `place`."""

    station = models.ForeignKey(Station, models.CASCADE, related_name="+")
    login = models.CharField(max_length=64)
    name = models.TextField()
    stock = models.TextField()
    place = models.TextField()

    def __str__(self) -> str:
        return self.login


class Heartbeat(models.Model):
    """One row, touched by every sweep. It shows that scheduler, broker and worker all work."""

    at = models.DateTimeField()

    def __str__(self) -> str:
        return self.at.isoformat()
