"""A kind's two partials, templates/console/kinds/NAME/desk.html and phone.html. Each part is a `{% block %}`."""

from functools import cache

from django.core.exceptions import ImproperlyConfigured
from django.template import Engine, Template, TemplateDoesNotExist
from django.template.loader_tags import BlockNode

# A part that a kind has no use for is written empty, so that none can be forgotten.
PARTS = {
    "desk": (
        "title",  # the card's heading
        "progress",  # how far the work has got
        "listen",  # what the director listens for in the repeat
        "heard",  # the fields for a wrong repeat
        "as_ordered",  # the fields and buttons for the report that is expected
        "report",  # the fields for any other report
        "report_buttons",  # more buttons for that report
        "under_way",  # other forms while the work goes on
        "planned",  # a `step` of the planner's way, which is no order yet
    ),
    "phone": (
        "classes",  # more classes for the card, each after a space
        "stopped",  # what has to stop
        "addressee",  # what goes before the order's words when they are translated
        "figures",  # what stays in sight once it is confirmed
        "under_way",  # other forms while the work goes on
        "repeat",  # the repeat's fields; it sees only `fields`
        "report_keyboard",  # the switch to letters, if the report needs it
        "report",  # the report's fields; it sees only `fields`, `securings`, `locks` and `has_exit`
    ),
}


@cache
def parts_of(kind: str, screen: str) -> dict[str, Template]:
    name, engine = f"console/kinds/{kind}/{screen}.html", Engine.get_default()
    try:
        partial = engine.get_template(name)
    except TemplateDoesNotExist:
        raise ImproperlyConfigured(f"Orders of the kind {kind!r} have no template {name}.") from None
    parts = {}
    for block in partial.nodelist:
        if isinstance(block, BlockNode):
            parts[block.name] = Template("", partial.origin, name, engine)
            parts[block.name].nodelist = block.nodelist
    if missing := [part for part in PARTS[screen] if part not in parts]:
        raise ImproperlyConfigured(f"{name} lacks these blocks: {', '.join(missing)}.")
    return parts
