"""Random stations, against a brute force that reads the act's own text and tries every setting of the points."""

import random
from itertools import combinations, product

import pytest

from operations.rules.routes.generate import route_table
from tests.layouts import layout_of, random_act, shuffled

OTHER = {"a": "b", "b": "a"}


def station(seed):
    chance = random.Random(seed)
    act = random_act(chance, chance.randint(2, 6))
    free = {(t["id"], end) for t in act["tracks"] for end in "ab"} - {(s["track"], s["end"]) for s in act["signals"]}
    for number, (track, end) in enumerate(chance.sample(sorted(free), 3)):
        act["signals"].append({"id": f"S{number}", "track": track, "end": end})
    for signal in act["signals"]:
        signal["kind"] = chance.choice(["shunting", "shunting", "route"])
    return act


class Ground:
    def __init__(self, act):
        self.act = act
        self.ports = {(t["id"], end): t[end] for t in act["tracks"] for end in "ab"}
        self.signals = {(s["track"], s["end"]): s for s in act["signals"]}
        self.kinds = {t["id"]: t["kind"] for t in act["tracks"]}

    def settings(self):
        points = self.act["points"]
        for lies in product(("plus", "minus"), repeat=len(points)):
            lie = {point["id"]: one for point, one in zip(points, lies, strict=True)}
            if all(lie[point["id"]] == lie[point.get("paired_with", point["id"])] for point in points):
                yield lie

    def roll(self, here, lie):
        """The ends by which a vehicle leaves each further track, until it meets a point set against it."""
        while True:
            kind, *rest = self.ports[here].split(":")
            if not rest or (kind == "point" and rest[1] not in ("toe", lie[rest[0]])):
                return
            if kind == "point":
                rest[1] = lie[rest[0]] if rest[1] == "toe" else "toe"
            if kind == "crossing":
                rest[1] = rest[1][0] + "21"[int(rest[1][1]) - 1]
            ((track, end),) = (at for at, port in self.ports.items() if port == ":".join([kind, *rest]) and at != here)
            here = (track, OTHER[end])
            yield here

    def routes(self):
        for lie, (start, signal) in product(self.settings(), self.signals.items()):
            tracks, passed = (start[0],), False
            for here in self.roll(start, lie):
                tracks += (here[0],)
                ahead, last = self.signals.get(here), ":" not in self.ports[here]
                train_ahead = ahead and ahead["kind"] != "shunting"
                if not ahead and not last:
                    continue
                out = self.ports[here] == "boundary" or self.kinds[here[0]] in ("main", "station")
                if signal["kind"] != "shunting" and (train_ahead or (last and (out or not passed))):
                    yield signal["id"], "train", tracks
                elif not passed:
                    yield signal["id"], "shunting", tracks
                if signal["kind"] == "shunting" or train_ahead:
                    break
                passed = True


@pytest.mark.parametrize("seed", range(40))
def test_the_table_has_each_route_that_the_points_can_make_and_no_other(seed):
    act = station(seed)
    ground, routes = Ground(act), route_table(layout_of(act)).routes.values()
    assert sorted((r.from_signal, r.kind, r.path.tracks) for r in routes) == sorted(set(ground.routes()))

    settings = list(ground.settings())
    fits = {
        r.id: {n for n, lie in enumerate(settings) if (r.path.points | r.flank).items() <= lie.items()} for r in routes
    }
    assert all(fits.values())
    for one, other in combinations(routes, 2):
        meet = (
            set(one.path.tracks[1:]) & set(other.path.tracks[1:])
            or one.path.points.keys() & other.path.points.keys()
            or set(one.path.crossings) & set(other.path.crossings)
            or one.path.tracks[:2] == other.path.tracks[1::-1]
        )
        barred = bool(meet) or not fits[one.id] & fits[other.id]
        assert (other.id in one.conflicts) == (one.id in other.conflicts) == barred
        if not barred:
            assert other.from_signal not in one.flank_signals
            assert one.from_signal not in other.flank_signals


@pytest.mark.parametrize("seed", range(40))
def test_no_move_from_a_signal_reaches_a_routes_side_unless_that_signal_is_held(seed):
    act = station(seed)
    ground, table = Ground(act), route_table(layout_of(act))
    for route in table.routes.values():
        sides = {f"point:{name}" for name in route.path.points} | {f"crossing:{name}" for name in route.path.crossings}
        for lie in (lie for lie in ground.settings() if (route.path.points | route.flank).items() <= lie.items()):
            for start, signal in ground.signals.items():
                for here in (start, *ground.roll(start, lie)):
                    if here[0] in route.path.tracks or (here != start and here in ground.signals):
                        break
                    if ground.ports[here].rpartition(":")[0] in sides:
                        assert signal["id"] in route.flank_signals


@pytest.mark.parametrize("seed", range(15))
def test_the_table_does_not_depend_on_how_the_act_is_written(seed):
    def facts(act):
        routes = route_table(layout_of(act)).routes.values()
        return [(r.id, r.path.tracks, r.flank, r.flank_signals, r.sections, r.conflicts) for r in routes]

    act = station(seed)
    assert facts(shuffled(act, random.Random(seed))) == facts(act)
