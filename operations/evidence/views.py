import logging

from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET

from operations.evidence.export import export_station
from operations.journal.chain import Broken
from operations.people.access import station_page
from operations.people.models import Station
from operations.rules.roles import JOURNAL_EXPORTERS

logger = logging.getLogger(__name__)


@station_page(*JOURNAL_EXPORTERS)
@require_GET
def export(request: HttpRequest, station: Station) -> HttpResponseBase:
    try:
        chunks = export_station(station)
    except (Broken, OSError) as fault:
        logger.error("No export of station %s: %s", station.code, fault)
        messages.error(request, _("The server cannot read its signing key or checkpoints. Tell its operator."))
        return redirect("reports", code=station.code)
    name = f"{station.code}-journal-{timezone.now():%Y-%m-%d}.zip"
    headers = {"Content-Disposition": content_disposition_header(True, name) or "", "Cache-Control": "no-store"}
    return StreamingHttpResponse(chunks, content_type="application/zip", headers=headers)
