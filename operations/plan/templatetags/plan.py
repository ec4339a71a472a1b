from django import template

from operations.plan.legend import Entry, legend
from operations.plan.svg import drawing_of
from operations.rules.act.layout import Layout

register = template.Library()

# What a plan gets of a 1366×768 console: above the work, beside it, or across the whole page.
_FRAMES = {"usual": (950, 360), "tall": (900, 620), "long": (1340, 290)}
_LEGIBLE = 0.95
_WORTH_A_CHANGE = 1.1


@register.filter
def plan_shape(layout: Layout) -> str:
    """By the act alone, so that no road moves between a click on a train and the click on its track."""
    bounds = drawing_of(layout).bounds
    scales = {shape: min(width / bounds.width, height / bounds.height) for shape, (width, height) in _FRAMES.items()}
    best = max(scales, key=scales.__getitem__)
    return best if scales["usual"] < min(_LEGIBLE, scales[best] / _WORTH_A_CHANGE) else "usual"


@register.simple_tag
def plan_legend(live: object, power: object = False) -> list[Entry]:
    return legend(live=bool(live), power=bool(power))


@register.filter
def shows_power(plan: object) -> bool:
    return 'data-kind="power_section"' in str(plan)
