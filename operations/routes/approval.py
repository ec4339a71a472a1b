"""Drawing up, agreeing, approving and returning a table of routes (17.3). Each checks the person's role itself."""

import json
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Literal

from pydantic import Field

from operations.acts.commands import run_command
from operations.acts.layouts import fingerprint_of, layout_of_version
from operations.acts.route_books import store_routes
from operations.acts.services import find_act
from operations.journal.models import Head
from operations.people.access import require
from operations.people.models import Staff, Station
from operations.people.second_factor import require_second_factor
from operations.routes import standing
from operations.routes.models import DrawnTable, TableStanding
from operations.routes.standing import AGREEING, PENDING, SIGNATORIES, find_table, standing_of
from operations.rules.duty.route_tables import adopt_table
from operations.rules.errors import Malformed, Rule, Violation
from operations.rules.roles import Role
from operations.rules.routes.approved import layout_fingerprint
from operations.rules.routes.soundness import sound_table
from operations.rules.routes.table import Route
from operations.rules.shapes import Reason, Shape, parse
from operations.rules.station.desk import Desk
from operations.rules.text import Text

_CLOSED = {
    TableStanding.RETURNED: Text("This table has been returned."),
    TableStanding.APPROVED: Text("This table is already approved."),
    TableStanding.REPLACED: Text("A later table has replaced this one."),
    TableStanding.OUTDATED: Text("The station's layout has changed since this table was drawn up."),
}


class TableDrawing(Shape):
    version: int = Field(ge=1, lt=2**31, description="Of the act: approved or in force.")
    struck_out: dict[str, Reason] = Field(default_factory=dict, description="The reason, by the route's id.")


class TableAgreement(Shape):
    role: Literal["admin", "inspector"] | None = Field(default=None, description="For someone who has both.")


class TableReturn(Shape):
    reason: Reason


def table_fingerprint(table: DrawnTable) -> str:
    return fingerprint_of({"layout": table.layout_fingerprint, "routes": table.book_id, "struck_out": table.struck_out})


def draw_up_table(station: Station, user: Staff, body: object) -> DrawnTable:
    require(user, Role.SIGNAL_ENGINEER)
    drawing = parse(TableDrawing, body)
    # Before the station is locked: a big table takes a second.
    seen = find_act(station, drawing.version)
    layout = layout_of_version(seen)
    routes = _without(sound_table(layout).routes, drawing.struck_out)
    book = store_routes(routes) if seen.status in standing.CURRENT_ACTS else None

    def draw_up(desk: Desk, _: Head) -> int:
        act, attempt = find_act(station, drawing.version), Text("drawing up the table of routes")
        if book is None or act.status not in standing.CURRENT_ACTS:
            message = Text("A table is drawn up only for an act that is approved or in force.")
            desk.refuse(attempt, [Violation(Rule.ACT_STATUS, None, message)])
        if (last := standing.tables_for(act).first()) and standing_of(last) in PENDING:
            message = Text("Table No. {number} still awaits signatures. Return it first.", number=last.number)
            desk.refuse(attempt, [Violation(Rule.TABLE_STATUS, None, message)])
        table = DrawnTable(
            station=station,
            number=standing.tables_of(station).count() + 1,
            act=act,
            layout_fingerprint=layout_fingerprint(layout),
            book_id=book,
            struck_source=json.dumps(drawing.struck_out, ensure_ascii=False),
        )
        table.fingerprint = table_fingerprint(table)
        table.save()
        text = Text(
            "Table of routes No. {number} is drawn up for version {version} of the act. "
            "Routes: {routes}; struck out: {struck}.",
            number=table.number,
            version=act.version,
            routes=len(routes),
            struck=len(drawing.struck_out),
        )
        _record(desk, "table.drawn_up", text, table, user, Role.SIGNAL_ENGINEER)
        return table.number

    return find_table(station, run_command(station, user, draw_up))


