from django import template

from operations.plan.legend import Entry, legend

register = template.Library()


@register.simple_tag
def plan_legend(live: object) -> list[Entry]:
    return legend(live=bool(live))
