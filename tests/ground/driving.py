"""How a driver takes a train where an order says. He trusts it: he looks out only for what it warns him of."""

from dataclasses import dataclass

from tests.ground.accidents import Accident
from tests.ground.trains import HAIR_M, front


@dataclass
class Run:
    tracks: list  # as ordered; the last is the destination
    warned: bool = False  # of stock on the destination
    approach: str | None = None
    leader: str | None = None
    leaves: bool = False
    draws_up: bool = False
    # Nobody is in the leading cab, or the brakes fail: he cannot stop for what he is warned of.
    blind: bool = False


def set_out(yard, train, ordered):
    """Take the cab that leads along the way ordered, or towards it. Gives the tracks to run over, if there is one."""
    for pieces in train.ends():
        if any((piece.track, piece.faces) in ordered for piece in pieces):
            train.pieces = pieces
            return [track for track, _ in ordered]
    leads = [(way, pieces) for pieces in train.ends() for way in yard.ways(pieces[-1]) if way.tracks[-1] == ordered[0]]
    if not leads:
        return None
    lead, train.pieces = min(leads, key=lambda pair: len(pair[0].tracks))
    return [track for track, _ in (*lead.tracks, *ordered)]


def drive(ground, train, run, chance):
    """Yields after each hop, and ends where the driver stops of his own accord."""
    yard, goal = ground.yard, run.tracks[-1]
    on_sight = run.warned or run.approach or run.draws_up
    beyond_the_mark = chance.choice([0, 5, 40, 1000])
    if goal in train.tracks[:-1]:
        return
    while True:
        head = train.head
        there, to_end = head.track == goal, head.to_end(yard, head.faces)
        if there and to_end < HAIR_M and run.leaves and yard.node[goal, head.faces].kind == "boundary":
            ground.trains.remove(train)
            return
        # On a track that he is told is clear, he draws in until his tail is inside.
        must = 0 if on_sight else sum(piece.high - piece.low for piece in train.pieces if piece.track != goal)
        if there and must < HAIR_M and to_end < HAIR_M:
            return
        head = ground.ahead(train.pieces)[-1]
        if head.track not in run.tracks and head.track not in train.tracks:
            if there:
                raise Accident("overrun", f"{train} does not fit on track {goal}")
            raise Accident("wrong road", f"{train} is turned onto track {head.track}")
        metres = min(head.to_end(yard, head.faces), chance.choice([15, 60, 400, 400]))
        if head.track == goal and (on_sight or must < HAIR_M or run.leaves):
            metres = min(metres, _to_red_signal(ground, head, run.leader))
        if head.track == goal and not (run.leaves or run.approach):
            outside = train.length - (head.high - head.low)
            metres = min(metres, outside if outside > HAIR_M else beyond_the_mark)
            beyond_the_mark -= 0 if outside > HAIR_M else metres
        seen = _looked_for(ground, train, run, head.track == goal)
        gap, _ = ground.gap(head, seen)
        metres = metres if gap is None else min(metres, gap)
        if metres < HAIR_M or not _hop(ground, train, metres, run, seen):
            return
        yield


def _looked_for(ground, train, run, at_goal):
    if run.blind:
        return []
    return [
        other
        for other in ground.trains
        if other is not train
        and (other.name == run.approach or (at_goal and run.warned and run.tracks[-1] in other.tracks))
    ]


def _hop(ground, train, metres, run, seen):
    """He also stops short of the side of a train that he is looking out for."""
    try:
        ground.hop(train, metres, run.leader)
    except Accident as accident:
        if accident.kind == "side-swipe" and accident.other in seen:
            return False
        raise
    return True


def _to_red_signal(ground, head, leader):
    at = front([head], 0)[0].low
    ahead = [
        at - place if faces == "a" else place - at
        for site in ground.sites.values()
        if site.manager != leader
        for track, place, faces in site.red_signals
        if (track, faces) == (head.track, head.faces)
    ]
    return min((metres for metres in ahead if metres > -HAIR_M), default=float("inf"))
