"""Stations for tests: a builder, some shapes that real railways have, and seeded random ones."""

from itertools import count

from operations.rules.act import Act
from operations.rules.act.layout import Layout


def layout_of(act):
    return Layout(Act.model_validate(act))


class Builder:
    """Builds a sound act. Ends are written as in the act file."""

    def __init__(self, name="Test station"):
        self.tracks, self.points, self.crossings, self.signals, self.keys = [], [], [], [], []
        self.name = name
        self._roads, self._links, self._joints = count(1), count(1), count(1)

    def point(self):
        """A new point's toe, plus and minus."""
        name = str(len(self.points) + 1)
        self.points.append({"id": name, "control": "hand", "normal": "plus", "lock": "latch", "post": "SP"})
        return tuple(f"point:{name}:{leg}" for leg in ("toe", "plus", "minus"))

    def crossing(self):
        name = f"X{len(self.crossings) + 1}"
        self.crossings.append({"id": name})
        return tuple(f"crossing:{name}:{leg}" for leg in ("a1", "a2", "b1", "b2"))

    def joint(self):
        return f"joint:J{next(self._joints)}"

    def road(self, a, b, name=None, kind="park", length_m=180):
        self.tracks.append({"id": name or str(next(self._roads)), "kind": kind, "length_m": length_m, "a": a, "b": b})
        return self.tracks[-1]

    def link(self, a, b, length_m=20):
        track = self.road(a, b, f"s{next(self._links)}", length_m=length_m)
        track["link"] = True
        return track

    def signal(self, track, end, **fields):
        name = f"М{len(self.signals) + 1}"
        self.signals.append({"id": name, "track": track["id"], "end": end, "kind": "shunting", **fields})

    def ladder(self, roads, along="plus"):
        """The first toe, and the ends of the roads in order; the ladder carries on by each point's `along` leg."""
        first, onward, ends = None, None, []
        for _ in range(roads - 1):
            toe, plus, minus = self.point()
            if onward:
                self.link(onward, toe)
            first = first or toe
            onward, road = (plus, minus) if along == "plus" else (minus, plus)
            ends.append(road)
        return first, [*ends, onward]

    def crossover(self):
        """The west ends and the east ends, of the line it leaves and of the line it joins."""
        one, other = self.point(), self.point()
        self.link(one[2], other[2])
        return (one[0], other[1]), (one[1], other[0])

    def scissors(self):
        west, east = (self.point(), self.point()), (self.point(), self.point())
        a1, a2, b1, b2 = self.crossing()
        for line in (0, 1):
            self.link(west[line][1], east[line][1], 40)
        for point, leg in ((west[0], a1), (east[1], a2), (west[1], b1), (east[0], b2)):
            self.link(point[2], leg)
        return (west[0][0], west[1][0]), (east[0][0], east[1][0])

    def slip(self):
        west, east = self.point(), self.point()
        self.link(west[0], east[0], 5)
        return (west[2], west[1]), (east[1], east[2])

    def diamond(self):
        a1, a2, b1, b2 = self.crossing()
        return (a1, b1), (b2, a2)

    def act(self):
        posts = [
            {"id": "EC", "name": "Interlocking post", "kind": "interlocking"},
            {"id": "SP", "name": "Points post", "kind": "points"},
        ]
        lists = {name: getattr(self, name) for name in ("tracks", "points", "crossings", "signals", "keys")}
        return {"format": 1, "name": self.name, "als": False, "posts": posts, "shunting_post": "EC", **lists}


def depot(groups=4, roads=6, along="plus", sheds=False):
    """A lead, a ladder of `groups` ladders, and `roads` dead ends on each, with a signal at every road."""
    yard = Builder("Depot")
    throat, leads = yard.ladder(groups, "minus") if groups > 1 else (None, [None])
    for lead in leads:
        toe, ends = yard.ladder(roads, along)
        if lead:
            yard.link(lead, toe)
        throat = throat or toe
        for end in ends:
            door = yard.joint() if sheds else "buffer"
            road = yard.road(end, door)
            yard.signal(road, "a")
            if sheds:
                yard.road(door, "buffer", f"Д{road['id']}", "depot")
    yard.signal(yard.road("boundary", throat, "В", "connecting", 400), "b", calling_on=True)
    return yard.act()


