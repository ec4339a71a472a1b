"""Yards, and seeded nights for them. Each night is written down from a plan, so it is known to have one."""

from collections import defaultdict
from random import Random

from tests.layouts import Builder
from tests.night.judge import Ground, at, clock

NO_STABLING = ["IN", "OUT", "NECK", "WASH"]
PITS = ["1", "2"]


def _fan(yard, names, deep, length_m):
    """The toe of a tree of points that leads to dead ends: `7`, then `7.2` behind it, and so on."""
    toe, *legs = yard.point()
    for leg, half in zip(legs, (names[: len(names) // 2], names[len(names) // 2 :]), strict=True):
        if len(half) > 1:
            yard.link(leg, _fan(yard, half, deep, length_m))
            continue
        for place in range(1, deep + 1):
            far = yard.joint() if place < deep else "buffer"
            yard.road(leg, far, f"{half[0]}.{place}" if place > 1 else half[0], length_m=length_m)
            leg = far
    return toe


def _names(first, last):
    return [str(number) for number in range(first, last + 1)]


def dead_ends(roads=6, deep=1, length_m=170):
    """Tracks in and out, with an exit signal; a neck to change ends on; a washer; and a fan of dead ends."""
    yard = Builder("Dead ends")
    gates, neck, washer = yard.point(), yard.point(), yard.point()
    yard.road("boundary", gates[1], "IN", "connecting", 400)
    yard.signal(yard.road("boundary", gates[2], "OUT", "connecting", 400), "a", guards_exit=True)
    yard.link(gates[0], neck[1])
    yard.road("buffer", neck[2], "NECK")
    yard.link(neck[0], washer[0])
    yard.road(washer[2], "buffer", "WASH", "depot")
    yard.link(washer[1], _fan(yard, _names(1, roads), deep, length_m))
    return yard.act()


def through_roads(roads=4, length_m=340):
    """In at one end of the yard, and out at the other."""
    yard = Builder("Through roads")
    (west, starts), (east, ends) = yard.ladder(roads), yard.ladder(roads)
    for start, end in zip(starts, ends, strict=True):
        yard.road(start, end, length_m=length_m)
    yard.road("boundary", west, "IN", "connecting", 400)
    yard.road(east, "boundary", "OUT", "connecting", 400)
    return yard.act()


def two_fans(roads=6, length_m=340):
    """A fan behind each of two lines, with paired crossovers both ways and a diamond between them."""
    yard = Builder("Two fans")
    west, east = yard.scissors()
    for one, other in ((yard.points[0], yard.points[3]), (yard.points[1], yard.points[2])):
        one["paired_with"], other["paired_with"] = other["id"], one["id"]
    for name, toe in zip(("IN", "OUT"), west, strict=True):
        yard.road("boundary", toe, name, "connecting", 400)
    for toe, names in zip(east, (_names(1, roads // 2), _names(roads // 2 + 1, roads)), strict=True):
        yard.link(toe, _fan(yard, names, 1, length_m))
    return yard.act()


def plain_night(act, arrivals=(), departures=(), standing=None, length_m=155, **more):
    """Arrivals are (train, time), and departures are (duty, time, train or None)."""
    names = [name for row in (standing or {}).values() for name in row] + [name for name, _ in arrivals]
    return {
        "format": 1,
        "trains": [{"id": name, "length_m": length_m} for name in dict.fromkeys(names)],
        "standing": standing or {},
        "arrivals": [{"train": name, "at": time, "track": "IN"} for name, time in arrivals],
        "departures": [
            {"duty": duty, "at": time, "track": "OUT"} | ({"train": name} if name else {})
            for duty, time, name in departures
        ],
        "no_stabling": [track["id"] for track in act["tracks"] if track["id"] in NO_STABLING],
        **more,
    }


def first_in_first_out(act, trains, gap_s=300):
    """Each train must leave before all that came after it, so any two in one dead end call for shunting."""
    names = _names(101, 100 + trains)
    return plain_night(
        act,
        [(name, clock(at("22:00") + gap_s * n)) for n, name in enumerate(names)],
        [(f"D{name}", clock(at("29:00") + gap_s * n), name) for n, name in enumerate(names)],
    )


def washes_close_together(act, trains=30):
    """The washer cannot take them as they come, so some have to wait on a road."""
    night, _ = planted(act, trains, seed=4, named=0)
    jobs = [{"train": night["arrivals"][n]["train"], "job": "wash", "minutes": 10} for n in (2, 3, 4, 10, 11, 20)]
    return night | {"jobs": jobs, "facilities": [{"job": "wash", "tracks": ["WASH"]}]}


def planted(act, trains, seed, *, lengths=(155,), types=3, named=0.5, standing=0, jobs=0.0, early=0.0, closures=0):
    """A night and a plan that keeps time. `named`, `jobs` and `early` are shares: the last leave among the arrivals."""
    chance = Random(seed)
    story = _Story(act, chance, named)
    for number in range(trains):
        train = {"id": str(101 + number), "length_m": chance.choice(lengths), "type": f"T{chance.randrange(types)}"}
        if number < standing:
            story.stand(train)
            continue
        story.arrive(train, has_job=chance.random() < jobs)
        if chance.random() < early:
            story.depart()
    story.now = max(story.now, at("29:00"))
    while story.depart():
        pass
    for _ in range(closures):
        story.close()
    return story.night, story.plan


class _Story:
    """Moves are made one at a time, each as soon as the last has ended, and the night's times are read off them."""

    def __init__(self, act, chance, named):
        self.ground, self.chance, self.named, self.now = Ground(act), chance, named, at("22:00")
        self.night = plain_night(act, jobs=[], closed=[], facilities=[{"job": "inspection", "tracks": PITS}])
        if "WASH" in self.ground.tracks:
            self.night["facilities"].append({"job": "wash", "tracks": ["WASH"]})
        self.plan = {"moves": [], "jobs": []}
        self.rows, self.ready, self.pit_free, self.first_used = defaultdict(list), {}, 0, {}

    def stand(self, train):
        if run := self._way_to_a_road("IN", train):
            self.night["trains"].append(train)
            self._put(train, run, 0)
            self.night["standing"][run.tracks[-1]] = [one["id"] for one in self.rows[run.tracks[-1]]]

    def arrive(self, train, has_job):
        washed = has_job and "WASH" in self.ground.tracks and self.chance.random() < 0.6
        if not (run := self._way_to_a_road("NECK" if washed else "IN", train)):
            return
        self.now += -self.now % 60 + self.chance.choice((0, 0, 60))
        self.night["trains"].append(train)
        self.night["arrivals"].append({"train": train["id"], "at": clock(self.now), "track": "IN"})
        if washed:
            self._move(train, self._clear_runs("IN", "WASH")[0])
            self.now = self._job(train, "wash", self.now, 8)
            self._move(train, self._clear_runs("WASH", "NECK")[0])
            self.now += 180
        self._move(train, run)
        self._put(train, run, self.now + 180)
        if has_job and run.tracks[-1] in PITS:
            self.pit_free = self.ready[train["id"]] = self._job(train, "inspection", max(self.now, self.pit_free), 30)

    def depart(self):
        able = [
            (train, run)
            for track, row in list(self.rows.items())
            for run in (self._clear_runs(track, "OUT") if row else ())
            if self.ready[(train := row[0 if run.leaves == "a" else -1])["id"]] <= self.now
        ]
        if not able:
            return False
        train, run = self.chance.choice(able)
        self.rows[run.tracks[0]].remove(train)
        self.now += -(self.now + self.ground.least_s(run.tracks, train["length_m"])) % 60
        duty = f"{len(self.night['departures']) + 1:02}"
        self._move(train, run, duty=duty)
        wanted = {"train": train["id"]} if self.chance.random() < self.named else {"type": train["type"]}
        self.night["departures"].append({"duty": duty, "at": clock(self.now), "track": "OUT", **wanted})
        return True

    def close(self):
        """A road, for as long as the plan has no use for it in the evening."""
        track = self.chance.choice([name for name in self.ground.tracks if self._is_road(name)])
        needed = self.first_used.get(track, at("33:00"))
        self.night["closed"].append({"track": track, "from": "21:00", "until": clock(needed)})

    def _is_road(self, track):
        return not self.ground.tracks[track].link and track not in NO_STABLING

    def _clear_runs(self, origin, target=None):
        runs = self.ground.runs_from(origin).values()
        clear = (run for run in runs if not any(self.rows[track] for track in run.tracks[1:-1]))
        return [run for run in clear if target in (None, run.tracks[-1])]

    def _way_to_a_road(self, origin, train):
        """It shuts off no road behind it that it would have fitted."""

        def fits(track):
            metres = sum(one["length_m"] for one in (train, *self.rows[track]))
            return self._is_road(track) and metres <= self.ground.tracks[track].length_m

        runs = [run for run in self._clear_runs(origin) if fits(run.tracks[-1])]
        passed = {track for run in runs for track in run.tracks[:-1]}
        return self.chance.choice([run for run in runs if run.tracks[-1] not in passed] or [None])

    def _put(self, train, run, ready):
        row = self.rows[run.tracks[-1]]
        row.insert(0 if run.enters == "a" else len(row), train)
        self.ready[train["id"]] = ready

    def _move(self, train, run, **more):
        start, self.now = self.now, self.now + self.ground.least_s(run.tracks, train["length_m"])
        times = {"start": clock(start), "end": clock(self.now)}
        self.plan["moves"].append({"train": train["id"], "tracks": list(run.tracks), **times, **more})
        for track in run.tracks:
            self.first_used.setdefault(track, start)

    def _job(self, train, job, start, minutes):
        end = start + minutes * 60
        self.night["jobs"].append({"train": train["id"], "job": job, "minutes": minutes})
        self.plan["jobs"].append({"train": train["id"], "job": job, "start": clock(start), "end": clock(end)})
        return end
