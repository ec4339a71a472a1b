"""A station run by the rules alone, with no database and a clock that the test turns."""

from contextlib import contextmanager
from datetime import UTC, datetime, timedelta

import pytest

from operations.rules.act import Act
from operations.rules.act.layout import Layout
from operations.rules.duty import keys, new_act, observations, posts, route_tables, throws
from operations.rules.errors import Refused
from operations.rules.orders import deadlines, issuing, reports, steps
from operations.rules.orders.shunt import reports as shunt_reports
from operations.rules.roles import Person, Role
from operations.rules.routes.approved import ApprovedRoutes, decode_routes, encode_routes, layout_fingerprint
from operations.rules.shapes import parse
from operations.rules.station import handover_sheet, requests
from operations.rules.station.changes import apply_patch, decode_state, encode_state, state_from_json
from operations.rules.station.desk import Desk
from operations.rules.station.state import State
from operations.shift import services
from tests import stations


def layout_from(content):
    return Layout(parse(Act, content))


@contextmanager
def refused(*rules):
    """Expect a refusal for exactly these rules."""
    with pytest.raises(Refused) as caught:
        yield caught
    assert caught.value.rules == set(rules)


class Shift:
    def __init__(self, content, language="en", **settings):
        self.staff = {
            login: Person(login, login.capitalize(), frozenset(map(Role, roles)))
            for login, roles in stations.ROLES.items()
        }
        self.settings = {"language": language, **settings}
        self.now = datetime(2031, 3, 14, 1, tzinfo=UTC)
        self.state, self.layout, self.journal, self.orders = State(), None, [], {}
        self.tables = {}
        self.enact(content)
        self.staff_posts()
        if content["points"]:
            self.observe(points=stations.normal_positions(content))

    def staff_posts(self):
        for post in self.content["posts"]:
            who = "pointsman" if post["kind"] == "points" else "dispatcher"
            self.do(who, posts.take_post, requests.PostRequest(post=post["id"]))

    def desk(self, who=None):
        return Desk(
            # Through its stored form, as between two real commands.
            decode_state(encode_state(self.state)),
            self.now,
            self.staff.get(who),
            self.layout,
            last_seq=len(self.journal),
            find_staff=lambda logins: {login: self.staff[login] for login in logins if login in self.staff},
            find_routes=self.tables.__getitem__,
            **self.settings,
        )

    def do(self, who, command, *arguments):
        desk = self.desk(who)
        try:
            result = command(desk, *arguments)
        except Refused:
            self._commit(desk)
            raise
        self._commit(desk)
        return result

    def _commit(self, desk):
        assert desk.state == desk.logged_state, "the command changed something that it did not log"
        # A process takes the lines that it wrote on trust, so every state must come back from its text unchanged.
        assert decode_state(encode_state(desk.state)) == desk.state
        self.state, self.layout = desk.state, desk.act_layout
        self.journal += desk.records
        self.orders |= desk.changed_orders

    def rebuilt_state(self):
        document = {}
        for record in self.journal:
            apply_patch(document, record.data.get("changes", {}))
        return state_from_json(document)

    def enact(self, content):
        self.content = content
        self.do(None, new_act.put_in_force, (self.state.act or 0) + 1, layout_from(content), "fingerprint")

    def wait(self, seconds):
        self.now += timedelta(seconds=seconds)

    def sweep(self):
        for order in self.state.open_orders():
            self.do(None, lambda desk, order=order: deadlines.chase(desk, deadlines.deliver(desk, order)))
        self.do(None, deadlines.chase_safety_points)

    def observe(self, by="dispatcher", **body):
        self.do(by, observations.record_observation, parse(requests.Observation, body))

    def locked(self, positions):
        return stations.as_the_act_locks(self.content, positions)

    def lay(self, positions):
        self.observe(points=self.locked(positions))

    def place(self, tracks):
        self.observe(tracks=tracks)

    def give_key(self, key, to):
        self.do("dispatcher", keys.issue_key, requests.KeyIssue(key=key, to=to))

    def throw(self, points, by="dispatcher", **more):
        body = {"points": points, "purpose": "shunting", "clear_confirmed_by": "panel", **more}
        self.do(by, throws.throw_points, parse(requests.Throw, body))

    def order(self, body, by="dispatcher"):
        return self.do(by, issuing.issue_order, issuing.read_order(body))

    def points(self, points, **more):
        return self.order(stations.points_order(points, **more))

    def shunt(self, *move, by="dispatcher", **more):
        return self.order(stations.shunt_order(*move, **more), by)

    def step(self, who, command, order, *body):
        return self.do(who or order.recipient.login, command, self.orders[order.id], *body)

    def repeat(self, order, said=None, by=None):
        return self.step(by, steps.repeat_order, order, order.facts if said is None else said)

    def confirm(self, order, by="dispatcher"):
        return self.step(by, steps.confirm_order, order)

    def agree(self, order):
        self.repeat(order)
        return self.confirm(order)

    def report(self, order, by=None, **said):
        return self.step(by, reports.report_order, order, said)

    def cancel(self, order, by="dispatcher"):
        return self.step(by, steps.cancel_order, order, {"reason": "plan changed"})

    def decline(self, order, by=None):
        return self.step(by, steps.decline_order, order, {"reason": "cannot get there"})

    def run(self, who, command, *number, **body):
        """One of `operations.shift.services`, on paper."""
        return self.do(who, command.rule, *number, parse(command.shape, body))

    def close(self, **place):
        return self.run("dispatcher", services.declare_site, manager="foreman", reason="new sleepers", **place)

    def shoes(self, action, stock, track, shoes, **more):
        body = {"kind": "shoes", "to": "pointsman", "channel": "radio", "action": action, "stock": stock}
        return self.order(body | {"track": track, "shoes": shoes, **more})

    def switch(self, section, action, **more):
        return self.order(
            {"kind": "power", "to": "electrician", "channel": "radio", "section": section, "action": action} | more
        )

    def carry_out(self, order):
        """Repeat, confirm and report, all as ordered."""
        self.agree(order)
        if order.job:
            said = {name: {"position": lie, "lock": order.job.locks[name]} for name, lie in order.job.points.items()}
            return self.report(order, points=said)
        if order.shoes:
            return self.report(order, shoes=list(order.shoes.remaining))
        return self.report(order, track=order.move.to_track, secured="attended")

    def cleared(self, order, point):
        return self.step(None, shunt_reports.report_cleared, order, {"point": point})

    def adopt(self, routes):
        self.tables[name := f"table {len(self.tables)}"] = ApprovedRoutes(decode_routes(encode_routes(routes)))
        self.do(None, route_tables.adopt_table, layout_fingerprint(self.layout), name)

    def sheet(self):
        return handover_sheet.sheet(self.layout, self.state, self.now.date())

    def standing(self, track):
        return [standing.stock for standing in self.state.standing(track)]

    def position(self, point):
        return self.state.point(point).position

    @property
    def alarms(self):
        return [alarm.kind for alarm in self.state.alarms.values()]

    def kinds(self, order):
        return [record.kind for record in self.journal if record.order == order.id]
