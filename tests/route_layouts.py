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
