"""Stations with many routes."""

from tests.layouts import Builder


def crossover_ladder(crossovers):
    """Two lines with crossovers of alternate hands and no signal between them: the variants grow exponentially."""
    yard = Builder("Ladder of crossovers")
    lines = None
    for number in range(crossovers):
        west, east = (ends[:: 1 if number % 2 else -1] for ends in yard.crossover())
        for line in (0, 1):
            if lines:
                yard.link(lines[line], west[line])
            else:
                yard.signal(yard.road("boundary", west[line]), "b")
        lines = east
    for line in lines:
        yard.road(line, "buffer")
    return yard.act()


def through_station(points, signals):
    """Double track into each throat, a scissors and a crossover, and two ladders of roads signalled at both ends."""
    yard = Builder("Through station")
    roads = (points - 12) // 4 + 1
    throats = []
    for _ in range(2):
        (outer, middle), (inner, leads) = yard.scissors(), yard.crossover()
        ends = []
        for line in (0, 1):
            yard.signal(yard.road("boundary", outer[line], kind="main"), "b", kind="entry")
            yard.signal(yard.road(middle[line], inner[line], kind="main"), "b")
            toe, fan = yard.ladder(roads)
            yard.link(leads[line], toe)
            ends += fan
        throats.append(ends)
    for west, east in zip(*throats, strict=True):
        road = yard.road(west, east, kind="station")
        for end in "ab":
            if len(yard.signals) < signals:
                yard.signal(road, end, kind="exit")
    return yard.act()


def tangle(chance, points):
    """Legs joined at random, some of the points paired, and no signals."""
    yard = Builder("Tangle")
    ends = [leg for _ in range(points) for leg in yard.point()] + list(yard.crossing())
    ends += [yard.joint() for _ in range(3)] * 2
    chance.shuffle(ends)
    for _ in range(4 + len(ends) % 2):
        yard.road(ends.pop(), chance.choice(["buffer", "boundary"]))
    for one, other in zip(ends[::2], ends[1::2], strict=True):
        yard.road(one, other)
    if chance.random() < 0.5:
        yard.points[0]["paired_with"], yard.points[1]["paired_with"] = "2", "1"
    return yard.act()


def consecutive(table):
    routes = table.routes.values()
    return [(one, other) for one in routes for other in routes if one.to_signal == other.from_signal and one != other]


def siding_with_two_ways_out(signalled=True):
    r"""
    --- W  N> ---(2)--- M  R> ---(3)--- E ---
                 /               /
    [-- S  D> --(1)-------------'      Point 1 leads to point 2 in plus.
    """
    yard = Builder("Two ways out")
    siding, first, second = yard.point(), yard.point(), yard.point()
    yard.signal(yard.road("boundary", first[1], "W"), "b", id="N")
    yard.signal(yard.road(first[0], second[1], "M"), "b", id="R")
    yard.road(second[0], "boundary", "E")
    road = yard.road("buffer", siding[0], "S")
    if signalled:
        yard.signal(road, "b", id="D")
    yard.link(siding[1], first[2])
    yard.link(siding[2], second[2])
    for point in yard.points:
        del point["lock"]
        point.update(control="central", post="EC")
    return yard.act()
