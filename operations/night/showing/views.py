"""The page of a night's plan."""

from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import get_language
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from operations.acts.commands import look
from operations.night import decisions, runs
from operations.night.closures import ground_of
from operations.night.duties.times import typed_time
from operations.night.duties.views import night_date
from operations.night.models import NightPlan, NightSheet, PlanState
from operations.night.outlook import Outlook, stamp_of
from operations.night.sheets import PLANNERS, may_plan, sheet_of, tonight
from operations.night.showing.chart import Chart
from operations.night.showing.timeline import Timeline, time_of_day
from operations.night.showing.trains import TrainRow, train_rows
from operations.people.access import require, signed_in, station_page
from operations.people.models import Station
from operations.plan.drawing.network import in_order
from operations.plan.svg import render_plan
from operations.rules.errors import Malformed, Refused
from operations.rules.shapes import Invalid
from operations.rules.station.desk import Desk
from operations.rules.text import Joined, Text
from operations.web.problems import Problem


@require_safe
@never_cache
@station_page()
def this_night(request: HttpRequest, station: Station) -> HttpResponse:
    return redirect("night", station.code, tonight(station))


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@station_page()
def night(request: HttpRequest, station: Station, date: str) -> HttpResponse:
    """With `at`, only the station at that second of a plan. With `seen`, nothing unless the night has moved on."""
    sheet = sheet_of(station, night_date(date))
    if request.method == "POST":
        require(request.user, *PLANNERS)
        if fault := _obey(request, sheet):
            messages.error(request, fault.say(get_language()))
        return redirect(request.path)
    desk = look(station)
    context: dict[str, Any] = {"station": station, "sheet": sheet, "date": sheet.date}
    if desk.act_layout is None or sheet.pk is None:
        return render(request, "night/night.html", context | _around(sheet))
    if "at" in request.GET:
        run = sheet.plans.filter(pk=_number(request.GET.get("plan")), state=PlanState.FOUND).first()
        context |= _moment(Timeline(run), desk, _number(request.GET["at"])) if run else {}
        return render(request, "night/_moment.html", context)
    if request.GET.get("seen") == (stamp := stamp_of(sheet, desk)):
        return HttpResponse(status=204)
    context |= _around(sheet) | _page(request, Outlook(sheet, desk)) | {"stamp": stamp}
    return render(request, "night/night.html", context)


def _number(typed: str | None) -> int:
    return int(typed) if typed and typed.isdecimal() and len(typed) < 10 else 0


def _obey(request: HttpRequest, sheet: NightSheet) -> Text | None:
    """What went wrong, if anything did."""
    user, sent = signed_in(request), request.POST
    try:
        match sent.get("do"):
            case "plan":
                runs.ask_for_plan(sheet, user)
            case "stop":
                runs.stop_planning(sheet, user)
            case "accept":
                runs.accept_plan(sheet.station, user, sheet.date, _number(sent.get("plan")))
            case "swap":
                decisions.swap_arrivals(sheet, user, {field: sent.get(field) for field in ("first", "second")})
            case "decide":
                said: dict[str, object] = {field: sent.get(field) or None for field in ("train", "road", "duty")}
                said |= {field: field in sent for field in ("failed", "not_coming")}
                if typed := sent.get("expected_at", "").strip():
                    said["expected_at"] = typed_time(typed)
                decisions.decide(sheet, user, said)
    except Malformed as error:
        return Joined(error.fields.values(), " ")
    except Refused as error:
        return Joined((violation.message for violation in error.violations), " ")
    except Invalid as error:
        return error.message
    except Problem as error:
        return error.detail
    return None


def _around(sheet: NightSheet) -> dict[str, Any]:
    day = timedelta(days=1)
    return {"before": sheet.date - day, "after": sheet.date + day, "is_over": sheet.date < tonight(sheet.station)}


def _page(request: HttpRequest, outlook: Outlook) -> dict[str, Any]:
    offer, desk = outlook.offer, outlook.night.desk
    offered = offer if offer and offer.state == PlanState.FOUND else None
    shown = (outlook.accepted or offered) if "accepted" in request.GET else (offered or outlook.accepted)
    timeline = Timeline(shown) if shown else None
    rows = train_rows(outlook, timeline)
    context: dict[str, Any] = {
        "outlook": outlook,
        "offer": offer,
        "shown": shown,
        "may_plan": may_plan(request.user),
        "is_planning": offer is not None and offer.state in runs.OPEN,
        "rows": rows,
        "roads": in_order(one.id for one in desk.layout.tracks.values() if not (one.link or one.no_stabling)),
        "duties": outlook.night.rows("departures"),
        "late": outlook.late,
    }
    if shown and timeline:
        chart = _chart(outlook, shown, timeline, rows)
        at = min(max(outlook.night.now, chart.start), chart.end)
        context |= {
            "chart": chart,
            "moves": timeline.moves,
            "late_out": [own for own in timeline.trains.values() if own.late_out_s],
            "late_in": [own for own in timeline.trains.values() if own.late_in_s],
            "steps": " ".join(map(str, sorted({at for move in timeline.moves for at in (move.start, move.end)}))),
            **({} if "seen" in request.GET else _moment(timeline, desk, at)),
        }
    return context


def _chart(outlook: Outlook, shown: NightPlan, timeline: Timeline, rows: list[TrainRow]) -> Chart:
    desk, accepted = outlook.night.desk, outlook.accepted
    before = Timeline(accepted).trains if accepted and shown != accepted else timeline.trains
    ground = ground_of(desk)
    shut = ground.dead | {name for kind, name in ground.shut if kind == "track"}
    is_tonight = outlook.sheet.date == tonight(outlook.sheet.station)
    return Chart(
        timeline,
        now=outlook.night.now,
        shut=[name for name in shut if is_tonight and (track := desk.layout.tracks.find(name)) and not track.link],
        signs={row.planned.train: row.sign for row in rows if row.planned},
        changed={
            train
            for train, own in timeline.trains.items()
            if train not in before or (own.road, own.duty) != (before[train].road, before[train].duty)
        },
        late={due.move.train: (due.move.start, due.late_s) for due in outlook.late if shown == accepted},
    )


def _moment(timeline: Timeline, desk: Desk, at: int) -> dict[str, Any]:
    state, going = timeline.state_at(desk.layout, at)
    marks = {("track", track): "preview" for move in going for track in move.tracks}
    marks |= {("stock", move.train): "selected" for move in going}
    return {
        "at": at,
        "time": time_of_day(at),
        "going": going,
        "at_work": [job for job in timeline.plan.jobs if job.start <= at < job.end],
        "plan": render_plan(desk.layout, state, marks),
    }
