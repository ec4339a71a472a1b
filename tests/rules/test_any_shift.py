"""Whatever people do, in whatever order, on whatever layout, two things never happen."""

import random
from collections import Counter
from contextlib import suppress
from itertools import combinations

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from operations.rules.act.layout import ENDS, TrackEnd
from operations.rules.checks import path as path_checks
from operations.rules.checks import points
from operations.rules.duty import keys
from operations.rules.errors import Malformed, Refused
from operations.rules.roles import Person, Role
from operations.rules.station.paths import candidate_paths
from operations.rules.station.requests import KeyReturn
from operations.shift import services as do
from tests.layouts import random_act
from tests.shift import Shift
from tests.stations import equipped, train

DRIVERS = ["driver", "driver2", "driver3", "driver4"]
EVENTS = ["moves", "moves at once", "drivers told to go", "path-conflict", "point-in-use", "site-protected"]
EVENTS += ["sites", "site steps", "defects", "shoes", "couplings", "hand working", "handovers", "cleared", "draw-ups"]
dice = st.integers(0, 2**32).map(random.Random)


class AnyShift(RuleBasedStateMachine):
    seen = Counter()

    @initialize(die=dice)
    def open(self, die):
        self.shift = shift = Shift(equipped(random_act(die, die.randint(4, 12))))
        shift.staff |= {login: Person(login, login, frozenset({Role.DRIVER})) for login in DRIVERS}
        self.roads = [track.id for track in shift.layout.tracks.values() if not track.link]
        stabled = die.sample(self.roads, min(4, len(self.roads) // 2 + 1))
        shift.place({road: [train(f"T{i}", die.choice([19, 39, 78]))] for i, road in enumerate(stabled)})

    def worker_of(self, name):
        if by_hand := self.shift.state.hand_worked.get(name):
            return by_hand.worker.login
        point = self.shift.layout.points[name]
        worker = self.shift.state.holder(point.post) or "driver"
        if point.key:
            self.shift.do("dispatcher", keys.return_key, KeyReturn(key=point.key))
            self.shift.give_key(point.key, worker)
        return worker

    def moving_points(self, action):
        """Run an action that works points, and see that none under a move has stirred."""
        under_moves = {point for _, move in self.shift.state.open_moves() for point in move.path.points}
        before = {point: self.shift.state.point(point) for point in under_moves}
        try:
            action()
        except Refused as refusal:
            self.seen.update(refusal.rules)
        assert {point: self.shift.state.point(point) for point in under_moves} == before, "a point moved under a move"

    @rule(die=dice)
    def order_a_move(self, die):
        shift = self.shift
        if not shift.state.tracks:
            return
        origin = die.choice(sorted(shift.state.tracks))
        stock = die.choice(shift.standing(origin))
        ways = [path for road in self.roads for path in candidate_paths(shift.layout, shift.state, origin, road)]
        if not ways:
            return
        way = die.choice(ways)
        # Most tries come with their points set, or hardly any move would ever be given.
        for point, position in path_checks.points_to_set(shift.layout, shift.state, way).items():
            if die.random() < 0.95:
                self.moving_points(lambda point=point, position=position: self.work_point(point, position))
        try:
            shift.shunt(stock, origin, way.tracks[-1], to=die.choice(DRIVERS), occupied_warning=True, for_service=True)
            self.seen["moves"] += 1
        except Refused as refusal:
            self.seen.update(refusal.rules)

    def work_point(self, point, position):
        self.shift.carry_out(self.shift.points({point: position}, to=self.worker_of(point), clear_confirmed_by="panel"))

    @rule(die=dice, by_panel=st.booleans())
    def order_or_throw_a_point(self, die, by_panel):
        point = die.choice(sorted(self.shift.layout.points))
        wanted = {point: die.choice(["plus", "minus"])}
        if by_panel:
            self.moving_points(lambda: self.shift.throw(wanted))
        else:
            self.moving_points(lambda: self.shift.points(wanted, to=self.worker_of(point), clear_confirmed_by="panel"))

    @rule(die=dice, step=st.sampled_from(["agree", "agree", "report", "report", "muddle", "cancel", "decline"]))
    def take_a_step(self, die, step):
        shift = self.shift
        if not shift.state.orders:
            return
        order = die.choice(shift.state.open_orders())
        if step == "muddle":
            with suppress(Refused):
                shift.repeat(order, {})
        elif step != "report":
            self.moving_points(lambda: getattr(shift, step)(order))
        elif order.job:
            self.moving_points(lambda: shift.report(order, points=shift.locked(order.job.points)))
        elif order.shoes:
            with suppress(Refused):
                shift.report(order, shoes=die.choice([list(order.shoes.remaining), [], ["Б1"]]))
        else:
            track = die.choice([order.move.to_track, *order.move.path.tracks, die.choice(self.roads)])
            with suppress(Refused):
                shift.report(order, track=track, secured="handbrake")

    @rule(die=dice)
    def learn_a_fact(self, die):
        if die.random() < 0.5:
            self.shift.lay({die.choice(sorted(self.shift.layout.points)): die.choice(["plus", "minus", "unknown"])})
        else:
            self.shift.place({die.choice(sorted(self.shift.layout.tracks)): [train(f"T{die.randrange(6)}", 39)]})

    def attempt(self, event, action, *arguments, **fields):
        with suppress(Refused, Malformed):
            action(*arguments, **fields)
            self.seen[event] += 1

    @rule(die=dice)
    def clear_a_point(self, die):
        for order, move in self.shift.state.open_moves()[:1]:
            if move.path.points:
                with suppress(Refused):
                    self.shift.agree(order)
                self.attempt("cleared", self.shift.cleared, order, die.choice(list(move.path.points)))

    @rule(die=dice)
    def close_or_reopen(self, die):
        shift, state = self.shift, self.shift.state
        kind = die.choice(["track", "point"])
        element = die.choice(sorted(shift.layout.tracks if kind == "track" else shift.layout.points))
        if state.sites and die.random() < 0.6:
            site = die.choice(list(state.sites.values())).id
            self.attempt("site steps", shift.run, "foreman", die.choice([do.sign_on, do.sign_off, do.give_back]), site)
        elif state.defects and die.random() < 0.6:
            shift.run("foreman", do.clear_defect, next(iter(state.defects.values())).id, how="mended")
        elif die.random() < 0.5:
            self.attempt("sites", shift.close, **{kind: element})
        elif kind == "track" and die.random() < 0.5:
            shift.run("foreman", do.restrict_speed, track=element, kmh=5, reason="dip")
        else:
            defect = {
                "element_kind": kind,
                "element": element,
                "service": "track",
                "text": "broken",
                "out_of_use": True,
            }
            self.attempt("defects", shift.run, "driver", do.report_defect, **defect)

    @rule(die=dice)
    def work_on_stock(self, die):
        shift = self.shift
        if not shift.state.tracks:
            return
        track = die.choice(sorted(shift.state.tracks))
        row = shift.state.standing(track)
        one = die.choice(row)
        under = list(shift.state.shoes_under(one.stock, track))
        if under:
            self.attempt("shoes", shift.shoes, "lift", one.stock, track, under, left_as="attended")
        elif die.random() < 0.4:
            self.attempt("shoes", shift.shoes, "lay", one.stock, track, [die.choice(["Б1", "Б2", "Б3"])])
        elif len(row) > 1:
            self.attempt(
                "couplings", shift.run, "dispatcher", do.couple_stock, stock=shift.standing(track), name=one.stock
            )
        elif die.random() < 0.3:
            self.attempt("draw-ups", shift.shunt, one.stock, track, track, to=die.choice(DRIVERS), draw_up="a")
        else:
            parts = [train(one.stock + half, one.length_m / 2) for half in "xy"]
            self.attempt("couplings", shift.run, "dispatcher", do.divide_stock, stock=one.stock, parts=parts)

    @rule(die=dice)
    def change_hands(self, die):
        shift, state = self.shift, self.shift.state
        central = sorted(name for name, point in shift.layout.points.items() if point.control == "central")
        if state.hand_worked and die.random() < 0.5:
            self.attempt("hand working", shift.run, "engineer", do.restore_point, point=next(iter(state.hand_worked)))
        elif central and die.random() < 0.5:
            start = {"point": die.choice(central), "worker": "engineer", "handle": "КР", "reason": "no detection"}
            self.attempt("hand working", shift.run, "dispatcher", do.start_hand_working, **start)
        elif die.random() < 0.3:
            shift.run("dispatcher", do.appoint_leader, leader=die.choice(["chief", None]))
        else:
            post, held = shift.layout.shunting_post, set(state.orders)
            for holder, successor in (("dispatcher", "colleague"), ("colleague", "dispatcher")):
                shift.run(holder, do.hand_over, post=post, to=successor)
                shift.run(successor, do.accept_post, post=post, acknowledged=[item.id for item in shift.sheet()])
            assert set(shift.state.orders) == held
            self.seen["handovers"] += 1

    @rule(seconds=st.sampled_from([30, 700]))
    def let_time_pass(self, seconds):
        held = set(self.shift.state.orders)
        self.shift.wait(seconds)
        self.shift.sweep()
        assert set(self.shift.state.orders) == held

    @invariant()
    def no_two_moves_share_track(self):
        moves = [move for _, move in self.shift.state.open_moves()]
        self.seen["moves at once"] += len(moves) > 1
        for one, other in combinations(moves, 2):
            assert not ground_of(one) & ground_of(other), "two moves share track"

    @invariant()
    def no_point_under_a_move_is_on_order(self):
        state = self.shift.state
        on_order = {point for order in state.orders.values() if order.job for point in order.job.points}
        assert not any(on_order & set(move.path.points) for _, move in state.open_moves()), "a point moved under a move"

    @invariant()
    def a_driver_who_may_go_has_an_unbroken_clear_way(self):
        state, layout = self.shift.state, self.shift.layout
        for order, move in state.open_moves():
            if order.state != "confirmed" or order.must_stop:
                continue
            self.seen["drivers told to go"] += 1
            assert not ground_of(move) & {(site.element_kind, site.element) for site in state.sites.values()}
            assert not ground_of(move) & {(defect.element_kind, defect.element) for defect in state.defects.values()}
            assert all(laid.stock != move.stock for laid in state.shoes.values())
            assert all(
                move.speed_kmh <= one.kmh for one in state.restrictions.values() if one.track in move.path.tracks
            )
            assert all(state.point(point).lock == "padlock" for point in move.path.points if point in state.hand_worked)
            assert not any(state.standing(track) for track in move.path.tracks[1:-1])
            for here, there in zip(move.path.tracks, move.path.tracks[1:], strict=False):
                ways = (way for end in ENDS for way in layout.onward[TrackEnd(here, end)] if way.enters.track == there)
                assert any(not way.point or state.point(way.point).position == way.position for way in ways)

    def teardown(self):
        if shift := getattr(self, "shift", None):
            assert shift.rebuilt_state() == shift.state


def ground_of(move):
    path = move.path
    return (
        {("track", t) for t in path.tracks} | {("point", p) for p in path.points} | {("x", x) for x in path.crossings}
    )


def play(examples):
    AnyShift.seen.clear()
    run_state_machine_as_test(
        AnyShift, settings=settings(max_examples=examples, stateful_step_count=60, phases=[Phase.generate])
    )


@pytest.mark.slow
def test_no_two_moves_share_track_and_no_point_moves_under_one():
    play(120)
    # The runs must really have reached the dangers.
    for event in EVENTS:
        assert AnyShift.seen[event] >= 10, AnyShift.seen


@pytest.mark.parametrize(
    ("module", "rule_name", "nothing", "harm"),
    [
        (path_checks, "_conflicts", (), "two moves share track|a point moved"),
        (points, "held_points", {}, "a point moved"),
    ],
)
def test_the_search_finds_the_harm_when_a_rule_is_taken_out(monkeypatch, module, rule_name, nothing, harm):
    monkeypatch.setattr(module, rule_name, lambda *_: nothing)
    with pytest.raises(AssertionError, match=harm):
        play(120)
