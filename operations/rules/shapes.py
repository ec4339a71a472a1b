"""The form of what comes in from outside, with complaints that name the field."""

import unicodedata
from collections.abc import Callable, Mapping
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    PlainValidator,
    StringConstraints,
    ValidationError,
    WithJsonSchema,
)

from operations.rules.errors import Malformed
from operations.rules.names import name_key
from operations.rules.text import Plural, Text

LONGEST_NAME = 32
LONGEST_TRACK_M = 100_000
MOST_COMPLAINTS = 200


class Shape(BaseModel):
    """An unknown field is an error: a misspelt `conditions` must not pass as none."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class Invalid(ValueError):
    """Raised by a validator to complain in the reader's language."""

    def __init__(self, message: Text) -> None:
        super().__init__(message.say("en"))
        self.message = message


def checked_name(name: str) -> str:
    if ":" in name:
        raise Invalid(Text("A name cannot contain a colon."))
    if any(unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp") for letter in name):
        raise Invalid(Text("A name cannot contain control characters."))
    if not name_key(name):
        raise Invalid(Text("The name is empty."))
    return name


def _checked_length(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise Invalid(Text("Expected a number."))
    if not 0 < value <= LONGEST_TRACK_M:
        raise Invalid(Text("Expected a length above 0 and up to {most} m.", most=LONGEST_TRACK_M))
    return value


Name = Annotated[str, StringConstraints(max_length=LONGEST_NAME), AfterValidator(checked_name)]
Title = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]
Remark = Annotated[str, StringConstraints(strip_whitespace=True, max_length=2000)]
Reason = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=2000)]
Login = Annotated[str, StringConstraints(min_length=1, max_length=150)]
# Whole metres stay whole, so that a file reads back as it was written.
Metres = Annotated[float, PlainValidator(_checked_length), WithJsonSchema({"type": "number", "exclusiveMinimum": 0})]

_Limits = Mapping[str, Any]
_COMPLAINTS: dict[str, Callable[[_Limits], Text]] = {
    "missing": lambda _: Text("This field is required."),
    "extra_forbidden": lambda _: Text("There is no such field."),
    "literal_error": lambda c: Text("Expected one of: {choices}.", choices=c["expected"].replace(" or ", ", ")),
    "string_too_short": lambda c: Plural(
        "Expected at least {n} character.", "Expected at least {n} characters.", c["min_length"]
    ),
    "string_too_long": lambda c: Plural(
        "Expected at most {n} character.", "Expected at most {n} characters.", c["max_length"]
    ),
    "too_short": lambda c: Plural("Expected at least {n} item.", "Expected at least {n} items.", c["min_length"]),
    "too_long": lambda c: Plural("Expected at most {n} item.", "Expected at most {n} items.", c["max_length"]),
    "greater_than": lambda c: Text("Expected more than {limit}.", limit=c["gt"]),
    "greater_than_equal": lambda c: Text("Expected at least {limit}.", limit=c["ge"]),
    "less_than": lambda c: Text("Expected less than {limit}.", limit=c["lt"]),
    "less_than_equal": lambda c: Text("Expected at most {limit}.", limit=c["le"]),
    "string_pattern_mismatch": lambda _: Text("This is not in the expected form."),
}
_COMPLAINTS["enum"] = _COMPLAINTS["literal_error"]
_EXPECTED = {
    "string": Text("Expected text."),
    "bool": Text("Expected true or false."),
    "int": Text("Expected a whole number."),
    "float": Text("Expected a number."),
    "finite": Text("Expected a number."),
    "list": Text("Expected a list."),
    "tuple": Text("Expected a list."),
    "dict": Text("Expected an object."),
    "model": Text("Expected an object."),
    "date": Text("Expected a date such as 2030-01-31."),
    "datetime": Text("Expected a time with its zone, such as 2030-01-31T04:00:00+03:00."),
    "timezone": Text("Expected a time with its zone, such as 2030-01-31T04:00:00+03:00."),
}


def _complaint(kind: str, limits: _Limits) -> Text:
    if isinstance(cause := limits.get("error"), Invalid):
        return cause.message
    if kind in _COMPLAINTS:
        return _COMPLAINTS[kind](limits)
    return _EXPECTED.get(kind.partition("_")[0]) or Text("This value cannot be used.")


S = TypeVar("S", bound=BaseModel)


def parse(shape: type[S], data: object) -> S:
    """Read `data` as `shape`, or raise Malformed with every field that is wrong."""
    try:
        return shape.model_validate(data)
    except ValidationError as error:
        fields: dict[str, Text] = {}
        for fault in error.errors(include_url=False, include_input=False)[:MOST_COMPLAINTS]:
            path = ".".join(str(step)[:80] for step in fault["loc"] if step != "[key]") or "body"
            fields.setdefault(path, _complaint(fault["type"], fault.get("ctx", {})))
        raise Malformed(fields) from None
