"""Whether numbered brake shoes may be laid or lifted (17.20)."""

from collections.abc import Iterator, Sequence

from operations.rules.act.layout import Layout
from operations.rules.checks.path import stock_not_there
from operations.rules.checks.securing import shoes_needed
from operations.rules.checks.swept import names_of, under_train
from operations.rules.errors import Malformed, Rule, Violation
from operations.rules.roles import GROUND_STAFF, Person, Role
from operations.rules.station.desk import Desk, spelt
from operations.rules.station.register import out_of_reach, unfit
from operations.rules.station.state import ShoesJob, State
from operations.rules.text import Text

SHOE_WORKERS = GROUND_STAFF | {Role.DRIVER, Role.POST_OFFICER}


def shoes_named(layout: Layout, names: Sequence[str], field: str = "shoes") -> tuple[str, ...]:
    shoes = tuple(spelt(layout.equipment, names, field).values())
    if wrong := [shoe for shoe in shoes if layout.equipment[shoe].kind != "brake_shoe"]:
        raise Malformed({f"{field}.{shoe}": Text("“{name}” is not a brake shoe.", name=shoe) for shoe in wrong})
    return shoes


def shoes_violations(desk: Desk, job: ShoesJob, worker: Person, own_order: str | None = None) -> Iterator[Violation]:
    state = desk.state
    if not worker.has(*SHOE_WORKERS):
        message = Text("{name} does not work on the track.", name=worker.name)
        yield Violation(Rule.NOT_OPERATOR, worker.login, message, "person")
    absent = list(stock_not_there(state, job.stock, job.track))
    if job.action == "lay":
        yield from absent
        for shoe in job.shoes:
            yield from unfit(desk, "equipment", shoe)
            if shoe not in state.shoes_under(job.stock, job.track):
                yield from out_of_reach(desk, shoe, worker.login)
    # A shoe left behind by stock that has gone secures nothing.
    if not absent:
        yield from _below_norm(desk.layout, state, job)
    # The worker may be anywhere along the train.
    tracks = {job.track, *names_of(under_train(desk.layout, state, job.stock, job.track), "track")}
    for order in state.open_orders():
        other = order.holds
        if order.id == own_order:
            continue
        if not tracks.isdisjoint((*other.path.tracks, *(other.working_on if other.stock == job.stock else ()))):
            message = Text("Track {track} is held by order {number}.", track=job.track, number=order.number)
            yield Violation(Rule.PATH_CONFLICT, job.track, message, "track")
        for shoe in job.shoes:
            if shoe in other.equipment:
                message = Text("Brake shoe {shoe} is named in order {number}.", shoe=shoe, number=order.number)
                yield Violation(Rule.ITEM_OUT, shoe, message, "equipment")


def _below_norm(layout: Layout, state: State, job: ShoesJob) -> Iterator[Violation]:
    tracks = names_of(under_train(layout, state, job.stock, job.track), "track")
    strictest = max((job.track, *tracks), key=lambda track: shoes_needed(layout, track, job.left_as))
    needed = max(shoes_needed(layout, strictest, job.left_as), job.left_as == "shoes")
    if len(job.remaining) < needed:
        message = Text(
            "This would leave train {stock} secured below the norm of track {track}. Brake shoes: {laid} of {needed}.",
            stock=job.stock,
            track=strictest,
            laid=len(job.remaining),
            needed=int(needed),
        )
        yield Violation(Rule.SECURING_NORM, job.stock, message, "stock")
