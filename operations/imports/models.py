"""What an import keeps between two pages, and between two files."""

from django.conf import settings
from django.db import models

from operations.people.models import Station


class Upload(models.Model):
    """A file while its preview is open, so that an answer needs no second upload."""

    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    name = models.TextField()
    data = models.BinaryField()
    at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name


class Answer(models.Model):
    """What a heading or a word means at this station. Lists of staff and trains belong to no station."""

    station = models.ForeignKey(Station, models.CASCADE, null=True, related_name="+")
    question = models.CharField(max_length=40)
    answer = models.TextField()

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=["station", "question"], nulls_distinct=False, name="import_answer_once"),
        )

    def __str__(self) -> str:
        return f"{self.question}: {self.answer}"
