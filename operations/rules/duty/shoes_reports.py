"""The report on an order to lay or lift brake shoes."""

from dataclasses import replace

from operations.rules import sentences
from operations.rules.desk import Desk
from operations.rules.duty.accounts import Account, end_order, refuse_unconfirmed
from operations.rules.duty.alarms import alarm_if_unsecured
from operations.rules.names import same_name
from operations.rules.requests import ShoesReport
from operations.rules.shift_state import LaidShoe
from operations.rules.shoe_checks import shoes_named
from operations.rules.state import Order, Securing, ShoesJob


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
    robbed = {laid.stock for shoe in shoes if (laid := state.shoes.get(shoe)) and not same_name(laid.stock, job.stock)}
    for shoe in shoes:
        state.shoes[shoe] = LaidShoe(job.track, job.stock)
    if order.awaited_step != "report":
        refuse_unconfirmed(desk, order, account)
    for shoe in state.shoes_under(job.stock, job.track):
        if shoe not in shoes:
            del state.shoes[shoe]
    row = state.standing(job.track)
    state.stand(
        job.track,
        tuple(
            replace(one, secured=report.secured or _securing(job, bool(shoes), one.secured))
            if same_name(one.stock, job.stock)
            else one
            for one in row
        ),
    )
    order = end_order(desk, order, account)
    for stock in (job.stock, *sorted(robbed)):
        alarm_if_unsecured(desk, stock, order)
    return order


def _securing(job: ShoesJob, on_shoes: bool, before: Securing) -> Securing:
    if job.left_as != "shoes":
        return job.left_as
    if on_shoes:
        return "shoes"
    return "none" if before == "shoes" else before
