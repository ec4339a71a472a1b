"""What is really so. Nothing here knows what the record says."""

from dataclasses import dataclass, field

from tests.ground.accidents import ON_THE_MOVE, Accident, Hop
from tests.ground.trains import HAIR_M, entering, fouled, front, spanned
from tests.ground.voltage import ContactRail
from tests.ground.yard import OTHER, Yard

LOCKS = ("none", "latch", "padlock")


@dataclass
class Site:
    element: tuple
    manager: str
    power_off: bool = False
    called_protected: bool = False  # what its people's phones show
    given_back: bool = False
    people: list = field(default_factory=list)
    # Each is a track, metres from its end `a`, and the end that a train faces on its way to the site.
    red_signals: list = field(default_factory=list)


class Ground:
    def __init__(self, act):
        self.yard, self.rail = Yard(act), ContactRail(act)
        self.cranked = {}  # who works each central point by handle
        # A point whose blades are half way lies "unknown".
        self.lie = {name: point.get("normal") or "plus" for name, point in self.yard.points.items()}
        self.lock = {name: self.lock_needed(name) for name in self.yard.points}
        self.trains, self.sites, self.defects = [], {}, {}

    def train(self, name):
        return next((train for train in self.trains if train.name == name), None)

    def on_track(self, track):
        """The trains that have any part on it, from end `a`."""
        found = [(piece.low, train) for train in self.trains for piece in train.pieces if piece.track == track]
        return [train for _, train in sorted(found, key=lambda pair: pair[0])]

    def by_hand(self, point):
        return point in self.cranked or self.yard.points[point]["control"] == "hand"

    def lock_needed(self, point):
        if point in self.cranked:
            return "padlock"
        lock = self.yard.points[point].get("lock") or "none"
        return "latch" if lock == "none" and self.by_hand(point) else lock

    def locked(self, point):
        return LOCKS.index(self.lock[point]) >= LOCKS.index(self.lock_needed(point))

    def train_over(self, point):
        for train in self.trains:
            if any(node.kind == "point" and node.name == point for node in spanned(self.yard, train.pieces)):
                return train
        return None

    def free(self, point):
        return not any(map(self.train_over, self.yard.gang(point)))

    def move_point(self, point, lie):
        if lie != self.lie[point] and (train := self.train_over(point)):
            raise Accident("point moves", f"point {point} is moved under {train}")
        self.lie[point] = lie

    def next_track(self, track, end):
        """Where the rails lead from the end of a track, as the points lie."""
        node = self.yard.node[track, end]
        for onward, lie in self.yard.beyond[track, end]:
            if lie is None or lie == self.lie[node.name]:
                return onward
        if node.kind == "point":
            raise Accident("run-through", f"point {node.name} lies {self.lie[node.name]}, and is met from {track}")
        raise Accident("overrun", f"a train runs past the {node.kind} of track {track}")

    def ahead(self, pieces):
        """The pieces, with an empty one on the next track if the head is at the very end of its own."""
        head = pieces[-1]
        if head.to_end(self.yard, head.faces) > HAIR_M:
            return pieces
        return [*pieces, entering(self.yard, *self.next_track(head.track, head.faces))]

    def hop(self, train, metres, leader=None):
        """Run forward by so much, or to the end of a track. An accident leaves the train where it was."""
        *behind, head = self.ahead(train.pieces)
        metres = min(metres, head.to_end(self.yard, head.faces))
        swept = [*behind, head.longer(metres)]
        hop = Hop(train, swept, front(swept, metres)[0], leader)
        for check in ON_THE_MOVE:
            check(self, hop)
        train.pieces = front(swept, train.length)
        return metres

    def gap(self, head, trains):
        """How far it is from a head to the nearest of these trains in front on the same track, and which that is."""
        gaps = [
            (head.low - piece.high if head.faces == "a" else piece.low - head.high, train)
            for train in trains
            for piece in train.pieces
            if piece.track == head.track
        ]
        return min((pair for pair in gaps if pair[0] > -HAIR_M), key=lambda pair: pair[0], default=(None, None))

    def touching(self, train):
        """Each train that stands buffer to buffer with this one, with the pieces of this one as they face it."""
        others = [other for other in self.trains if other is not train]
        for pieces in train.ends():
            try:
                gap, other = self.gap(self.ahead(pieces)[-1], others)
            except Accident:
                continue
            # They cannot meet over a point of which a third train stands foul.
            node = self.yard.node[pieces[-1].track, pieces[-1].faces][:2]
            foul = (one for one in others if one is not other and node in fouled(self.yard, one.pieces))
            if other and gap < HAIR_M and (pieces[-1].track in other.tracks or not any(foul)):
                yield pieces, other

    def on_a_road(self, train):
        return not fouled(self.yard, train.pieces) and self.yard.links.isdisjoint(train.tracks)

    def put_up_red_signals(self, site, signals):
        """Where the product says that they are to stand."""
        site.red_signals = [place for signal in signals if (place := self._red_signal(site, **signal))]

    def _red_signal(self, site, place, track, end, distance_m, **_):
        yard = self.yard
        if place == "site":
            return None
        node = yard.node[track, end]
        at_site = (node.kind, node.name) == site.element
        if place != "distance":
            at = 0 if end == "a" else yard.length[track]
            return track, at, end if at_site else OTHER[end]
        onward = [((track, OTHER[end]), None)] if at_site else yard.beyond[track, end]
        while len(onward) == 1:
            (track, outward), _ = onward[0]
            if distance_m <= yard.length[track]:
                return track, distance_m if outward == "b" else yard.length[track] - distance_m, OTHER[outward]
            distance_m -= yard.length[track]
            onward = yard.beyond[track, outward]
        return None
