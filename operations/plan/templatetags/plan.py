from django import template

from operations.plan.legend import Entry, legend

register = template.Library()


@register.simple_tag
def plan_legend(live: object, power: object = False) -> list[Entry]:
    return legend(live=bool(live), power=bool(power))


@register.filter
def shows_power(plan: object) -> bool:
    return 'data-kind="power_section"' in str(plan)
