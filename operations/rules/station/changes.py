"""The state as JSON, and the difference between two states as a JSON merge patch (RFC 7386)."""

from dataclasses import fields
from functools import cache, lru_cache
from operator import attrgetter
from typing import Any

from pydantic import TypeAdapter

from operations.rules.station.state import Order, State

Json = dict[str, Any]

_STATE = TypeAdapter(State)
_ORDER = TypeAdapter(Order)
_FIELDS = tuple(field.name for field in fields(State))
_values_of = attrgetter(*_FIELDS)
_AT_REST = State()
# JSON never has a bare line break inside a value.
_LINE_BREAK = ",\n"


def encode_state(state: State, stored: str = "") -> str:
    """JSON with a line for each field. A line of the `stored` text that still holds is not written again."""
    kept = {name: (value, line) for held, line in _read(stored) if len(held) == 1 for name, value in held.items()}
    lines = []
    for name, value, at_rest in zip(_FIELDS, _values_of(state), _values_of(_AT_REST), strict=True):
        if value == at_rest:
            continue
        was, line = kept.get(name, ((), ""))
        if value != was:
            line = f'"{name}":{_field(name).dump_json(value, exclude_defaults=True).decode()}'
            if stored:
                # The next command will be given this very line, and need not parse it.
                _known(line).setdefault(name, _copied(value))
        lines.append(line)
    return "{" + _LINE_BREAK.join(lines) + "}"


def decode_state(text: str) -> State:
    """Most commands leave the points and the stock alone, so the lines that hold them are read once."""
    return State(**{name: _copied(value) for held, _ in _read(text) for name, value in held.items()})


@lru_cache(maxsize=8)
def _read(text: str) -> list[tuple[dict[str, Any], str]]:
    """What each line holds. A command asks twice: to read the state, and to store it."""
    return [(_read_line(line), line) for line in text[1:-1].split(_LINE_BREAK) if line]


def _read_line(line: str) -> dict[str, Any]:
    if not (held := _known(line)):
        state = _STATE.validate_json(f"{{{line}}}")
        held.update({name: value for name in _FIELDS if (value := getattr(state, name)) != getattr(_AT_REST, name)})
    return held


@lru_cache(maxsize=2048)
def _known(line: str) -> dict[str, Any]:
    """Empty until the line is read or written. The text is the key, so no rollback or other process outdates it."""
    return {}


def encode_order(order: Order) -> str:
    return _ORDER.dump_json(order, exclude_defaults=True).decode()


def decode_order(text: str) -> Order:
    return _ORDER.validate_json(text)


def state_from_json(document: Json) -> State:
    return _STATE.validate_python(document)


def snapshot(state: State) -> State:
    """A copy that later changes do not reach. One level is enough, because the parts are immutable."""
    return State(*map(_copied, _values_of(state)))


def _copied(value: Any) -> Any:
    return value.copy() if type(value) is dict else value


def difference(before: State, after: State) -> Json:
    """Only the parts that were replaced are encoded, so the cost does not grow with the station."""
    patch: Json = {}
    for name, old, new in zip(_FIELDS, _values_of(before), _values_of(after), strict=True):
        if old == new:
            continue
        if isinstance(old, dict):
            gone = {key: value for key, value in old.items() if new.get(key) is not value}
            come = {key: value for key, value in new.items() if old.get(key) is not value}
            patch[name] = _patch(_dumped(name, gone) or {}, _dumped(name, come) or {})
        else:
            patch[name] = _dumped(name, new)
    return patch


def apply_patch(document: Json, patch: Json) -> None:
    for key, value in patch.items():
        if value is None:
            document.pop(key, None)
        elif isinstance(value, dict):
            apply_patch(document.setdefault(key, {}), value)
        else:
            document[key] = value


def _dumped(name: str, value: Any) -> Any:
    """One field as JSON, or None where it is at rest."""
    if value == getattr(_AT_REST, name):
        return None
    return _field(name).dump_python(value, mode="json", exclude_defaults=True)


@cache
def _field(name: str) -> TypeAdapter[Any]:
    return TypeAdapter(State.__annotations__[name])


def _patch(old: Json, new: Json) -> Json:
    patch: Json = {key: None for key in old if key not in new}
    for key, value in new.items():
        if key not in old:
            patch[key] = value
        elif old[key] != value:
            patch[key] = _patch(old[key], value) if isinstance(value, dict) else value
    return patch
