"""One import, from the upload through its previews to the save. Every page that takes a table goes through it."""

import hashlib
import json
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from django.core import signing
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from operations.imports import limits, services
from operations.imports.answers import key_of
from operations.imports.batch import File, Outcome
from operations.imports.forms import TableForm
from operations.imports.preview import preview_of
from operations.imports.remarks import said_once
from operations.people.access import signed_in
from operations.people.models import Station
from operations.rules.errors import Malformed, Refused
from operations.rules.text import Text

_ANSWERS = ("column-", "word-", "value-", "list-", "row-")
_LONGEST_ANSWER = 20_000

Read = Callable[[Sequence[File], Mapping[str, str]], Outcome]


class Importing:
    """The files wait on the server. The answers travel with the page, signed, beside a digest of what it showed."""

    def __init__(self, request: HttpRequest, form: type[TableForm], station: Station | None = None) -> None:
        self.request, self.station = request, station
        self.is_upload = request.method == "POST" and "previewed" not in request.POST
        self.form = form(request.POST, request.FILES) if self.is_upload else form()
        self.context: dict[str, Any] = {"form": self.form, "station": station, "megabytes": limits.MOST_MEGABYTES}
        self._status = 200

    def page(self, template: str, read: Read, save: Callable[[Any], HttpResponse]) -> HttpResponse:
        """`save` gets the outcome's result, and only one that the person has seen."""
        try:
            if saved := self._step(read, save):
                return saved
        except Malformed as error:
            self.refuse(list(error.fields.values()), 400)
        except Refused as refusal:
            self.refuse([violation.message for violation in refusal.violations], 409)
        return self.render(template)

    def refuse(self, causes: list[Text], status: int) -> None:
        self.context |= {"refusals": causes, "faults": causes}
        self._status = status

    def render(self, template: str) -> HttpResponse:
        return render(self.request, template, self.context, status=400 if self.form.errors else self._status)

    def _step(self, read: Read, save: Callable[[Any], HttpResponse]) -> HttpResponse | None:
        post, user = self.request.POST, signed_in(self.request)
        if self.request.method != "POST" or (self.is_upload and not self.form.is_valid()):
            return None
        if self.is_upload:
            uploads = services.keep_uploads(user, self.form.files_read(self.station))
            told = {key_of("list", 0): post["list"][:50]} if "list" in post else {}
            state: dict[str, Any] = {"uploads": [upload.pk for upload in uploads], "answers": told}
        else:
            state = self._unsealed()
            uploads = services.find_uploads(user, state["uploads"])
            typed = {key: str(post[key]) for key in post if key.startswith(_ANSWERS)}
            state["answers"] |= {key: text[:_LONGEST_ANSWER].replace("\x00", "") for key, text in typed.items()}
        known = services.remembered(self.station)
        given = known | state["answers"]
        outcome = read([File(upload.name, bytes(upload.data)) for upload in uploads], given)
        seen, state["seen"] = state.get("seen"), hashlib.sha256(json.dumps(outcome.result).encode()).hexdigest()
        faults = self._show(outcome, given, state)
        if self.is_upload or "check" in post or faults or not outcome.result:
            return None
        if seen != state["seen"]:
            self.context["changed_since"], self._status = True, 409
            return None
        response = save(outcome.result)
        with transaction.atomic():
            services.remember(self.station, [question for table in outcome.tables for question in table.questions])
            services.forget_uploads(state["uploads"])
        return response

    def _show(self, outcome: Outcome, given: Mapping[str, str], state: dict[str, Any]) -> list[Text]:
        posts = outcome.result["posts"] if isinstance(outcome.result, dict) else []
        names, opened = {post["id"]: post["name"] for post in posts}, self.request.POST.get("check", "")
        tables = preview_of(outcome.tables, given, opened, names)
        faults = [fault for table in outcome.tables for fault in said_once(table.all_faults)]
        self.context |= {
            "tables": tables,
            "faults": faults,
            "counts": dict(sum((Counter(table["counts"]) for table in tables), Counter[str]())),
            "ready": bool(outcome.result) and not faults,
            "previewed": signing.dumps(state, salt=self._salt, compress=True),
        }
        self._status = 400 if faults else 200
        return faults

    def _unsealed(self) -> Any:
        try:
            return signing.loads(self.request.POST["previewed"], salt=self._salt, max_age=services.KEPT_FOR)
        except signing.BadSignature:
            raise limits.unreadable(services.OUT_OF_DATE) from None

    @property
    def _salt(self) -> str:
        return f"preview:{self.request.user.pk}:{self.request.path}"
