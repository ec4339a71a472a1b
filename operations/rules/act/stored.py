"""A stored act may hold anything under a name that was an unknown field then, and has a meaning now."""

from typing import Annotated, Any

from pydantic import Field, TypeAdapter, ValidationError

from operations.rules.act import MOST_FACILITIES, MOST_POWER_SECTIONS, Content, Facility, PowerSection

_LISTS: dict[str, TypeAdapter[Any]] = {
    "power_sections": TypeAdapter(Annotated[list[PowerSection], Field(max_length=MOST_POWER_SECTIONS)]),
    "facilities": TypeAdapter(Annotated[list[Facility], Field(max_length=MOST_FACILITIES)]),
}
_TRACK_FLAGS = ("cable", "no_stabling")


def readable(content: Content) -> Content:
    """A value of another form goes under another name, where it is still an unknown field, with its warning."""
    for name, form in _LISTS.items():
        try:
            form.validate_python(content.get(name, []))
        except ValidationError:
            content = _set_aside(content, name)
    return content | {"tracks": [_readable_track(one) for one in content["tracks"]]}


def _readable_track(track: Content) -> Content:
    for flag in _TRACK_FLAGS:
        if not isinstance(track.get(flag, False), bool):
            track = _set_aside(track, flag)
    return track


def _set_aside(part: Content, field: str) -> Content:
    name = field
    while name in part:
        name = f"old_{name}"
    return {name if key == field else key: value for key, value in part.items()}
