"""Whether numbered brake shoes may be laid or lifted (17.20)."""

from collections.abc import Iterator, Sequence

from operations.rules.act.layout import Layout
from operations.rules.checks.path import stock_not_there
from operations.rules.checks.securing import shoes_needed
from operations.rules.errors import Malformed, Rule, Violation
from operations.rules.roles import GROUND_STAFF, Person, Role
from operations.rules.station.desk import Desk, named, spelt
from operations.rules.station.register import out_of_reach, unfit
from operations.rules.station.requests import ShoesOrder
from operations.rules.station.state import ShoesJob
from operations.rules.text import Text

SHOE_WORKERS = GROUND_STAFF | {Role.DRIVER, Role.POST_OFFICER}


def shoes_named(layout: Layout, names: Sequence[str], field: str = "shoes") -> tuple[str, ...]:
    shoes = tuple(spelt(layout.equipment, names, field).values())
    if wrong := [shoe for shoe in shoes if layout.equipment[shoe].kind != "brake_shoe"]:
        raise Malformed({f"{field}.{shoe}": Text("“{name}” is not a brake shoe.", name=shoe) for shoe in wrong})
    return shoes


def shoes_job_of(desk: Desk, request: ShoesOrder) -> ShoesJob:
    track, shoes = named(desk.layout.tracks, request.track, "track").id, shoes_named(desk.layout, request.shoes)
    found = desk.state.locate(request.stock)
    stock = found[1].stock if found else request.stock
    under = desk.state.shoes_under(stock, track)
    if request.action == "lay":
        return ShoesJob("lay", stock, track, shoes, tuple(dict.fromkeys((*under, *shoes))))
    if absent := [shoe for shoe in shoes if shoe not in under]:
        message = Text("This shoe is not recorded under train {stock} on track {track}.", stock=stock, track=track)
        raise Malformed({f"shoes.{shoe}": message for shoe in absent})
    remaining = tuple(shoe for shoe in under if shoe not in shoes)
    return ShoesJob("lift", stock, track, shoes, remaining, request.left_as or "shoes")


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
        yield from _below_norm(desk.layout, job)
    for order in state.open_orders():
        other, move = order.shoes, order.move
        if order.id == own_order:
            continue
        if (move and job.track in move.path.tracks) or (other and (other.stock, other.track) == (job.stock, job.track)):
            message = Text("Track {track} is held by order {number}.", track=job.track, number=order.number)
            yield Violation(Rule.PATH_CONFLICT, job.track, message, "track")
        for shoe in job.shoes:
            if other and shoe in other.shoes:
                message = Text("Brake shoe {shoe} is named in order {number}.", shoe=shoe, number=order.number)
                yield Violation(Rule.ITEM_OUT, shoe, message, "equipment")


def _below_norm(layout: Layout, job: ShoesJob) -> Iterator[Violation]:
    needed = max(shoes_needed(layout, job.track, job.left_as), job.left_as == "shoes")
    if len(job.remaining) < needed:
        message = Text(
            "This would leave train {stock} secured below the norm of track {track}. Brake shoes: {laid} of {needed}.",
            stock=job.stock,
            track=job.track,
            laid=len(job.remaining),
            needed=int(needed),
        )
        yield Violation(Rule.SECURING_NORM, job.stock, message, "stock")
