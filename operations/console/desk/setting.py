"""What stands still on a board while trains move. The parts that show only this are kept from step to step."""

from collections.abc import Hashable
from dataclasses import fields
from weakref import WeakKeyDictionary

from operations.console.scene import Scene
from operations.rules.act.layout import Layout
from operations.rules.station.state import State

_MOVING = ("orders", "tracks", "period", "last_number", "stock_seq", "due_back")
_STANDING = [field.name for field in fields(State) if field.name not in _MOVING]

_latest: WeakKeyDictionary[Layout, tuple[object, object]] = WeakKeyDictionary()


def setting_of(scene: Scene, *more: object) -> Hashable:
    """The same value for as long as the reader, the staff, `more` and all the state but orders and trains stay so."""
    # Whatever is picked, and whether a handover sheet is owed, may depend on anything.
    if scene.query or scene.state.vacated:
        return None
    facts = scene.station.code, scene.staff, [getattr(scene.state, name) for name in _STANDING], more
    kept = _latest.get(scene.layout)
    if kept is None or kept[0] != facts:
        kept = _latest[scene.layout] = facts, object()
    return kept[1], scene.desk.person
