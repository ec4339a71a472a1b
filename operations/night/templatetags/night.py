"""A night's times, which are kept in seconds."""

from django import template

from operations.night.showing import timeline

register = template.Library()


@register.filter
def time_of_day(seconds: int) -> str:
    return timeline.time_of_day(seconds)


@register.filter
def minutes(seconds: int) -> int:
    return max(seconds // 60, 1)
