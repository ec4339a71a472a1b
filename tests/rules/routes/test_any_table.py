"""Random stations, against a brute force that reads the act's own text and tries every setting of the points."""

import random
from itertools import combinations, product

import pytest

from operations.rules.routes.generate import route_table
from tests.layouts import layout_of, random_act, shuffled
from tests.route_layouts import consecutive, tangle

OTHER = {"a": "b", "b": "a"}


def station(seed):
    """From seed 40 on, the track is joined up anyhow, with loops and rings."""
    chance = random.Random(seed)
    act = random_act(chance, chance.randint(2, 6)) if seed < 40 else tangle(chance, chance.randint(3, 6))
    free = {(t["id"], end) for t in act["tracks"] for end in "ab"} - {(s["track"], s["end"]) for s in act["signals"]}
    for number, (track, end) in enumerate(chance.sample(sorted(free), 3 if seed < 40 else len(free) // 3)):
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
        for _ in self.ports:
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

    def stands_at(self, route):
        return self.ports[route.path.tracks[0], route.path.exits[0]]

    def passed(self, route):
        ends = list(zip(route.path.tracks, route.path.exits, strict=True))[:-1]
        return {self.signals[end]["id"] for end in ends if end in self.signals}

    def strays(self, route, starts):
        """Those of the ends from which a vehicle can reach the route's side, with no further signal to pass."""
        sides = {f"point:{name}" for name in route.path.points} | {f"crossing:{name}" for name in route.path.crossings}
        for lie in (lie for lie in self.settings() if (route.path.points | route.flank).items() <= lie.items()):
            for start in starts:
                for here in (start, *self.roll(start, lie)):
                    if here[0] in route.path.tracks or (here != start and here in self.signals):
                        break
                    if self.ports[here].rpartition(":")[0] in sides:
                        yield start

    def routes(self):
        for lie, (start, signal) in product(self.settings(), self.signals.items()):
            tracks, passed = (start[0],), False
            for here in self.roll(start, lie):
                if here[0] in tracks:
                    break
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


@pytest.mark.parametrize("seed", range(100))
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
            or (one.from_signal != other.from_signal and ground.stands_at(one) == ground.stands_at(other))
        )
        at_stop = ground.passed(one) & set(other.flank_signals) or ground.passed(other) & set(one.flank_signals)
        in_a_row = one.to_signal == other.from_signal or other.to_signal == one.from_signal
        barred = bool(meet) or not fits[one.id] & fits[other.id] or bool(at_stop and not in_a_row)
        assert (other.id in one.conflicts) == (one.id in other.conflicts) == barred


@pytest.mark.parametrize("seed", range(100))
def test_nothing_reaches_a_routes_side_but_past_a_signal_held_or_from_a_track_that_a_finding_names(seed):
    act = station(seed)
    ground, table = Ground(act), route_table(layout_of(act))
    outermost = {(track, OTHER[end]) for (track, end), port in ground.ports.items() if ":" not in port}
    named = {finding.element for finding in table.findings if finding.rule == "flank-open"}
    for route in table.routes.values():
        assert {ground.signals[end]["id"] for end in ground.strays(route, ground.signals)} <= set(route.flank_signals)
        assert {track for track, _ in ground.strays(route, outermost - ground.signals.keys())} <= named


@pytest.mark.parametrize("seed", range(100))
def test_consecutive_routes_can_be_set_together_or_a_finding_says_that_they_cannot(seed):
    act = station(seed)
    table = route_table(layout_of(act))
    named = {finding.element for finding in table.findings if finding.rule == "no-run-through"}
    unguarded = any(finding.rule == "flank-open" for finding in table.findings)
    pairs = {point["id"]: point.get("paired_with") for point in act["points"]}
    for first, second in consecutive(table):
        partners = {pairs[point] for point in second.path.points}
        assert all(first.path.points.get(p, lie) == lie for p, lie in second.flank.items() if p not in partners)
        if second.id in first.conflicts:
            assert second.from_signal in named
            bound = not partners.isdisjoint(first.path.points) or set(first.sections) & set(second.sections)
            assert bound or unguarded or seed >= 40


def test_the_random_stations_do_leave_points_free():
    assert sum(bool(route_table(layout_of(station(seed))).alone) for seed in range(100)) >= 15


@pytest.mark.parametrize("seed", range(25, 65))
def test_the_table_does_not_depend_on_how_the_act_is_written(seed):
    def facts(act):
        routes = route_table(layout_of(act)).routes.values()
        return [(r.id, r.path.tracks, r.flank, r.flank_signals, r.sections, r.conflicts) for r in routes]

    act = station(seed)
    assert facts(shuffled(act, random.Random(seed))) == facts(act)
