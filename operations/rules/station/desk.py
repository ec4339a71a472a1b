"""One command's work at one station: the state that it reads and changes, and the entries that it writes."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, tzinfo
from typing import Literal, NoReturn

from operations.rules.act.layout import Element, Elements, Layout
from operations.rules.errors import ElementKind, Malformed, Refused, Rule, Violation
from operations.rules.roles import POST_HOLDERS, Person, Role
from operations.rules.routes.approved import ApprovedRoutes, layout_fingerprint
from operations.rules.station.changes import Json, difference, snapshot
from operations.rules.station.safety_points import forget_put_back
from operations.rules.station.state import Alarm, Order, Party, State
from operations.rules.text import Capitalised, Joined, Text

Subject = tuple[str, str]
StaffLookup = Callable[[Collection[str]], Mapping[str, Person]]


@dataclass(frozen=True, slots=True)
class Record:
    """A journal entry before it is chained. `data["changes"]` is what it did to the state."""

    kind: str
    text: str
    actor: Person | None
    speaker: Person | Party | None
    order: str | None
    subjects: tuple[Subject, ...]
    data: Json


@dataclass(frozen=True, slots=True)
class MoveElsewhere:
    """An open move at another station: that station's name, and the order's number."""

    station: str
    number: int


@dataclass(slots=True)
class Desk:
    """Commands change `state` and then `log`; each entry takes with it whatever has changed since the last."""

    state: State
    now: datetime
    actor: Person | None = None
    act_layout: Layout | None = None
    language: str = "ru"
    time_zone: tzinfo = UTC
    numbering: Literal["day", "month"] = "day"
    last_seq: int = 0
    find_staff: StaffLookup = field(default=lambda logins: {})
    find_routes: Callable[[str], ApprovedRoutes] = field(default=lambda fingerprint: ApprovedRoutes(()))
    records: list[Record] = field(default_factory=list)
    changed_orders: dict[str, Order] = field(default_factory=dict)
    # The rest of the metro, by login. `claim_crew` gives those whom another station is claiming at this moment.
    find_moves: Callable[[Collection[str]], Mapping[str, MoveElsewhere]] = field(default=lambda logins: {})
    claim_crew: Callable[[Collection[str]], Collection[str]] = field(default=lambda logins: ())
    # When the next approved act is due. It stays in the past while that act waits.
    next_act_at: datetime | None = None
    logged_state: State = field(init=False)

    def __post_init__(self) -> None:
        self.logged_state = snapshot(self.state)

    @property
    def layout(self) -> Layout:
        return self.require_act()

    def require_act(self) -> Layout:
        if self.act_layout is None:
            raise Refused([no_act()])
        return self.act_layout

    @property
    def person(self) -> Person:
        if self.actor is None:
            raise TypeError("Only a person can give this command.")
        return self.actor

    @property
    def next_seq(self) -> int:
        return self.last_seq + len(self.records) + 1

    @property
    def routes(self) -> ApprovedRoutes | None:
        """The approved interlocking table, if the layout in force has one."""
        tables = self.state.route_tables
        fingerprint = tables.get(layout_fingerprint(self.layout)) if tables else None
        return self.find_routes(fingerprint) if fingerprint else None

    @property
    def today(self) -> date:
        return self.now.astimezone(self.time_zone).date()

    def say(self, text: Text) -> str:
        return text.say(self.language)

    def log(
        self,
        kind: str,
        text: Text,
        *,
        order: Order | None = None,
        speaker: Person | Party | None = None,
        subjects: Iterable[Subject] = (),
        data: Json | None = None,
        by_system: bool = False,
    ) -> None:
        data = dict(data or {})
        if self.state.due_back:
            # Here, because a point can be put back by any command.
            forget_put_back(self.layout, self.state)
        if changes := difference(self.logged_state, self.state):
            data["changes"] = changes
            self.logged_state = snapshot(self.state)
        if order:
            data["number"] = order.number
            subjects = (*subjects, ("order", str(order.number)), *subjects_of(order))
        actor = None if by_system else self.actor
        about = tuple(dict.fromkeys(subjects))
        self.records.append(
            Record(kind, self.say(text), actor, speaker or actor, order.id if order else None, about, data)
        )

    def keep(self, order: Order) -> Order:
        """Put an order's new form in place. An ended one leaves the state, and so releases what it held."""
        if order.is_open:
            self.state.orders[order.id] = order
        else:
            self.state.orders.pop(order.id, None)
        self.changed_orders[order.id] = order
        return order

    def check(self, attempt: Text, violations: Iterable[Violation], order: Order | None = None) -> None:
        if found := tuple(violations):
            self.refuse(attempt, found, order)

    def refuse(self, attempt: Text, violations: Collection[Violation], order: Order | None = None) -> NoReturn:
        reasons = Joined((violation.message for violation in violations), " ")
        self.log(
            "refused",
            Text("Refused: {attempt}. {reasons}", attempt=attempt, reasons=reasons),
            order=order,
            subjects=[(v.element_kind, v.element) for v in violations if v.element_kind and v.element],
            data={"violations": [violation.as_json(self.language) for violation in violations]},
        )
        raise Refused(violations)

    def alarm(self, kind: str, text: Text, about: tuple[ElementKind, str] | None, order: Order | None = None) -> None:
        element_kind, element = about or (None, None)
        order_id = order.id if order else None
        alarm = Alarm(self.next_seq, kind, text.in_every_language(), self.now, element, element_kind, order_id)
        self.state.alarms[str(alarm.id)] = alarm
        subjects = [about] if about else []
        self.log("alarm.raised", text, order=order, subjects=subjects, data={"alarm": kind}, by_system=True)

    def directs(self, person: Person | None) -> bool:
        post = self.act_layout and self.act_layout.posts.find(self.act_layout.shunting_post)
        return bool(post and person and self.holds(person, post.id))

    def holds(self, person: Person, post: str) -> bool:
        """Someone whose role has been taken away no longer works the post, though nobody has relieved them."""
        return self.state.holder(post) == person.login and person.has(*POST_HOLDERS[self.layout.posts[post].kind])

    def not_director(self) -> list[Violation]:
        if self.directs(self.actor):
            return []
        post = self.layout.posts[self.layout.shunting_post or ""]
        message = Text("Only the holder of the post “{post}” directs shunting.", post=post.name)
        return [Violation(Rule.NOT_DIRECTOR, post.id, message, "post")]

    def party(self, person: Person, title: Text | None = None) -> Party:
        """A person as they are addressed: by the title given, else by their post, else by their role."""
        if title is None:
            held = [post for post in self.layout.posts.values() if self.state.holder(post.id) == person.login]
            if held:
                post = min(held, key=lambda post: post.id != self.layout.shunting_post)
                return Party(person.login, person.name, post.name)
            title = Joined([role.title_text for role in Role if role in person.roles][:1])
        return Party(person.login, person.name, self.say(Capitalised(title)))

    def staff(self, **logins: str | None) -> dict[str, Person]:
        """The people named in a request, by field, in one look-up. Only this station's staff can be named."""
        named = {name: login for name, login in logins.items() if login}
        found = self.find_staff(set(named.values())) if named else {}
        complaints = {
            name: Text("Nobody with the login “{login}” works at this station.", login=login)
            for name, login in named.items()
            # Rule 17.6 covers an unfit witness, so that is a refusal and not a complaint.
            if login not in found and name != "clear_confirmed_by"
        }
        if complaints:
            raise Malformed(complaints)
        return {name: found[login] for name, login in named.items() if login in found}


