"""Links into the editor from the act's own page, which cannot import it."""

from django import template
from django.urls import reverse

from operations.acts.layouts import layout_of_version
from operations.acts.models import ActVersion
from operations.editor.panels import place_of
from operations.rules.act.findings import Finding

register = template.Library()


@register.simple_tag(takes_context=True)
def where_to_mend(context: template.Context, act: ActVersion, finding: Finding) -> str:
    editor = reverse("act-edit", args=[context["station"].code, act.version])
    field = f"#field-{finding.field}" if finding.field else ""
    return editor + place_of(layout_of_version(act), finding).url + field
