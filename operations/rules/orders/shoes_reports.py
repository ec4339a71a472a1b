"""The report on an order to lay or lift brake shoes."""

from dataclasses import replace

from operations.rules.checks.shoes import shoes_named
from operations.rules.duty.alarms import alarm_if_unsecured
from operations.rules.names import same_name
from operations.rules.orders.endings import Account, end_order, refuse_unconfirmed
from operations.rules.station import sentences
from operations.rules.station.desk import Desk
from operations.rules.station.requests import ShoesReport
from operations.rules.station.shift_state import LaidShoe
from operations.rules.station.state import Order, Securing, ShoesJob
from operations.rules.text import Text


def report_shoes(desk: Desk, order: Order, job: ShoesJob, report: ShoesReport) -> Order:
    state, shoes = desk.state, shoes_named(desk.layout, report.shoes)
    as_ordered = order.state == "cancelling" or set(shoes) == set(job.remaining)
    account = Account(
        sentences.shoes_standing(job, shoes),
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
    for shoe in state.shoes_under(job.stock, job.track):
        if shoe not in shoes:
            del state.shoes[shoe]
    row = state.standing(job.track)
    state.stand(
        job.track,
        tuple(
            replace(one, secured=report.secured or _securing(job, shoes, one.secured))
            if same_name(one.stock, job.stock)
            else one
            for one in row
        ),
    )
    order = end_order(desk, order, account)
    alarm_if_unsecured(desk, job.stock, order)
    return order


def _securing(job: ShoesJob, shoes: tuple[str, ...], before: Securing) -> Securing:
    """What was to hold the train instead counts only once some shoe has in fact been lifted."""
    if job.left_as != "shoes" and not set(job.shoes) <= set(shoes):
        return job.left_as
    if shoes:
        return "shoes"
    return "none" if before == "shoes" else before
