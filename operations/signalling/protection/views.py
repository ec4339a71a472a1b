"""The protection page."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from operations.people.access import staff_page
from operations.rules.act.rulebooks import RULEBOOK_NAMES
from operations.signalling.protection.diagram import diagram_of
from operations.signalling.protection.forms import ProtectionForm


@require_safe
@staff_page()
def protection(request: HttpRequest) -> HttpResponse:
    form = ProtectionForm(request.GET if "site" in request.GET else None, initial={"rulebook": request.GET.get("book")})
    context: dict[str, object] = {"form": form}
    if answer := form.answer():
        site, found = answer
        context |= {
            "asked": site,
            "found": found,
            "rulebook_name": RULEBOOK_NAMES[site.rulebook],
            "site_name": dict(form["site"].field.widget.choices)[site.site],
            "tracks_name": dict(form["tracks"].field.widget.choices)[site.tracks],
            "diagram": diagram_of(site, found) if found.marks else "",
        }
    return render(request, "signalling/protection.html", context, status=400 if form.errors else 200)
