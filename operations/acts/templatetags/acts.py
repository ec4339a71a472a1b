from django import template

from operations.acts.models import ActVersion, Status

register = template.Library()


@register.simple_tag
def acts_awaiting_approval() -> int:
    return ActVersion.objects.filter(status=Status.SUBMITTED).count()
