"""Signatures and reviews. The journal is the record; these rows find its entries quickly."""

from django.db import models

from operations.acts.models import ActVersion
from operations.people.models import Staff


class Signature(models.Model):
    act = models.ForeignKey(ActVersion, models.PROTECT, related_name="signatures", db_index=False)
    staff = models.ForeignKey(Staff, models.PROTECT, related_name="+")
    at = models.DateTimeField()
    seq = models.BigIntegerField()

    class Meta:
        constraints = (models.UniqueConstraint(fields=["act", "staff"], name="signed_once"),)

    def __str__(self) -> str:
        return f"{self.staff_id}:{self.act_id}"


class Review(models.Model):
    """The chief has read the act in force through, and found nothing to change."""

    act = models.ForeignKey(ActVersion, models.PROTECT, related_name="reviews")
    staff = models.ForeignKey(Staff, models.PROTECT, related_name="+")
    at = models.DateTimeField()
    seq = models.BigIntegerField()

    def __str__(self) -> str:
        return f"{self.act_id}:{self.at}"
