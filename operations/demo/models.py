"""What the demo has made. A name alone cannot tell its accounts and stations from real ones."""

from django.db import models

from operations.people.models import Staff, Station


class DemoAccount(models.Model):
    part = models.CharField(max_length=64, primary_key=True)
    staff = models.OneToOneField(Staff, models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return self.part


class DemoStation(models.Model):
    part = models.CharField(max_length=32, primary_key=True)
    station = models.OneToOneField(Station, models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return self.part
