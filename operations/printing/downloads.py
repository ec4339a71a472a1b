"""Each document as the answer to a request. Pages and calls share these."""

from django.http import HttpResponse, QueryDict

from operations.acts.services import find_act
from operations.people.models import Staff, Station
from operations.printing.act import act_document, copy_document
from operations.printing.amendments import amendment_document, earlier_version
from operations.printing.press import pdf_response
from operations.printing.register import find_copy
from operations.rules.errors import Malformed
from operations.rules.roles import OVERSEERS
from operations.rules.text import LANGUAGES, Text


def language_asked(station: Station, query: QueryDict) -> str:
    """Paper stays at the station, so it is in the station's language whoever prints it."""
    language = query.get("language") or station.language
    if language not in LANGUAGES:
        raise Malformed({"language": Text("Expected one of: {choices}.", choices=", ".join(LANGUAGES))})
    return language


def act_pdf(station: Station, query: QueryDict, version: int, user: Staff | None = None) -> HttpResponse:
    act, language = find_act(station, version), language_asked(station, query)
    return pdf_response(lambda: act_document(act, language, with_staff=_oversees(user)), language)


def amendments_pdf(station: Station, query: QueryDict, version: int) -> HttpResponse:
    new, language = find_act(station, version), language_asked(station, query)
    old = earlier_version(new, query.get("from", ""))
    return pdf_response(lambda: amendment_document(old, new, language), language)


def copy_pdf(station: Station, query: QueryDict, number: int, user: Staff | None = None) -> HttpResponse:
    copy, language = find_copy(station, number), language_asked(station, query)
    return pdf_response(lambda: copy_document(copy, language, _oversees(user)), language)


def _oversees(user: Staff | None) -> bool:
    """Who has signed for the act is on paper only for those who see it on the screen."""
    return user is not None and user.has_role(*OVERSEERS)
