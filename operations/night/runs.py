"""Asking for a plan, making it, stopping it and accepting it."""

import logging
import os
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from datetime import date
from functools import partial

from django.db import transaction

from operations.acts.commands import look
from operations.journal import clock
from operations.night.following import Following, changes_between
from operations.night.models import NightPlan, NightSheet, PlanState
from operations.night.planning import Progress, Result, Unworkable, plan_night
from operations.night.sheets import may_plan, tonight
from operations.night.tonight import Tonight, accepted_plan
from operations.orders.commands import on_duty
from operations.orders.dispatch import send_task
from operations.people.models import Staff, Station
from operations.rules.errors import Forbidden, Malformed, Refused
from operations.rules.station.desk import Desk
from operations.rules.text import Joined, Plural, Text
from operations.web import prepared
from operations.web.problems import Problem

PLAN_TASK = "operations.night.tasks.make_plans"
FIRST_PLAN_S, NEW_PLAN_S, QUICK_PLAN_S = 10, 2.5, 5
OPEN = (PlanState.WAITING, PlanState.RUNNING)
_TELL_EVERY_S = 0.25
_LOWEST_PRIORITY = 19

logger = logging.getLogger(__name__)


def ask_for_plan(sheet: NightSheet, user: Staff | None, because: Text | None = None) -> NightPlan:
    """It takes the place of any that is still being made. With no user, the product itself asks."""
    if user and not may_plan(user):
        raise Forbidden
    if sheet.pk is None:
        raise Malformed({"duties": Text("Enter the night's arrivals and departures first.")})
    if sheet.date < tonight(sheet.station):
        raise Malformed({"date": Text("This night is over.")})
    if user and accepted_plan(sheet):
        because = Following(Tonight(sheet, look(sheet.station))).because()
    with transaction.atomic():
        sheet.plans.filter(state__in=OPEN).update(state=PlanState.STOPPED)
        reasons = because.in_every_language() if because else {}
        run = sheet.plans.create(revision=sheet.revision, asked_by=user, asked_at=clock.now(), because=reasons)
        transaction.on_commit(partial(send_task, PLAN_TASK))
    return run


def stop_planning(sheet: NightSheet, user: Staff) -> None:
    if not may_plan(user):
        raise Forbidden
    if sheet.pk:
        sheet.plans.filter(state__in=OPEN).update(state=PlanState.STOPPED)


def make_waiting_plans() -> None:
    """One at a time in the whole installation, so that the worker always has hands for reminders."""
    if not prepared.run("SELECT pg_try_advisory_lock(hashtext('night plans'))")[0][0]:
        return
    try:
        # With the lock in hand, one that is still running has lost its worker.
        while run := NightPlan.objects.filter(state__in=OPEN).select_related("sheet__station").order_by("pk").first():
            make_plan(run)
    finally:
        prepared.run("SELECT pg_advisory_unlock(hashtext('night plans'))")


def make_plan(run: NightPlan, *, first_on_time: bool = False) -> None:
    """With `first_on_time` it does not look on for a plan with fewer moves."""
    row = NightPlan.objects.filter(pk=run.pk, state__in=OPEN)
    try:
        desk = look(run.sheet.station)
        left = Tonight(run.sheet, desk)
        night, situation = left.inputs()
        asked = night.model_dump(mode="json", by_alias=True, exclude_none=True)
        row.update(state=PlanState.RUNNING, night=asked, revision=run.sheet.revision, seq=desk.last_seq)
        seconds = QUICK_PLAN_S if first_on_time else NEW_PLAN_S if left.accepted else FIRST_PLAN_S
        result = _search(run, partial(plan_night, desk.layout, night, situation, seconds=seconds), first_on_time)
    except Unworkable as error:
        cause: Text = error.message
    except Malformed as error:
        cause = Joined(list(error.fields.values())[:5], " ")
    except Refused as error:
        cause = Joined((violation.message for violation in error.violations), " ")
    except Exception:
        # Or the next look for waiting plans would try it for ever.
        logger.exception("Could not plan the night %s", run.sheet)
        cause = Text("The planner has failed. The server's log says why.")
    else:
        plan = result.plan.model_dump(mode="json", exclude_none=True)
        row.update(state=PlanState.FOUND, plan=plan, roads=result.roads, progress=1)
        return
    row.update(state=PlanState.UNWORKABLE, cause=cause.in_every_language(), progress=1)


def _search(run: NightPlan, plan: partial[Result], first_on_time: bool) -> Result:
    """In a thread of its own, since a lowered priority cannot be raised again."""
    done, stopped = [0.0], threading.Event()

    def go_on(progress: Progress) -> bool:
        done[0] = progress.done
        on_time = progress.moves and not (progress.faults or progress.delay_s)
        return not (stopped.is_set() or (first_on_time and on_time))

    def search() -> Result:
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), _LOWEST_PRIORITY)
        return plan(go_on=go_on)

    with ThreadPoolExecutor(1) as thread:
        searching = thread.submit(search)
        while wait([searching], _TELL_EVERY_S).not_done:
            if not NightPlan.objects.filter(pk=run.pk, state=PlanState.RUNNING).update(progress=done[0]):
                stopped.set()
        return searching.result()


def accept_plan(station: Station, user: Staff, night: date, number: int) -> NightPlan:
    """The plan gives no order. It only becomes the one that the console offers moves from."""
    if not may_plan(user):
        raise Forbidden

    def accept(desk: Desk) -> NightPlan:
        plans = NightPlan.objects.filter(sheet__station=station, sheet__date=night).select_related("sheet")
        run = plans.filter(pk=number, state=PlanState.FOUND).first()
        if run is None:
            raise Problem(404, Text("There is no such plan."))
        if run.accepted_seq:
            return run
        if run.revision != run.sheet.revision or plans.filter(pk__gt=number, state=PlanState.FOUND).exists():
            raise Problem(409, Text("The night has changed since this plan was made. Look at the newest plan."))
        earlier = accepted_plan(run.sheet)
        run.accepted_seq, run.accepted_at = desk.next_seq, desk.now
        run.save(update_fields=["accepted_seq", "accepted_at"])
        said = Plural(
            "The plan for the night of {date} is accepted: {n} move.",
            "The plan for the night of {date} is accepted: {n} moves.",
            len(run.plan["moves"]),
            date=f"{night:%d.%m.%Y}",
        )
        changes = list(changes_between(earlier, run)) if earlier else []
        data = {"night": night.isoformat(), "plan": run.plan, "roads": run.roads}
        desk.state.planned_night = max(desk.state.planned_night, night.isoformat())
        desk.log("night.accepted", Joined((said, *changes), " "), data=data)
        return run

    return on_duty(station, user, accept)
