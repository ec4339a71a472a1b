from django import template
from django.utils.safestring import SafeString

from operations.signalling.figures import figure_of
from operations.signalling.rulebooks.reference import Entry

register = template.Library()


@register.filter
def drawn(entry: Entry | None) -> SafeString:
    """Nothing for a question with no figure, or on a signal that has since left the reference."""
    return figure_of(entry) if entry else SafeString()
