"""The rails, read from an act's JSON. A point or diamond has no length: tracks run right up to it."""

from typing import NamedTuple

OTHER = {"a": "b", "b": "a"}
MOST_WAYS = 80
ACROSS = {"a1": "a2", "a2": "a1", "b1": "b2", "b2": "b1"}


class Node(NamedTuple):
    """What the end of a track meets."""

    kind: str
    name: str = ""
    leg: str = ""


class Way(NamedTuple):
    """Tracks in running order, each with the end that is ahead, and how the points between them must lie."""

    tracks: tuple
    points: dict

    @property
    def last(self):
        return self.tracks[-1][0]


class Yard:
    def __init__(self, act):
        self.act = act
        self.tracks = {track["id"]: track for track in act["tracks"]}
        self.points = {point["id"]: point for point in act["points"]}
        self.crossings = [crossing["id"] for crossing in act.get("crossings", ())]
        self.length = {name: track["length_m"] for name, track in self.tracks.items()}
        self.links = {name for name, track in self.tracks.items() if track.get("link")}
        self.roads = [name for name in self.tracks if name not in self.links]
        self.shoes = [item["id"] for item in act.get("equipment", ()) if item["kind"] == "brake_shoe"]
        self.shorting_links = [item["id"] for item in act.get("equipment", ()) if item["kind"] == "shorting_link"]
        self.cabled = {name for name, track in self.tracks.items() if track.get("cable")}
        self.node = {(name, end): Node(*track[end].split(":")) for name, track in self.tracks.items() for end in "ab"}
        self.gates = [place for place, node in self.node.items() if node.kind == "boundary"]
        self._meeting, self._ways = {}, {}
        for place, node in self.node.items():
            self._meeting.setdefault(node, []).append(place)
        self.beyond = {place: self._beyond(place) for place in self.node}

    def _beyond(self, place):
        """Each track that follows, with the end then ahead, and the lie of the point that leads there."""
        node = self.node[place]
        if node.kind == "joint":
            entries = [(other, None) for other in self._meeting[node] if other != place]
        elif node.kind == "crossing":
            entries = [(self._meeting[node._replace(leg=ACROSS[node.leg])][0], None)]
        elif node.kind == "point":
            legs = {"plus": "plus", "minus": "minus"} if node.leg == "toe" else {"toe": node.leg}
            entries = [(self._meeting[node._replace(leg=leg)][0], lie) for leg, lie in legs.items()]
        else:
            entries = []
        return [((track, OTHER[end]), lie) for (track, end), lie in entries]

    def gang(self, point):
        """A point, and the one that moves with it."""
        partner = self.points[point].get("paired_with")
        return (point, partner) if partner else (point,)

    def ways(self, head):
        """The nearest ways on from the head of a train, without reversing."""
        start = head.track, head.faces
        if start not in self._ways:
            found = self._ways[start] = [Way((start,), {})]
            for way in found:
                found += self._onward(way) if len(found) < MOST_WAYS else ()
        return self._ways[start]

    def _onward(self, way):
        for onward, lie in self.beyond[way.tracks[-1]]:
            needs = dict.fromkeys(self.gang(self.node[way.tracks[-1]].name), lie) if lie else {}
            agrees = all(way.points.get(point, lie) == lie for point in needs)
            if agrees and all(track != onward[0] for track, _ in way.tracks):
                yield Way((*way.tracks, onward), way.points | needs)

    def shoes_needed(self, track, word):
        """The act's norm. A handbrake does instead only where the track is level."""
        level = self.tracks[track].get("gradient_permille") == 0
        return 0 if word == "handbrake" and level else self.tracks[track].get("securing_shoes") or 0
