"""Choosing a language."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest, HttpResponseRedirect
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from operations.people import services
from operations.people.models import Language, Staff
from operations.people.shapes import StaffChanges
from operations.rules.shapes import parse

YEAR_S = 365 * 24 * 3600


@require_POST
def choose_language(request: HttpRequest) -> HttpResponse:
    language = request.POST.get("language", "")
    if language not in Language.values:
        return HttpResponseBadRequest(_("There is no such language."), content_type="text/plain; charset=utf-8")
    if isinstance(request.user, Staff):
        services.change_staff(request.user, parse(StaffChanges, {"language": language}))
    back = request.POST.get("next") or request.headers.get("Referer", "")
    is_ours = url_has_allowed_host_and_scheme(back, request.get_host(), request.is_secure())
    response = HttpResponseRedirect(back if is_ours else "/")
    # The cookie serves the sign-in page, where nobody's saved choice is known.
    response.set_cookie(settings.LANGUAGE_COOKIE_NAME, language, YEAR_S, secure=request.is_secure(), samesite="Lax")
    return response