def fan_depot():
    """Twenty park roads that run on into a shed, fanned out by halves behind two lines, a neck and a washer."""
    yard = Builder("Fan depot")

    def fan(lead, roads):
        if roads == 1:
            road = yard.road(lead, door := yard.joint(), length_m=170)
            yard.road(door, "buffer", f"D{road['id']}", "depot", 170)
            return
        toe, plus, minus = yard.point()
        yard.link(lead, toe)
        fan(plus, roads // 2)
        fan(minus, roads - roads // 2)

    lines, neck, washer = yard.point(), yard.point(), yard.point()
    yard.road("boundary", lines[1], "IN", "connecting", 400)
    yard.road("boundary", lines[2], "OUT", "connecting", 400)
    yard.link(lines[0], neck[1])
    yard.road("buffer", neck[2], "N")
    yard.link(neck[0], washer[0])
    yard.road(washer[2], "buffer", "W", "depot", 170)
    fan(washer[1], 20)
    return yard.act()


def double_ended(roads=8, parallel=False):
    yard = Builder("Double-ended yard")
    (west, starts), (east, ends) = yard.ladder(roads), yard.ladder(roads)
    for start, end in zip(starts, ends[::-1] if parallel else ends, strict=True):
        road = yard.road(start, end)
        yard.signal(road, "a")
        yard.signal(road, "b")
    yard.road("boundary", west, "W")
    yard.road(east, "buffer", "E")
    return yard.act()


def big_yard(points):
    """Exactly so many points (at least 2): ladders of up to 20 roads off one long lead."""
    yard = Builder("Big yard")
    toe, onward, branch = yard.point()
    yard.signal(yard.road("boundary", toe, "В", "connecting", 600), "b", calling_on=True)
    while True:
        toe, ends = yard.ladder(min(19, points - len(yard.points)) + 1)
        if toe:
            yard.link(branch, toe)
        for end in ends:
            yard.signal(yard.road(end or branch, "buffer"), "a")
        if len(yard.points) == points:
            break
        previous, (toe, onward, branch) = onward, yard.point()
        yard.link(previous, toe)
    yard.road(onward, "buffer")
    return yard.act()


def random_act(chance, size):
    """A sound, connected act of about `size` points that can be drawn flat with no track doubling back."""
    yard = Builder("Random station")
    lines = ["boundary"]

    def connect(start, end):
        between_points = start.startswith(("point", "crossing")) and end.startswith(("point", "crossing"))
        if between_points and chance.random() < 0.65:
            yard.link(start, end, chance.choice([8, 15, 20, 30]))
            return
        kind = chance.choice(["park", "park", "park", "station", "depot", "connecting", "other"])
        road = yard.road(start, end, kind=kind, length_m=chance.choice([60, 100, 160, 180, 240, 400]))
        if chance.random() < 0.1:
            road["max_kmh"] = chance.choice([10, 15, 25])
        for side in "ab":
            if road[side] not in ("buffer", "boundary") and chance.random() < 0.3:
                yard.signal(road, side, calling_on=chance.random() < 0.5)

    def fit(at, west, east):
        for start, end in zip(lines[at : at + len(west)], west, strict=True):
            connect(start, end)
        lines[at : at + len(west)] = east

    while len(yard.points) < max(1, size):
        step = chance.choice(["split"] * 5 + ["merge", "merge", "loop", "joint", "trail", "end"] + ["pair"] * 3)
        at, hand = chance.randrange(len(lines)), chance.choice([1, -1])
        pair = at + 1 < len(lines)
        if step == "split":
            toe, *heel = yard.point()
            fit(at, [toe], heel[::hand])
        elif step == "merge" and pair:
            toe, *heel = yard.point()
            fit(at, heel[::hand], [toe])
        elif step == "loop":
            west, east = yard.point(), yard.point()
            fit(at, west[:1], west[1:][::hand])
            fit(at, east[1:][::hand], east[:1])
        elif step == "joint":
            fit(at, [joint := yard.joint()], [joint])
        elif step == "trail":
            toe, plus, minus = yard.point()
            connect("buffer", minus)
            fit(at, [plus], [toe])
        elif step == "end" and len(lines) > 2:
            connect(lines.pop(at), "buffer")
        elif step == "pair" and pair:
            shape = chance.choice([yard.crossover, yard.crossover, yard.scissors, yard.slip])
            west, east = shape()
            if shape == yard.crossover and chance.random() < 0.7:
                one, other = yard.points[-2:]
                one["paired_with"], other["paired_with"] = other["id"], one["id"]
            fit(at, west[::hand], east[::hand])
    for line in lines:
        connect(line, "boundary" if chance.random() < 0.1 else "buffer")
    _equip(yard, chance)
    return shuffled(yard.act() | {"als": chance.random() < 0.3}, chance)


def _equip(yard, chance):
    working = {}
    for point in yard.points:
        how = working.get(point.get("paired_with")) or chance.choice(["hand", "hand", "central", "central", "padlock"])
        working[point["id"]] = how = "central" if "paired_with" in point and how == "padlock" else how
        if how == "central":
            del point["lock"]
            point.update(control="central", post="EC")
        elif how == "padlock":
            point.update(lock="padlock", key=f"K{point['id']}")
            yard.keys.append({"id": point["key"], "kept_at": "Key cabinet"})
        elif "paired_with" not in point and chance.random() < 0.15:
            point.update(post=None, operators=["driver"])


def shuffled(act, chance):
    """The same station, with its lists in another order and some tracks written from the other end."""
    turned = {track["id"] for track in act["tracks"] if chance.random() < 0.5}
    lists = {
        "tracks": [t | {"a": t["b"], "b": t["a"]} if t["id"] in turned else t for t in act["tracks"]],
        "signals": [
            s | {"end": "b" if s["end"] == "a" else "a"} if s["track"] in turned else s for s in act.get("signals", [])
        ],
        "points": act["points"],
    }
    return act | {name: chance.sample(items, len(items)) for name, items in lists.items()}
