"""The files of appendices, kept under their SHA-256."""

import hashlib
from collections.abc import Iterator

from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header

from operations.acts.layouts import layout_of_version
from operations.acts.models import ActVersion, Attachment
from operations.people.access import require
from operations.people.models import Staff, Station
from operations.rules.act.findings import Finding
from operations.rules.errors import Malformed
from operations.rules.roles import Role
from operations.rules.text import Text

MAX_MEGABYTES = 20
MAX_BYTES = MAX_MEGABYTES * 1024 * 1024
TOO_LARGE = Text("The size limit is {limit} MB.", limit=MAX_MEGABYTES)


def store_attachment(station: Station, user: Staff, data: bytes) -> str:
    require(user, Role.STATION_CHIEF)
    if not 0 < len(data) <= MAX_BYTES:
        raise Malformed({"file": TOO_LARGE if data else Text("The file is empty.")})
    sha256 = hashlib.sha256(data).hexdigest()
    Attachment.objects.bulk_create([Attachment(station=station, sha256=sha256, content=data)], ignore_conflicts=True)
    return sha256


def absent_files(act: ActVersion) -> Iterator[Finding]:
    """An appendix that names no file is one kept on paper."""
    named = [one for one in layout_of_version(act).act.appendices if one.sha256 or one.file_name]
    files = Attachment.objects.filter(station=act.station_id, sha256__in=[one.sha256 for one in named])
    stored = set(files.values_list("sha256", flat=True))
    for appendix in named:
        if appendix.sha256 not in stored:
            message = Text("The file of appendix {name} has not been uploaded.", name=appendix.id)
            yield Finding("file-missing", "appendix", appendix.id, "file", message)


def download(station: Station, sha256: str, name: str) -> HttpResponse:
    """Never shown in the browser: the file may be a page with scripts."""
    attachment = station.attachments.filter(sha256=sha256).first()
    if attachment is None:
        raise Http404
    plain = "".join(letter if letter.isprintable() and letter not in '/\\"' else "_" for letter in name)
    headers = {"Content-Disposition": content_disposition_header(True, plain), "X-Content-Type-Options": "nosniff"}
    return HttpResponse(bytes(attachment.content), content_type="application/octet-stream", headers=headers)
