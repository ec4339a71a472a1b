"""Throwing central points from the panel: nobody is spoken to, so nothing is repeated."""

from functools import partial

from operations.rules.checks.points import (
    as_worked,
    hand_points_on_panel,
    job_of,
    job_violations,
    padlocked,
    witness_login,
)
from operations.rules.duty.facts import Facts, learning
from operations.rules.station import sentences
from operations.rules.station.desk import Desk
from operations.rules.station.requests import Throw
from operations.rules.station.state import PointState
from operations.rules.text import Text
from operations.rules.words import PURPOSE_NAMES


def throw_points(desk: Desk, request: Throw) -> None:
    layout, state = desk.layout, desk.state
    job = job_of(layout, state, request)
    witness = desk.staff(clear_confirmed_by=witness_login(job)).get("clear_confirmed_by")
    # Any other padlock is among the job's own violations.
    keyed = (point for point in map(partial(as_worked, layout, state), job.points) if point.required_lock == "padlock")
    desk.check(
        Text("throwing {points} from the panel", points=sentences.points_towards(job.points)),
        (
            *hand_points_on_panel(layout, state, job),
            *job_violations(desk, job, desk.person, witness),
            *padlocked(state, keyed),
        ),
    )
    thrown = {point: PointState(position) for point, position in job.points.items()}
    if witness:
        clear = Text("Confirmed clear by {name}.", name=witness.name)
    elif job.clear_confirmed_by == "panel":
        clear = Text("Seen clear on the panel.")
    else:
        clear = Text("Seen clear in person.")
    text = Text(
        "Thrown from the panel {purpose}. {points} {clear}",
        purpose=PURPOSE_NAMES[job.purpose],
        points=sentences.points_standing(thrown),
        clear=clear,
    )
    data = {"points": job.points, "purpose": job.purpose, "clear_confirmed_by": job.clear_confirmed_by}
    with learning(desk, Facts(points=thrown)):
        desk.log("points.thrown", text, subjects=[("point", point) for point in thrown], data=data)
