"""Answers kept so that a resent command is not carried out twice."""

from django.conf import settings
from django.db import models


class KeptAnswer(models.Model):
    staff = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+", db_index=False)
    key_digest = models.CharField(max_length=64)
    sealed = models.BinaryField()
    created_at = models.DateTimeField(db_index=True)

    class Meta:
        constraints = (models.UniqueConstraint(fields=("staff", "key_digest"), name="one_answer_per_key"),)

    def __str__(self) -> str:
        return self.key_digest
