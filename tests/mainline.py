"""Stations with main-line signals."""

from tests.stations import act, central, track


def signal(name, on, kind, **more):
    calling_on = kind in ("entry", "route")
    return {"id": name, "track": on, "end": "b", "kind": kind, "mainline": True, "calling_on": calling_on, **more}


def through_station(turnout="1/11", **more):
    """Block signal 1, entry Н, route НМ, then track I with exit Н1 or loop 3 with Н3, and block signal 2."""
    tracks = [
        track("before", "boundary", "joint:0", 1500),
        track("in", "joint:0", "joint:1", 1500),
        track("near", "joint:1", "joint:2", 1000),
        track("throat", "joint:2", "point:1:toe", 50),
        track("I", "point:1:plus", "point:2:plus", 800),
        track("3", "point:1:minus", "point:2:minus", 700),
        track("out", "point:2:toe", "joint:3", 1500),
        track("far", "joint:3", "boundary", 1500),
    ]
    signals = [
        signal("1", "before", "block"),
        signal("Н", "in", "entry"),
        signal("НМ", "near", "route"),
        signal("Н1", "I", "exit"),
        signal("Н3", "3", "exit"),
        signal("2", "out", "block"),
    ]
    points = [central(name, turnout=turnout) for name in "12"]
    return act(tracks, points, signals=signals, **{"rulebook": "ru", "block": "three_aspect", **more})


def ring(size, **more):
    tracks = [track(f"T{n}", f"joint:{n}", f"joint:{(n + 1) % size}", 1000) for n in range(size)]
    return act(tracks, [], signals=[signal(f"S{n}", f"T{n}", "block") for n in range(size)], rulebook="ru", **more)
