"""A stored act may hold anything under a name that was an unknown field then, and has a meaning now."""

from typing import Annotated, Any

from pydantic import Field, TypeAdapter, ValidationError

from operations.rules.act import (
    MOST_FACILITIES,
    MOST_POWER_SECTIONS,
    Arrangement,
    Content,
    Facility,
    Mirrored,
    Part,
    Point,
    PowerSection,
    Signal,
    Track,
)

_LISTS: dict[str, TypeAdapter[Any]] = {
    "power_sections": TypeAdapter(Annotated[list[PowerSection], Field(max_length=MOST_POWER_SECTIONS)]),
    "facilities": TypeAdapter(Annotated[list[Facility], Field(max_length=MOST_FACILITIES)]),
    "mirrored": TypeAdapter(Mirrored | None),
    "arrangement": TypeAdapter(Arrangement),
}
_LATER_FIELDS: dict[str, tuple[type[Part], tuple[str, ...]]] = {
    "tracks": (Track, ("cable", "no_stabling", "capacity_cars", "contact_rail", "extent", "note")),
    "points": (Point, ("normal_leads_to", "note")),
    "signals": (Signal, ("facing", "note")),
}
_FIELDS: dict[str, dict[str, TypeAdapter[Any]]] = {
    part: {name: TypeAdapter(shape.model_fields[name].rebuild_annotation()) for name in names}
    for part, (shape, names) in _LATER_FIELDS.items()
}


def readable(content: Content) -> Content:
    """A value of another form goes under another name, where it is still an unknown field, with its warning."""
    return _readable(content, _LISTS) | {
        part: [_readable(one, forms) for one in content[part]] for part, forms in _FIELDS.items() if part in content
    }


def _readable(part: Content, forms: dict[str, TypeAdapter[Any]]) -> Content:
    for name, form in forms.items():
        if name in part:
            try:
                form.validate_python(part[name])
            except ValidationError:
                part = _set_aside(part, name)
    return part


def _set_aside(part: Content, field: str) -> Content:
    name = field
    while name in part:
        name = f"old_{name}"
    return {name if key == field else key: value for key, value in part.items()}
