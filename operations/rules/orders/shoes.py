"""An order to lay or lift numbered brake shoes (17.20)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

from pydantic import Field

from operations.rules.checks.shoes import shoes_named, shoes_violations
from operations.rules.duty.alarms import alarm_if_unsecured
from operations.rules.duty.facts import Facts
from operations.rules.errors import Malformed, Violation
from operations.rules.names import same_name
from operations.rules.orders.endings import Account, heed_again, refuse_unconfirmed, take_account
from operations.rules.orders.kind import Fact, Kind, OrderRequest
from operations.rules.roles import Role
from operations.rules.shapes import Name, Shape
from operations.rules.station.desk import Desk, Subject, named, person_now
from operations.rules.station.requests import MOST_SHOES
from operations.rules.station.shift_state import LaidShoe
from operations.rules.station.state import (
    Holds,
    Order,
    Party,
    Securing,
    ShoesJob,
    State,
)
from operations.rules.text import Joined, Text
from operations.rules.words import SECURING_NAMES, SHOE_ACTION_NAMES


class ShoesOrder(OrderRequest):
    kind: Literal["shoes"]
    action: Literal["lay", "lift"]
    stock: Name
    track: Name
    shoes: list[Name] = Field(min_length=1, max_length=MOST_SHOES)
    left_as: Literal["handbrake", "attended"] | None = Field(
        default=None, description="What holds the stock once shoes are lifted. Needed when too few remain."
    )


class ShoesReport(Shape):
    shoes: list[Name] = Field(max_length=MOST_SHOES, description="All the shoes now under the stock.")
    secured: Securing | None = Field(default=None, description="What holds it, where that is not as ordered.")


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


def _draft(desk: Desk, request: ShoesOrder) -> tuple[ShoesJob, Party]:
    job, worker = shoes_job_of(desk, request), desk.staff(to=request.to)["to"]
    desk.check(
        Text("an order about the brake shoes of train {stock}", stock=job.stock),
        (*desk.not_director(), *shoes_violations(desk, job, worker)),
    )
    return job, desk.party(worker)


def _subjects(job: ShoesJob) -> list[Subject]:
    return [("stock", job.stock), ("track", job.track), *(("equipment", shoe) for shoe in job.shoes)]


def _confirmation_violations(desk: Desk, order: Order, job: ShoesJob) -> Iterator[Violation]:
    worker = person_now(order.recipient, desk.find_staff({order.recipient.login}))
    return shoes_violations(desk, job, worker, order.id)


def _doubt(state: State, job: ShoesJob) -> bool:
    """Until the report, a shoe that may be on the rail is on the rail."""
    for shoe in job.shoes:
        state.shoes.setdefault(shoe, LaidShoe(job.track, job.stock))
    return True


def shoes_order(job: ShoesJob) -> Text:
    values = {"shoes": _shoes(job.shoes), "stock": job.stock, "track": job.track}
    if job.action == "lay":
        return Text("Lay {shoes} under train {stock} on track {track}.", **values)
    lift = Text("Lift {shoes} from under train {stock} on track {track}.", **values)
    if job.left_as == "shoes":
        return lift
    return Joined(
        (Text("First make sure that the train is {secured}.", secured=SECURING_NAMES[job.left_as]), lift), " "
    )


def shoes_standing(job: ShoesJob, shoes: Sequence[str]) -> Text:
    if not shoes:
        return Text("There is no shoe under train {stock} on track {track}.", stock=job.stock, track=job.track)
    return Text("Under train {stock} on track {track}: {shoes}.", stock=job.stock, track=job.track, shoes=_shoes(shoes))


def _shoes(shoes: Sequence[str]) -> Text:
    return Text("shoe {names}", names=shoes[0]) if len(shoes) == 1 else Text("shoes {names}", names=Joined(shoes))


def _repeat(job: ShoesJob) -> Text:
    values = {"shoes": _shoes(job.shoes), "stock": job.stock, "track": job.track}
    if job.action == "lay":
        return Text("Understood: lay {shoes} under train {stock} on track {track}.", **values)
    return Text("Understood: lift {shoes} from under train {stock} on track {track}.", **values)


def report_shoes(desk: Desk, order: Order, job: ShoesJob, report: ShoesReport) -> Order:
    state, shoes = desk.state, shoes_named(desk.layout, report.shoes)
    as_ordered = order.state == "cancelling" or set(shoes) == set(job.remaining)
    account = Account(
        shoes_standing(job, shoes),
        report.model_dump(exclude_unset=True),
        [("equipment", shoe) for shoe in shoes],
        [] if as_ordered else [("stock", job.stock)],
    )
    # A shoe now said to be here may have been what held another train.
    for shoe in shoes:
        was, state.shoes[shoe] = state.shoes.get(shoe), LaidShoe(job.track, job.stock)
        if was and not same_name(was.stock, job.stock):
            text = Text(
                "Shoe {shoe} is reported under another train. Check what is under train {stock} on track {track}.",
                shoe=shoe,
                stock=was.stock,
                track=was.track,
            )
            desk.alarm("stock-unsecured", text, ("stock", was.stock), order)
    if order.awaited_step != "report":
        refuse_unconfirmed(desk, order, account)
    # The train may have been recorded afresh since the order, and off the track that its own shoes are listed on.
    ordered = [shoe for shoe in job.shoes if (laid := state.shoes.get(shoe)) and same_name(laid.stock, job.stock)]
    for shoe in {*state.shoes_under(job.stock, job.track), *ordered}:
        if shoe not in shoes:
            del state.shoes[shoe]
    held = []
    if found := state.find_on(job.track, job.stock):
        secured = report.secured or _securing(job, shoes, found[1].secured)
        attendant = (found[1].attendant or _as_attendant(desk, order)) if secured == "attended" else None
        held.append(replace(found[1], secured=secured, attendant=attendant))
    order = take_account(desk, order, account, Facts(secured=held))
    # Fewer shoes may leave the train below the norm with no change in how it is said to be held.
    if found and held == [found[1]]:
        alarm_if_unsecured(desk, job.stock, order)
    return order


def _as_attendant(desk: Desk, order: Order) -> Party | None:
    worker = person_now(order.recipient, desk.find_staff({order.recipient.login}))
    return order.recipient if worker.has(Role.DRIVER) else None


def _securing(job: ShoesJob, shoes: tuple[str, ...], before: Securing) -> Securing:
    """What was to hold the train instead counts only once some shoe has in fact been lifted."""
    if job.left_as != "shoes" and not set(job.shoes) <= set(shoes):
        return job.left_as
    if shoes:
        return "shoes"
    return "none" if before == "shoes" else before


def _heed_second_report(desk: Desk, order: Order, job: ShoesJob, report: ShoesReport) -> None:
    """A shoe that may be on the rail is on the rail, and a train that may have none is not held by one."""
    state, track = desk.state, named(desk.layout.tracks, job.track, "track").id
    shoes = shoes_named(desk.layout, report.shoes)
    as_done = order.state == "done" and set(shoes) == set(job.remaining)
    differs = not as_done and set(shoes) != set(state.shoes_under(job.stock, track))
    for shoe in shoes if differs else ():
        state.shoes.setdefault(shoe, LaidShoe(track, job.stock))
    found = state.find_on(track, job.stock)
    secured = report.secured or (_securing(job, shoes, found[1].secured) if differs and found else None)
    held = [replace(found[1], secured=secured, attendant=None)] if found and secured else []
    heed_again(desk, order, shoes_standing(job, shoes), Facts(secured=held), [("stock", job.stock)] if differs else [])


SHOES = Kind(
    name="shoes",
    stored_as="shoes",
    request=ShoesOrder,
    draft=_draft,
    omissions=lambda desk, order, job: (),
    facts=lambda job: {"action": job.action, "stock": job.stock, "track": job.track, "shoes": list(job.shoes)},
    fact_words={
        "action": Fact(Text("what to do"), SHOE_ACTION_NAMES),
        "stock": Fact(Text("train")),
        "track": Fact(Text("on track")),
        "shoes": Fact(Text("numbers of the shoes")),
    },
    subjects=_subjects,
    details=lambda job: {},
    confirmation_violations=_confirmation_violations,
    # No move is ordered on its track while it is open.
    dangers=lambda layout, state, order, job: (),
    stop_alarm="shoes-endangered",
    stop_words=lambda order, job, reasons: reasons,
    holds=lambda order, job: Holds(working_on=(job.track,), stock=job.stock, equipment=job.shoes),
    doubt=_doubt,
    goes_with_post=lambda layout, state, job, post: True,
    order_words=lambda layout, job: shoes_order(job),
    repeat_words=_repeat,
    report=ShoesReport,
    take_report=report_shoes,
    heed_second_report=_heed_second_report,
)