def person_now(party: Party, staff: Mapping[str, Person]) -> Person:
    """Someone who has since been dismissed or moved away has no roles here."""
    return staff.get(party.login) or Person(party.login, party.name, frozenset())


def no_act() -> Violation:
    return Violation(Rule.NO_ACT, None, Text("The station has no act in force."))


def not_in_act(name: str) -> Text:
    return Text("“{name}” is not in the station's act.", name=name)


def named(elements: Elements[Element], name: str, field: str) -> Element:
    if element := elements.find(name):
        return element
    raise Malformed({field: not_in_act(name)})


def spelt(elements: Elements[Element], names: Iterable[str], field: str) -> dict[str, str]:
    """The act's spelling of each name in a request; a name that is unknown or given twice is a complaint."""
    spellings: dict[str, str] = {}
    complaints = {}
    seen = set()
    for name in names:
        spelling = elements.spelling(name)
        if spelling is None:
            complaints[f"{field}.{name}"] = not_in_act(name)
        elif spelling in seen:
            complaints[f"{field}.{name}"] = Text("“{name}” is named twice.", name=spelling)
        else:
            spellings[name] = spelling
            seen.add(spelling)
    if complaints:
        raise Malformed(complaints)
    return spellings


def subjects_of(order: Order) -> list[Subject]:
    return order.rules.subjects(order.task)
