"""What a move runs over: the path ahead, and everything under the train."""

from operations.rules.act.layout import Layout
from operations.rules.station.fouling import Part, parts_of, parts_under
from operations.rules.station.state import Path, State


def under_train(layout: Layout, state: State, stock: str, track: str) -> list[Part]:
    """Nothing, if the train is not on this track."""
    found = state.find_on(track, stock)
    return parts_under(layout, state, *found) if found else []


def swept(layout: Layout, state: State, stock: str, path: Path) -> list[Part]:
    return list(dict.fromkeys((*parts_of(path), *under_train(layout, state, stock, path.tracks[0]))))


def names_of(parts: list[Part], kind: str) -> list[str]:
    return [name for part, name in parts if part == kind]
