"""What the picks of a train and a destination mean: from which track it sets out, to which, and up to what stock."""

from dataclasses import dataclass

from operations.console.scene import Scene
from operations.rules.act.layout import Layout
from operations.rules.checks.path import points_to_set
from operations.rules.station.joining import Place
from operations.rules.station.paths import candidate_paths, path_length
from operations.rules.station.state import Path, State

# The pick `to` is a track, or this and a train's number.
UP_TO = "stock:"


@dataclass(frozen=True, slots=True)
class Aim:
    origin: str
    destination: str
    approach: str | None = None


def aim_of(scene: Scene, train: Place, to: str) -> Aim | None:
    layout, state = scene.layout, scene.state
    if track := layout.tracks.spelling(to):
        return aim_at_track(layout, state, train, track)
    other = state.locate(to.removeprefix(UP_TO)) if to.startswith(UP_TO) else None
    return aim_at_train(layout, state, train, other) if other and other != train else None


def aim_at_track(layout: Layout, state: State, train: Place, track: str) -> Aim:
    under = tracks_under(train)
    if track in under and len(under) > 1:
        # To draw in is a move like any other, so the train must fit.
        return Aim(under[under.index(track) - 1 if track != under[0] else 1], track)
    way = next(iter(candidate_paths(layout, state, train[0], track)), None)
    return aim_along(train, way) if way else Aim(train[0], track)


def aim_along(train: Place, way: Path) -> Aim:
    """It sets out from where its leading end is: a signal that is already beside the train is not one to pass."""
    under, ahead = tracks_under(train), way.tracks[:-1]
    return Aim(next((track for track in reversed(ahead) if track in under), way.tracks[0]), way.tracks[-1])


def aim_at_train(layout: Layout, state: State, train: Place, other: Place) -> Aim:
    stock, theirs = other[1].stock, tracks_under(other)
    if shared := next((track for track in tracks_under(train) if track in theirs), None):
        return Aim(shared, shared, stock)
    ways = [way for track in theirs for way in candidate_paths(layout, state, train[0], track)]
    if not ways:
        return Aim(train[0], other[0], stock)
    aim = aim_along(
        train, min(ways, key=lambda way: (len(points_to_set(layout, state, way)), path_length(layout, way)))
    )
    return Aim(aim.origin, aim.destination, stock)


def tracks_under(train: Place) -> tuple[str, ...]:
    return train[1].tracks or (train[0],)
