"""Every field of the act, found by walking the model, and an act in which each has a value that can be changed."""

from copy import deepcopy
from typing import NamedTuple

from operations.rules.act import Act
from operations.rules.act.parts import GENERAL, LISTS

SCHEMA = Act.model_json_schema()
NAMES = ("71", "72", "73")
# `format` has one value. The other two are not typed in, and have tests of their own.
APART = ("format", "guesses", "drawing", "mirrored", "arrangement")


class Field(NamedTuple):
    """`part` is empty for a field of the act itself. A dot in `name` leads into an object."""

    part: str
    name: str
    schema: dict

    def __str__(self):
        return f"{self.part}.{self.name}".lstrip(".")

    @property
    def item(self):
        items = GENERAL if not self.part else LISTS[self.part].items if self.part in LISTS else ()
        return next((item for item in items if item.name == self.name), None)

    def holder(self, content, index=0):
        holder = content[self.part][index] if self.part else content
        *outer, last = self.name.split(".")
        for step in outer:
            holder = holder.setdefault(step, {})
        return holder, last

    def value(self, content):
        holder, key = self.holder(content)
        return holder.get(key)


def resolved(schema):
    if "anyOf" in schema:
        return resolved(next(one for one in schema["anyOf"] if one.get("type") != "null"))
    return SCHEMA["$defs"][schema["$ref"].rpartition("/")[2]] if "$ref" in schema else schema


def walk(schema, part="", path=""):
    for name, inner in schema["properties"].items():
        inner = resolved(inner)
        if schema is SCHEMA and name in APART:
            continue
        if "properties" in inner:
            yield from walk(inner, part, f"{path}{name}.")
        elif schema is SCHEMA and "properties" in (element := resolved(inner.get("items", {}))):
            yield from walk(element, name)
        else:
            yield Field(part, path + name, inner)


FIELDS = list(walk(SCHEMA))


def two_values(field, schema, owner):
    if field.name == "id":
        return owner, "74"
    if schema.get("type") == "array":
        return [[value] for value in two_values(field, resolved(schema["items"]), owner)]
    if "enum" in schema:
        return schema["enum"][0], schema["enum"][-1]
    if "examples" in schema:
        return schema["examples"]
    if field.item and field.item.refers_to:
        return NAMES[1:]
    if field.item and field.item.form == "port":
        return f"joint:{field.name}{owner}", "boundary"
    if schema.get("pattern") == "^[0-9a-f]{64}$":
        return "a" * 64, "b" * 64
    texts = f"Old {field} {owner}", f"New {field} {owner}"
    return {"boolean": (False, True), "integer": (21, 22), "number": (21.5, 22.5), "string": texts}[schema["type"]]


def full_act():
    content = {"format": 1} | {field.part: [{} for _ in NAMES] for field in FIELDS if field.part}
    for field in FIELDS:
        for index, owner in enumerate(NAMES if field.part else NAMES[:1]):
            holder, key = field.holder(content, index)
            holder[key] = two_values(field, field.schema, owner)[0]
    return content


def changed(content, field):
    """With another value in this one field, of the first element if it is a list's."""
    holder, key = field.holder(content := deepcopy(content))
    holder[key] = two_values(field, field.schema, NAMES[0])[1]
    return content
