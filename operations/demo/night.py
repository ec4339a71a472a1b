"""The sample depot's fleet, its duties for tonight, and the plan that it works to."""

from datetime import date, timedelta

from operations.demo.shift import Shift
from operations.journal import clock
from operations.night import decisions, runs
from operations.night.models import FleetTrain, PlanState
from operations.night.planning.night_file import NOON_S, clock_of, seconds_of
from operations.night.sheets import save_sheet, tonight
from operations.night.stays import night_seconds
from operations.rules.names import name_key

STABLED = ("111", "102", "103", "105", "106", "107", "108", "109", "110", "112", "115")
# In minutes from the first arrival.
ARRIVALS = {"114": 0, "116": 35, "117": 55, "118": 90}
DUTIES = {f"{number:02}": 240 + 10 * number for number in range(1, 11)}
JOBS = (("114", "мойка", 15), ("116", "осмотр", 60), ("117", "мойка", 15))
GATE = "СВ"
USUAL_START = seconds_of("24:20")
# A plan starts shunting two hours before its first arrival, so a visitor has half an hour before anything is due.
_LEAD_S = 150 * 60


def plan_the_night(shift: Shift, length_m: int) -> None:
    """At the usual hours if they are still ahead, and otherwise later by as much as it takes."""
    FleetTrain.objects.bulk_create(
        (
            FleetTrain(number=number, key=name_key(number), type="81-717", cars=8, length_m=length_m)
            for number in (*STABLED, *ARRIVALS)
        ),
        ignore_conflicts=True,
    )
    night = tonight(shift.station)
    soonest = night_seconds(shift.station, night, clock.now()) + _LEAD_S
    start = max(USUAL_START, soonest - soonest % -300)
    _plan(shift, night, start)
    if start + 60 * max(DUTIES.values()) > 3 * NOON_S:
        # This night ends at noon, before its duties have left.
        _plan(shift, night + timedelta(days=1), USUAL_START)


def _plan(shift: Shift, night: date, start: int) -> None:
    def at(minutes: int) -> str:
        return clock_of(start + 60 * minutes)

    station, dispatcher = shift.station, shift.cast["dispatcher"]
    content = {
        "arrivals": [{"train": train, "at": at(minutes), "track": GATE} for train, minutes in ARRIVALS.items()],
        "departures": [{"duty": duty, "at": at(minutes), "track": GATE} for duty, minutes in DUTIES.items()],
        "jobs": [{"train": train, "job": job, "minutes": minutes} for train, job, minutes in JOBS],
    }
    sheet = save_sheet(station, dispatcher, night, content, 0)
    # Its road is already set.
    decisions.decide(sheet, dispatcher, {"train": "115", "road": "4"})
    sheet.refresh_from_db()
    run = sheet.plans.create(revision=sheet.revision, asked_by=dispatcher, asked_at=clock.now())
    runs.make_plan(run, first_on_time=True)
    # On a machine too busy to find one, the demo starts without.
    if sheet.plans.filter(state=PlanState.FOUND).exists():
        runs.accept_plan(station, dispatcher, night, run.pk)
