"""What a phone needs to install the page of one's orders, and to open it with no network. Neither is anyone's own."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.urls import reverse
from django.utils.translation import get_language, gettext
from django.views.decorators.http import require_safe

_NIGHT = "#0b0f14"


@require_safe
def manifest(request: HttpRequest) -> JsonResponse:
    icons = [
        {"src": static(f"console/icon-{size}.png"), "sizes": f"{size}x{size}", "type": "image/png", "purpose": purpose}
        for size in (192, 512)
        for purpose in ("any", "maskable")
    ]
    content = {
        "name": f"{gettext('My orders')} · Metro Depot",
        "short_name": "Metro Depot",
        "lang": get_language(),
        "start_url": reverse("own-orders"),
        "scope": "/",
        "display": "standalone",
        "background_color": _NIGHT,
        "theme_color": _NIGHT,
        "icons": icons,
    }
    return JsonResponse(content, content_type="application/manifest+json")


@require_safe
def offline(request: HttpRequest) -> HttpResponse:
    """Drawn without the request, because the phone keeps it after sign-out."""
    return HttpResponse(render_to_string("console/own/offline.html"))
