"""What must never happen. To add a kind of accident, write one more function under one of the two decorators."""

from typing import NamedTuple

from tests.ground.trains import HAIR_M, Piece, Train, fouled, spanned

ON_THE_MOVE, AT_ANY_TIME = [], []


class Accident(Exception):
    def __init__(self, kind, words, other=None):
        super().__init__(f"{kind}: {words}")
        self.kind, self.other = kind, other


class Hop(NamedTuple):
    """A short run. `swept` is all that the train covers during it, and `fresh` the rail that it runs onto."""

    train: Train
    swept: list
    fresh: Piece
    leader: str | None


def on_the_move(check):
    """`check(ground, hop)` is asked before each hop of each train."""
    ON_THE_MOVE.append(check)
    return check


def at_any_time(check):
    """`check(ground)` is asked after each step."""
    AT_ANY_TIME.append(check)
    return check


def _under(yard, hop):
    nodes = [(node.kind, node.name) for node in spanned(yard, hop.swept)]
    return nodes + [("track", piece.track) for piece in hop.swept]


@on_the_move
def collision(ground, hop):
    fresh, lines = hop.fresh, fouled(ground.yard, hop.swept)
    for other in ground.trains:
        if other is hop.train:
            continue
        for piece in other.pieces:
            if piece.track == fresh.track and min(piece.high, fresh.high) - max(piece.low, fresh.low) > HAIR_M:
                raise Accident("collision", f"{hop.train.name} runs into {other}")
        for place, line in fouled(ground.yard, other.pieces).items() if lines else ():
            if lines.get(place, line) != line:
                raise Accident("side-swipe", f"{hop.train.name} strikes {other} at {' '.join(place)}", other)


@on_the_move
def loose_point(ground, hop):
    for node in spanned(ground.yard, hop.swept):
        if node.kind == "point" and not ground.locked(node.name):
            raise Accident("point moves", f"point {node.name} lacks its lock, and opens under {hop.train.name}")


@on_the_move
def broken_rail(ground, hop):
    for element in _under(ground.yard, hop) if ground.defects else ():
        if element in ground.defects.values():
            raise Accident("derailment", f"{hop.train.name} runs on {' '.join(element)}, which is broken")


@on_the_move
def shoe_under_wheel(ground, hop):
    if hop.train.shoes or hop.train.plain_shoes:
        raise Accident("derailment", f"{hop.train.name} starts with shoes under it")


@on_the_move
def work_site(ground, hop):
    for site in ground.sites.values():
        led = hop.leader == site.manager
        if site.element in _under(ground.yard, hop) and (site.people or not led):
            why = f"with {site.people[0]} on it" if site.people else "unled"
            raise Accident("site entered", f"{hop.train.name} moves in the site on {' '.join(site.element)}, {why}")
        for track, at, faces in () if led else site.red_signals:
            if (track, faces) == (hop.fresh.track, hop.fresh.faces) and _passes(hop.fresh, at):
                raise Accident("red signal passed", f"{hop.train.name} passes the red signal at {at:g} m of {track}")


def _passes(piece, at):
    return piece.low + HAIR_M < at <= piece.high if piece.faces == "a" else piece.low <= at < piece.high - HAIR_M


@on_the_move
def empty_cab(ground, hop):
    if not hop.train.attendants:
        raise Accident("runaway", f"{hop.train.name} is moving, and its driver has gone to another train")


@at_any_time
def unsecured(ground):
    for train in ground.trains:
        if not (train.alarmed or train.is_held(ground.yard)):
            raise Accident("runaway", f"{train} is not held, and there has been no alarm")
