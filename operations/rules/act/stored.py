"""A stored act may hold anything under a name that was an unknown field then, and has a meaning now."""

from pydantic import TypeAdapter, ValidationError

from operations.rules.act import MOST_POWER_SECTIONS, Content, PowerSection

_POWER_SECTIONS = TypeAdapter(list[PowerSection])


def readable(content: Content) -> Content:
    """A value of another form goes under another name, where it is still an unknown field, with its warning."""
    if not _are_power_sections(content.get("power_sections", [])):
        content = _set_aside(content, "power_sections")
    tracks = [
        one if isinstance(one.get("cable", False), bool) else _set_aside(one, "cable") for one in content["tracks"]
    ]
    return content | {"tracks": tracks}


def _are_power_sections(value: object) -> bool:
    try:
        return len(_POWER_SECTIONS.validate_python(value)) <= MOST_POWER_SECTIONS
    except ValidationError:
        return False


def _set_aside(part: Content, field: str) -> Content:
    name = field
    while name in part:
        name = f"old_{name}"
    return {name if key == field else key: value for key, value in part.items()}
