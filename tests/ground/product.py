"""The only module of the model that touches the product: its commands, with the API's bodies and no database."""

import sys
from contextlib import ExitStack, contextmanager
from dataclasses import asdict, fields, replace
from datetime import UTC, datetime, timedelta
from functools import wraps
from typing import NamedTuple
from unittest.mock import patch

from operations.orders import services as order_services
from operations.orders.commands import Command, CommandOn
from operations.rules.act import Act
from operations.rules.act.layout import Layout
from operations.rules.duty import attendance, new_act
from operations.rules.duty.waiting_act import waits_for
from operations.rules.errors import Forbidden, Gone, Malformed, Refused, Rule
from operations.rules.orders import kinds, late_orders
from operations.rules.roles import Person, Role
from operations.rules.shapes import parse
from operations.rules.station.changes import snapshot
from operations.rules.station.desk import Desk, Record
from operations.rules.station.handover_sheet import sheet
from operations.rules.station.state import State
from operations.shift import services as shift_services

RULES = [rule.value for rule in Rule]
_COMMANDS = {
    **vars(order_services),
    **vars(shift_services),
    "enter_late_order": Command(late_orders.LateOrder, late_orders.enter_late_order),
}


class Answer(NamedTuple):
    """`refused` holds the ids of the rules, or "malformed", "forbidden" or "gone"."""

    id: str | int | None = None
    refused: tuple = ()
    why: object = None

    def __bool__(self):
        return not self.refused

    def __str__(self):
        if isinstance(self.why, Refused):
            return "refused: " + " ".join(f"[{one.rule}] {one.message.say('en')}" for one in self.why.violations)
        if isinstance(self.why, Malformed):
            return "malformed: " + " ".join(f"{field}: {text.say('en')}" for field, text in self.why.fields.items())
        return self.refused[0] if self.refused else "taken"


class Page(NamedTuple):
    """What the recipient of an order sees."""

    state: str
    stop: bool
    awaits_leader: bool
    to: str
    text: str
    facts: dict
    way: tuple  # each track, with the end that is ahead
    points: tuple
    leader: str | None


class _Desk(Desk):
    """Wording the journal and encoding its changes is most of a command's cost, and decides nothing."""

    def log(self, kind, text, **_):
        self.records.append(Record(kind, "", None, None, None, (), {}))

    def refuse(self, attempt, violations, order=None):
        self.log("refused", attempt)
        raise Refused(violations)


class Product:
    def __init__(self, roles):
        self._staff = {login: Person(login, login, frozenset(map(Role, held))) for login, held in roles.items()}
        self._state, self._layout, self._orders, self._seq = State(), None, {}, 0
        self.now = datetime(2031, 3, 14, 1, tzinfo=UTC)

    def _find_staff(self, logins):
        return {login: self._staff[login] for login in logins if login in self._staff}

    def _at_desk(self, who, work):
        self.now += timedelta(seconds=1)
        desk = _Desk(self._state, self.now, self._staff.get(who), self._layout, "en", last_seq=self._seq)
        desk.find_staff = self._find_staff
        try:
            answer = Answer(getattr(work(desk), "id", None))
        except Refused as refusal:
            answer = Answer(None, tuple(sorted(map(str, refusal.rules))), refusal)
        except (Malformed, Forbidden, Gone) as error:
            self._state = snapshot(desk.logged_state)
            return Answer(None, (type(error).__name__.lower(),), error)
        self._state, self._layout, self._seq = desk.state, desk.act_layout, desk.next_seq - 1
        self._orders |= desk.changed_orders
        return answer

    def ask(self, who, name, body, on=None):
        """`on` is the id of the order, site, defect or alarm that the command is about."""
        command = _COMMANDS[name]
        if not isinstance(command, Command | CommandOn):
            return self._at_desk(who, lambda desk: command.rule(desk, self._orders[on], body))
        read = (lambda said: parse(command.shape, said)) if isinstance(command.shape, type) else command.shape
        return self._at_desk(who, lambda desk: command.rule(desk, *([] if on is None else [on]), read(body)))

    def enact(self, act):
        """False if the act has to wait."""
        layout = Layout(parse(Act, act))
        if waits_for(self._state, layout, self._layout):
            return False
        return bool(self._at_desk(None, lambda desk: new_act.put_in_force(desk, self._seq + 1, layout, "")))

    def dismiss(self, login):
        person = self._staff.pop(login)
        self._at_desk(None, attendance.end_attendance_of_leavers)
        self._staff[login] = person

    def page(self, order_id):
        order = self._orders[order_id]
        holds = order.holds
        path, leader = holds.path, holds.leader and holds.leader.login
        seen = order.state, order.must_stop, order.awaits_leader, order.recipient.login, order.text, order.facts
        return Page(*seen, tuple(zip(path.tracks, path.exits, strict=True)), tuple(path.points), leader)

    def must_stop(self, order_id):
        return self._orders[order_id].must_stop

    def point(self, name):
        return self._state.point(name).position, self._state.point(name).lock

    def track_of(self, stock):
        return next(iter(self._state.tracks_of(stock)), None)

    def shoes(self):
        return [(shoe, laid.stock, laid.track) for shoe, laid in self._state.shoes.items()]

    def holder(self, post):
        return self._state.holder(post)

    def key_holder(self, key):
        return self._state.keys[key].login if key in self._state.keys else None

    def alarms(self):
        return [(alarm.id, alarm.kind, alarm.element) for alarm in self._state.alarms.values()]

    def site(self, number):
        """The points to set away from it, and its red signals."""
        site = self._state.sites[str(number)]
        return site.points, [asdict(signal) for signal in site.red_signals]

    def is_protected(self, number):
        return str(number) in self._state.sites and self._state.sites[str(number)].protected

    def sections_needed(self, number):
        return self._state.sites[str(number)].power_sections

    def rail(self, section):
        """As last reported."""
        return self._state.power.get(section, "unknown")

    def has_links(self, section):
        return section in self._state.links

    def sheet(self):
        return [item.id for item in sheet(self._layout, self._state, self.now.date())]

    def __str__(self):
        rows = (f"  {track}: {row}" for track, row in self._state.tracks.items())
        return "\n".join([*rows, f"  power {self._state.power}, links {self._state.links}"])


@contextmanager
def switched_off(*rules):
    """Nothing under `operations.rules` that answers with violations names these rules any more."""

    def sieved(function):
        @wraps(function)
        def sieve(*arguments, **more):
            return [one for one in function(*arguments, **more) if one.rule not in rules]

        return sieve

    def gives_violations(value):
        answer = str(getattr(value, "__annotations__", {}).get("return")) if callable(value) else ""
        return answer.endswith("Violation]")

    def check(desk, attempt, violations, order=None):
        Desk.check(desk, attempt, [one for one in violations if one.rule not in rules], order)

    modules = [module for name, module in sys.modules.items() if name.startswith("operations.rules.")]
    with ExitStack() as stack:
        for module in modules if rules else ():
            for name, value in list(vars(module).items()):
                if gives_violations(value):
                    stack.enter_context(patch.object(module, name, sieved(value)))
        sieved_kinds = {
            name: replace(
                kind,
                **{f.name: sieved(value) for f in fields(kind) if gives_violations(value := getattr(kind, f.name))},
            )
            for name, kind in kinds.KINDS.items()
        }
        if rules:
            stack.enter_context(patch.object(_Desk, "check", check, create=True))
            stack.enter_context(patch("operations.rules.station.state._kinds", lambda: tuple(sieved_kinds.values())))
        yield
