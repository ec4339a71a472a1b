"""A way played through on a copy of the state: each step is written out and put to the real checks."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from operations.planner.costs import authority_for
from operations.planner.crew import Hands, vacant
from operations.planner.steps import PlanRequest, PlanStep
from operations.rules.act import Position
from operations.rules.act.layout import Layout
from operations.rules.checks.moves import propose_move, routed
from operations.rules.checks.path import points_to_set
from operations.rules.checks.points import as_worked, job_of, job_violations
from operations.rules.checks.power import runs_on_cable
from operations.rules.checks.shoes import shoes_violations
from operations.rules.duty.record import lift_stock
from operations.rules.errors import Rule, Violation
from operations.rules.orders.points import points_order
from operations.rules.orders.shoes import shoes_order
from operations.rules.roles import Person, Role
from operations.rules.station import sentences
from operations.rules.station.paths import needed_positions
from operations.rules.station.requests import MOST_POINTS_IN_ORDER, MoveRequest, PointsRequest
from operations.rules.station.state import Path, PointState, ShoesJob, Standing
from operations.rules.text import Text

# Stands in where nobody can be named yet, so that the rest of a step is still checked.
_ANYONE = Person("", "", frozenset(Role))
_ABOUT_THE_WORKER = (Rule.NOT_OPERATOR, Rule.KEY_NOT_ISSUED)


class Rehearsal:
    """Changes the state on `hands.desk`, which must be a copy. It plays on past `violations`, to find them all."""

    def __init__(self, hands: Hands, request: PlanRequest, train: Standing) -> None:
        self.hands, self.request, self.train = hands, request, train
        self.desk, self.layout, self.state = hands.desk, hands.desk.layout, hands.desk.state
        self.steps: list[PlanStep] = []
        self.violations: list[Violation] = []
        self._driver = hands.driver.login if hands.driver else None

    def play(self, paths: list[Path], may_turn_at_exit: bool) -> None:
        self._lift_shoes(paths[0].tracks[0])
        for path in paths:
            self._set_points(routed(self.desk, path, authority_for(self.layout, self.state, path)) or path)
            last = path is paths[-1]
            self._move(path, last, may_go_to_exit=last or may_turn_at_exit)

    def _add(self, body: dict[str, Any], words: Text, needs: list[Violation], path: Path | None = None) -> None:
        post = self.layout.posts.find(self.layout.shunting_post)
        if post and not self.steps and not self.hands.holder(post.id):
            needs = [replace(vacant(post), rule=Rule.NOT_DIRECTOR), *needs]
        self.steps.append(PlanStep(body, words, tuple({(n.element_kind, n.element): n for n in needs}.values()), path))

    def _driver_needed(self) -> list[Violation]:
        return [] if self._driver else [Violation(Rule.RECIPIENT_BUSY, None, Text("A free driver is needed."))]

    def _lift_shoes(self, track: str) -> None:
        stock = self.train.stock
        if not (shoes := self.state.shoes_under(stock, track)):
            return
        job = ShoesJob("lift", stock, track, shoes, (), "attended")
        self.violations += shoes_violations(self.desk, job, self.hands.driver or _ANYONE)
        body = {"kind": "shoes", "to": self._driver, "channel": "radio", "action": "lift", "stock": stock}
        body_of_job = {"track": track, "shoes": list(shoes), "left_as": "attended"}
        self._add({**body, **body_of_job}, shoes_order(job), self._driver_needed())
        for shoe in shoes:
            del self.state.shoes[shoe]
        self.state.amend(stock, secured="attended")

    def _set_points(self, path: Path) -> None:
        shares: dict[tuple[Person | None, bool, str | None], dict[str, Position]] = {}
        for point, position in points_to_set(self.layout, self.state, path).items():
            self.violations += self.hands.beyond_help(point)
            worker = self.hands.worker(point)
            post = None if worker else self.layout.points[self.layout.gang(point)[0]].post
            share = shares.setdefault((worker, self.hands.on_panel(point), post), {})
            share.update(needed_positions(self.layout, {point: position}))
        for (worker, on_panel, _), points in shares.items():
            for batch in _batches(self.layout, points):
                self._have_set(batch, worker, on_panel)

    def _have_set(self, points: dict[str, Position], worker: Person | None, on_panel: bool) -> None:
        body: dict[str, Any] = {"points": points, "purpose": "shunting"}
        if any(as_worked(self.layout, self.state, point).control == "central" for point in points):
            body["clear_confirmed_by"] = "panel"
        job = job_of(self.layout, self.state, PointsRequest(**body))
        needs = [need for point in points for need in self.hands.vacancies(point)]
        needs += self._keys_needed(points, worker)
        for violation in job_violations(self.desk, job, worker or _ANYONE, None):
            if violation.rule not in _ABOUT_THE_WORKER:
                self.violations.append(violation)
            elif worker:
                needs.append(violation)
        if on_panel:
            words = Text("From the panel, throw {points}.", points=sentences.points_towards(points))
            self._add({"kind": "throw", **body}, words, needs)
        else:
            channel = (
                "radio" if worker and worker.login not in map(self.state.holder, self.state.posts) else "points_phone"
            )
            order = {"kind": "points", "to": worker and worker.login, "channel": channel, **body}
            self._add(order, points_order(job), needs)
        self.state.points.update({point: PointState(lie, job.locks[point]) for point, lie in job.points.items()})

    def _keys_needed(self, points: dict[str, Position], worker: Person | None) -> Iterator[Violation]:
        for key in dict.fromkeys(key for point in points for key in self.hands.keys(point)):
            holder = self.state.keys.get(key)
            if worker is None:
                message = Text("Key {key} must be issued.", key=key)
            elif holder is None:
                message = Text("Key {key} must be issued: {name}.", key=key, name=worker.name)
            elif holder.login != worker.login:
                values = {"key": key, "holder": holder.name, "name": worker.name}
                message = Text("Key {key} must be taken back ({holder}) and issued: {name}.", **values)
            else:
                continue
            yield Violation(Rule.KEY_NOT_ISSUED, key, message, "key")
            if worker:
                self.state.keys[key] = self.desk.party(worker)

    def _move(self, path: Path, last: bool, may_go_to_exit: bool) -> None:
        stock, origin, destination = self.train.stock, path.tracks[0], path.tracks[-1]
        body: dict[str, Any] = {"stock": stock, "from_track": origin, "to_track": destination, "cab": "leading"}
        body |= {"authority": authority_for(self.layout, self.state, path), "brakes_tested": True}
        if runs_on_cable(self.layout, self.state, self.train, path):
            body["conditions"] = ["trailing_cable"]
        proposal = propose_move(self.desk, MoveRequest(**body), self._driver)
        if proposal.move and proposal.move.occupied:
            body["occupied_warning"] = True
        at_exit = any(violation.rule == Rule.EXIT_NOT_ALLOWED for violation in proposal.violations)
        body |= self._grounds(last, at_exit and may_go_to_exit)
        if any(violation.rule == Rule.BEYOND_LIMITS for violation in proposal.violations) and "for_service" not in body:
            body |= {"for_service": True} if self.request.for_service else {}
            body |= {"exception": self.request.exception} if self.request.exception else {}
        proposal = propose_move(self.desk, MoveRequest(**body), self._driver)
        self.violations += proposal.violations
        # On a ring the points may lie for two ways at once, and the rules choose between them.
        path = proposal.move.path if proposal.move else path
        words = _move_in_words(origin, destination, bool(body.get("occupied_warning")))
        self._add({"kind": "shunt", "to": self._driver, "channel": "radio", **body}, words, self._driver_needed(), path)
        lift_stock(self.state, [stock])
        # A train that could not have got here must not be blamed for fouling anything.
        arrived = replace(self.train, secured="attended", astride=(), doubted=False, running=bool(proposal.violations))
        row = self.state.standing(destination)
        self.state.stand(destination, (*row, arrived) if path.exits[-1] == "a" else (arrived, *row))

    def _grounds(self, last: bool, at_exit: bool) -> dict[str, object]:
        request = self.request
        if request.for_service and last:
            return {"for_service": True}
        if at_exit and request.exception and has_exit_procedure(self.layout):
            return {"exception": request.exception}
        return {"for_service": True} if at_exit and request.for_service else {}


def has_exit_procedure(layout: Layout) -> bool:
    return bool((layout.act.exit_procedure or "").strip())


def _batches(layout: Layout, points: dict[str, Position]) -> Iterator[dict[str, Position]]:
    """As many orders as the limit on one order calls for, with no pair split."""
    batch: dict[str, Position] = {}
    for gang in dict.fromkeys(map(layout.gang, points)):
        if batch and len(batch) + len(gang) > MOST_POINTS_IN_ORDER:
            yield batch
            batch = {}
        batch |= {point: points[point] for point in gang}
    yield batch


def _move_in_words(origin: str, track: str, occupied: bool) -> Text:
    if occupied:
        return Text("Move from track {origin} to occupied track {track}.", origin=origin, track=track)
    return Text("Move from track {origin} to track {track}.", origin=origin, track=track)
