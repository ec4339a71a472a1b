"""The versions of a station's act."""

import json
from datetime import datetime
from typing import Any, NamedTuple

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils.translation import pgettext, pgettext_lazy

from operations.people.models import Staff, Station
from operations.rules.act.stored import readable


class Status(models.TextChoices):
    DRAFT = "draft", pgettext_lazy("act", "draft")
    SUBMITTED = "submitted", pgettext_lazy("act", "submitted")
    APPROVED = "approved", pgettext_lazy("act", "approved")
    IN_FORCE = "in_force", pgettext_lazy("act", "in force")
    SUPERSEDED = "superseded", pgettext_lazy("act", "superseded")
    WITHDRAWN = "withdrawn", pgettext_lazy("act", "approval withdrawn")


class Step(NamedTuple):
    at: datetime
    name: str
    by: Staff | None
    reason: str


class ActVersion(models.Model):
    """A trigger lets only a draft change, and a status move only as the rules allow."""

    station = models.ForeignKey(Station, models.PROTECT, related_name="acts")
    version = models.PositiveIntegerField()
    status = models.CharField(max_length=16, choices=Status, default=Status.DRAFT.value)
    name = models.CharField(max_length=200)
    # JSON kept as text, so that a file reads back in the order in which it was written.
    source = models.TextField()
    fingerprint = models.CharField(max_length=64, db_index=True)
    # The version that was in force when this one was begun from it. A whole file has none.
    base = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    # Raised by every save, so that an edit of an older text can be refused.
    revision = models.PositiveIntegerField(default=1)
    author = models.ForeignKey(Staff, models.PROTECT, related_name="+")
    # The logins of all who wrote or edited it. None of them may approve it.
    editors = ArrayField(models.CharField(max_length=64))
    created_at = models.DateTimeField()
    submitted_by = models.ForeignKey(Staff, models.PROTECT, null=True, related_name="+")
    submitted_at = models.DateTimeField(null=True)
    returned_by = models.ForeignKey(Staff, models.PROTECT, null=True, related_name="+")
    returned_at = models.DateTimeField(null=True)
    return_reason = models.TextField(default="")
    recalled_by = models.ForeignKey(Staff, models.PROTECT, null=True, related_name="+")
    recalled_at = models.DateTimeField(null=True)
    approved_by = models.ForeignKey(Staff, models.PROTECT, null=True, related_name="+")
    approved_at = models.DateTimeField(null=True)
    effective_from = models.DateTimeField(null=True)
    in_force_at = models.DateTimeField(null=True)
    superseded_at = models.DateTimeField(null=True)
    withdrawn_by = models.ForeignKey(Staff, models.PROTECT, null=True, related_name="+")
    withdrawn_at = models.DateTimeField(null=True)
    withdrawal_reason = models.TextField(default="", db_default="")

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=["station", "version"], name="act_version_once"),
            models.UniqueConstraint(fields=["station"], condition=models.Q(status="in_force"), name="one_act_in_force"),
        )

    def __str__(self) -> str:
        return f"{self.name} ({self.version})"

    @property
    def content(self) -> dict[str, Any]:
        content: dict[str, Any] = json.loads(self.source)
        return content

    @property
    def editable(self) -> dict[str, Any]:
        """What an edit starts from. Only `content` has the version's fingerprint."""
        return readable(self.content)

    @property
    def is_returned(self) -> bool:
        """Not so if the chief has since submitted it again, and then recalled it."""
        if self.status != Status.DRAFT or not self.returned_at:
            return False
        return not self.recalled_at or self.recalled_at < self.returned_at

    @property
    def steps(self) -> list[Step]:
        """The latest step of each kind, oldest first. The journal has them all."""
        due_at = self.effective_from if self.status == Status.APPROVED else None
        steps = (
            (self.created_at, pgettext("act history", "Drafted"), self.author, ""),
            (self.submitted_at, pgettext("act history", "Submitted"), self.submitted_by, ""),
            (self.returned_at, pgettext("act history", "Returned"), self.returned_by, self.return_reason),
            (self.recalled_at, pgettext("act history", "Recalled"), self.recalled_by, ""),
            (self.approved_at, pgettext("act history", "Approved"), self.approved_by, ""),
            (
                self.withdrawn_at,
                pgettext("act history", "Approval withdrawn"),
                self.withdrawn_by,
                self.withdrawal_reason,
            ),
            (due_at, pgettext("act history", "Due to come into force"), None, ""),
            (self.in_force_at, pgettext("act history", "Came into force"), None, ""),
            (self.superseded_at, pgettext("act history", "Superseded"), None, ""),
        )
        return sorted((Step(at, name, by, reason) for at, name, by, reason in steps if at), key=lambda step: step.at)


class EarlierText(models.Model):
    """A draft as it was before one of its last edits."""

    act = models.ForeignKey(ActVersion, models.CASCADE, related_name="earlier")
    revision = models.PositiveIntegerField()
    source = models.TextField()

    def __str__(self) -> str:
        return f"{self.act}, {self.revision}"


class Attachment(models.Model):
    """The file of an appendix. It is in the database, so that a backup of that is whole."""

    station = models.ForeignKey(Station, models.PROTECT, related_name="attachments")
    sha256 = models.CharField(max_length=64)
    content = models.BinaryField()

    class Meta:
        constraints = (models.UniqueConstraint(fields=["station", "sha256"], name="attachment_once"),)

    def __str__(self) -> str:
        return self.sha256


class RouteBook(models.Model):
    """The routes of an interlocking table, as drawn up. A trigger refuses any change."""

    fingerprint = models.CharField(max_length=64, primary_key=True)
    source = models.TextField()

    def __str__(self) -> str:
        return self.fingerprint
