"""One station for one shift: the ground, the product, and the people who carry word between them."""

from collections import Counter

from tests.ground.accidents import AT_ANY_TIME, Accident
from tests.ground.ground import Ground
from tests.ground.product import Product

DRIVERS = ["driver1", "driver2", "driver3", "driver4"]
MANAGERS = ["foreman1", "foreman2"]
RELIEFS = {"points": ["pointsman1", "pointsman2"], "other": ["dispatcher1", "dispatcher2"]}
OPERATORS = ["power_dispatcher", "depot_officer"]
ROLES = {
    **{login: [login] for login in OPERATORS},
    **{login: ["driver"] for login in DRIVERS},
    **{login: ["track_foreman"] for login in MANAGERS},
    **{login: ["pointsman"] for login in RELIEFS["points"]},
    **{login: ["dispatcher"] for login in RELIEFS["other"]},
    "engineer": ["signal_engineer"],
    "chief": ["station_chief"],
}
EVENTS, RAIL_EVENTS = {}, {}


def event(weight, needs_rail=False):
    """Something that may happen at a step, so often. If it is a generator, it goes on over later steps."""

    def register(function):
        (RAIL_EVENTS if needs_rail else EVENTS)[function] = weight
        return function

    return register


class World:
    def __init__(self, act, chance):
        self.chance, self.ground, self.product = chance, Ground(act), Product(ROLES)
        self.seen, self.trace = Counter(), []
        self.jobs = []  # generators, each of which does a little at a step
        self.orders = {}  # the job of each open order
        self.said = []  # reports that may be sent again
        self.calm = False  # nothing more goes wrong by chance
        self.events = EVENTS | RAIL_EVENTS if self.ground.rail.sections else EVENTS
        self._numbers = 0

    @property
    def yard(self):
        return self.ground.yard

    @property
    def director(self):
        return self.product.holder(self.yard.act["shunting_post"])

    def mishap(self, odds):
        return not self.calm and self.chance.random() < odds

    def maybe(self, odds):
        return self.chance.random() < odds

    def new_name(self):
        self._numbers += 1
        return f"T{self._numbers}"

    def note(self, what, detail=""):
        self.seen[what] += 1
        self.trace.append((what, str(detail)))

    def ask(self, who, command, body=None, on=None):
        answer = self.product.ask(who, command, body or {}, on)
        self.trace.append((who, command, on, body, answer))
        self.seen["commands"] += 1
        self.seen.update(f"refused {rule}" for rule in answer.refused)
        self.read_alarms()
        return answer

    def tell(self, who, command, body=None, on=None):
        """A fact, which the product has to take."""
        if not (answer := self.ask(who, command, body, on)):
            raise Accident("fact refused", f"{command} {body}: {answer}")
        return answer

    def enter_late(self, entry):
        given = {"given_at": self.product.now.isoformat(), "given_by": self.director, "channel": "radio"}
        self.tell("chief", "enter_late_order", {**given, "text": "On paper", "outcome": "done", **entry})
        self.seen["late orders"] += 1

    def read_alarms(self):
        """The director only acknowledges them: no accident is excused by an alarm, but for unsecured stock."""
        for number, kind, element in self.product.alarms():
            self.trace.append((f"alarm {kind}", element or ""))
            if kind == "stock-unsecured" and (train := self.ground.train(element)):
                train.alarmed = True
            if self.director:
                self.product.ask(self.director, "acknowledge", {}, number)

    def advance(self, job):
        if next(job, StopIteration) is StopIteration:
            self.jobs.remove(job)

    def check(self):
        self.seen["steps"] += 1
        for number, site in self.ground.sites.items():
            site.called_protected = self.product.is_protected(number)
        for check in AT_ANY_TIME:
            check(self.ground)

    def story(self):
        """The trace in words, and how things stood at its end."""
        numbers, lines = {}, []
        for entry in self.trace:
            if len(entry) == 2:
                lines.append(f"      * {entry[0]} {entry[1]}")
                continue
            who, command, on, body, answer = entry
            about = answer.id if on is None else on
            label = f" #{numbers.setdefault(about, len(numbers) + 1)}" if about else ""
            lines.append(f"{who}: {command}{label} {body or ''} -> {answer}")
        lies = ", ".join(f"{point} {lie} ({self.ground.lock[point]})" for point, lie in self.ground.lie.items())
        rails = (
            f"  {t['id']}: {t['a']} – {t['length_m']} m{' link' * (t['id'] in self.yard.links)} – {t['b']}"
            for t in self.yard.tracks.values()
        )
        trains = (f"  {train}" for train in self.ground.trains)
        rail = self.ground.rail
        power = (f"  {name} {rail.state(name)} {rail.links_on(name)}: {fed}" for name, fed in rail.sections.items())
        ground = ["On the ground:", *trains, f"  {lies}", *power]
        return "\n".join(["Tracks:", *rails, *lines, *ground, "On record:", str(self.product)])