def agree_table(station: Station, user: Staff, number: int, body: object) -> DrawnTable:
    require(user, *AGREEING)
    require_second_factor(user)
    asked = parse(TableAgreement, body).role
    roles = [Role(asked)] if asked else [role for role in AGREEING if user.has_role(role)]
    require(user, *roles)

    def agree(desk: Desk, table: DrawnTable) -> None:
        role = min(roles, key=lambda role: role in table.signatures)
        violations = [*_closed(table), *_signed_already(table, user)]
        if not violations and role in table.signatures:
            message = Text("The table is already agreed by the {role}.", role=role.title_text)
            violations.append(Violation(Rule.TABLE_STATUS, None, message))
        desk.check(Text("agreeing table of routes No. {number}", number=number), violations)
        text = Text("Table of routes No. {number} is agreed by the {role}.", number=number, role=role.title_text)
        _record(desk, "table.agreed", text, table, user, role)

    return _change(station, user, number, agree)


def approve_table(station: Station, user: Staff, number: int) -> DrawnTable:
    require(user, Role.METRO_HEAD)
    require_second_factor(user)

    def approve(desk: Desk, table: DrawnTable) -> None:
        unagreed = [
            Violation(Rule.TABLE_STATUS, None, Text("The {role} has not yet agreed the table.", role=role.title_text))
            for role in standing.awaited_roles(table)
            if role in AGREEING
        ]
        attempt = Text("approving table of routes No. {number}", number=number)
        desk.check(attempt, (*_closed(table), *_signed_already(table, user), *unagreed))
        text = Text("Table of routes No. {number} is approved.", number=number)
        _record(desk, "table.approved", text, table, user, Role.METRO_HEAD)
        adopt_table(desk, table.layout_fingerprint, table.book_id)

    return _change(station, user, number, approve)


def return_table(station: Station, user: Staff, number: int, body: object) -> DrawnTable:
    require(user, *SIGNATORIES)
    reason = parse(TableReturn, body).reason

    def send_back(desk: Desk, table: DrawnTable) -> None:
        desk.check(Text("returning table of routes No. {number}", number=number), _closed(table))
        text = Text("Table of routes No. {number} is returned: {reason}", number=number, reason=reason)
        _record(desk, "table.returned", text, table, user, next(filter(user.has_role, SIGNATORIES)), reason)

    return _change(station, user, number, send_back)


def _without(routes: dict[str, Route], struck: dict[str, str]) -> list[Route]:
    if unknown := [name for name in struck if name not in routes]:
        raise Malformed(
            {f"struck_out.{name}": Text("The layout gives no route “{name}”.", name=name) for name in unknown}
        )
    if len(struck) == len(routes):
        raise Malformed({"struck_out": Text("A table needs at least one route.")})
    return [
        replace(route, conflicts=tuple(other for other in route.conflicts if other not in struck))
        for route in routes.values()
        if route.id not in struck
    ]


def _closed(table: DrawnTable) -> Iterator[Violation]:
    if message := _CLOSED.get(standing_of(table)):
        yield Violation(Rule.TABLE_STATUS, None, message)


def _signed_already(table: DrawnTable, user: Staff) -> Iterator[Violation]:
    if standing.has_signed(table, user):
        yield Violation(
            Rule.SIGNED_TWICE, None, Text("You have already signed this table. It needs four different people.")
        )


def _change(station: Station, user: Staff, number: int, step: Callable[[Desk, DrawnTable], None]) -> DrawnTable:
    run_command(station, user, lambda desk, _: step(desk, find_table(station, number)))
    return find_table(station, number)


def _record(desk: Desk, kind: str, text: Text, table: DrawnTable, user: Staff, role: Role, reason: str = "") -> None:
    table.steps.create(
        role=role.value,
        is_return=bool(reason),
        reason=reason,
        staff=user,
        name=user.name,
        at=desk.now,
        seq=desk.next_seq,
    )
    data = {"table": table.number, "fingerprint": table.fingerprint, "role": role.value}
    desk.log(kind, text, data={**data, "reason": reason} if reason else data)
