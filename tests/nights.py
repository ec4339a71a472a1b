"""A small depot's night, worked by real orders against the database, on a clock that the test turns."""

from datetime import date

from operations.acts.commands import look
from operations.journal import clock
from operations.night import decisions, runs, watching
from operations.night.following import Following, changes_between
from operations.night.models import FleetTrain
from operations.night.planning.night_file import seconds_of
from operations.night.sheets import save_sheet, sheet_of
from operations.night.stays import moment_of
from operations.night.tonight import Tonight, accepted_plan
from operations.orders import services as orders
from operations.rules.names import name_key
from operations.rules.station.paths import candidate_paths
from tests import stations

EVENING = date(2031, 3, 14)
TRAINS = ("101", "102", "103", "104")


def fan(roads=5, **changes):
    """В leads out. Roads 1 to `roads` are dead ends for two trains each, and М, the washer, is one for one."""
    tracks = [
        stations.track("В", "boundary", "point:1:toe", 300, "connecting"),
        stations.track("М", f"point:{roads}:plus", "buffer", 100, "depot", no_stabling=True),
        *(stations.link(f"{n}-{n + 1}", f"point:{n}:plus", f"point:{n + 1}:toe") for n in range(1, roads)),
        *(stations.track(str(n), f"point:{n}:minus", "buffer", 180) for n in range(1, roads + 1)),
    ]
    points = [stations.central(str(n)) for n in range(1, roads + 1)]
    return stations.act(tracks, points, facilities=[{"id": "Мойка", "job": "wash", "tracks": ["М"]}]) | changes


def duties(**changes):
    """Four trains come in and three go out, so one is spare."""
    return {
        "arrivals": [{"train": train, "at": f"23:{n}0", "track": "В"} for n, train in enumerate(TRAINS)],
        "departures": [{"duty": f"Д{n}", "at": f"29:{n}0", "track": "В"} for n in (1, 2, 3)],
        **changes,
    }


def enrol(trains=TRAINS):
    FleetTrain.objects.bulk_create(FleetTrain(number=train, key=name_key(train), length_m=78) for train in trains)


class WorkedNight:
    def __init__(self, station, crew, monkeypatch):
        self.station, self.crew, self.seconds = station, crew, seconds_of("22:00")
        monkeypatch.setattr(clock, "now", lambda: moment_of(station, EVENING, self.seconds))
        monkeypatch.setattr(runs, "FIRST_PLAN_S", 1)
        monkeypatch.setattr(runs, "NEW_PLAN_S", 1)
        monkeypatch.setattr(runs, "send_task", lambda name: None)

    @property
    def sheet(self):
        return sheet_of(self.station, EVENING)

    @property
    def tonight(self):
        return Tonight(self.sheet, look(self.station))

    @property
    def following(self):
        return Following(self.tonight)

    @property
    def upsets(self):
        return [words.say("en") for words in self.following.upsets()]

    @property
    def accepted(self):
        return accepted_plan(self.sheet)

    def at(self, time):
        self.seconds = seconds_of(time)

    def enter(self, content):
        save_sheet(self.station, self.crew.dispatcher, EVENING, content, self.sheet.revision)

    def plan(self):
        run = runs.ask_for_plan(self.sheet, self.crew.dispatcher)
        runs.make_waiting_plans()
        run.refresh_from_db()
        return run

    def accept(self, run):
        assert run.state == "found", run.cause
        return runs.accept_plan(self.station, self.crew.dispatcher, EVENING, run.pk)

    def begin(self, content=None):
        self.enter(content or duties())
        return self.accept(self.plan())

    def offer(self):
        """The plan that the watch makes now, if it makes one."""
        before = self.sheet.plans.latest("pk")
        watching.offer_new_plans()
        runs.make_waiting_plans()
        return self.sheet.plans.filter(pk__gt=before.pk).first()

    def changes(self, run):
        return [words.say("en") for words in changes_between(self.accepted, run)]

    def decide(self, train, **said):
        return decisions.decide(self.sheet, self.crew.dispatcher, {"train": train, **said})

    def observe(self, **seen):
        orders.record_observation(self.station, self.crew.dispatcher, seen)

    def arrive(self, train, track="В"):
        self.observe(tracks={track: [stations.train(train)]})

    def order(self, train, origin, target, **more):
        """Set the points, and give and confirm the order."""
        desk = look(self.station)
        path = candidate_paths(desk.layout, desk.state, origin, target)[0]
        body = {"points": path.points, "purpose": "shunting", "clear_confirmed_by": "panel"}
        orders.throw_points(self.station, self.crew.dispatcher, body)
        more |= {"occupied_warning": True} if desk.state.standing(target) else {}
        order = orders.issue_order(
            self.station, self.crew.dispatcher, stations.shunt_order(train, origin, target, **more)
        )
        record = orders.find_order(self.crew.dispatcher, order.id)
        orders.repeat_order(record, self.crew.driver, order.facts)
        orders.confirm_order(record, self.crew.dispatcher)
        return record

    def report(self, record, track):
        orders.report_order(record, self.crew.driver, {"track": track, "secured": "handbrake"})

    def start_next(self):
        move = self.following.next.move
        self.seconds = max(self.seconds, move.start)
        if self.tonight.is_awaited(move.train):
            self.arrive(move.train, move.tracks[0])
        assert self.following.next.can_start
        return move, self.order(move.train, move.tracks[0], move.tracks[-1], for_service=bool(move.duty))

    def work_next(self):
        move, record = self.start_next()
        assert self.upsets == []
        self.seconds += move.end - move.start
        self.report(record, move.tracks[-1])
        assert self.upsets == []
        if move.duty:
            self.observe(left=[move.train])
        return move

    def work_to_the_end(self):
        moves = []
        while self.following.next:
            moves.append(self.work_next())
        assert self.upsets == []
        return moves
