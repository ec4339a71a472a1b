"""Throwing central points from the panel: nobody is spoken to, so nothing is repeated."""

from operations.rules.checks.points import hand_points_on_panel, job_of, job_violations, witness_login
from operations.rules.duty.alarms import after_new_fact
from operations.rules.station import sentences
from operations.rules.station.desk import Desk
from operations.rules.station.requests import Throw
from operations.rules.station.state import PointState
from operations.rules.text import Text
from operations.rules.words import PURPOSE_NAMES


def throw_points(desk: Desk, request: Throw) -> None:
    job = job_of(desk.layout, desk.state, request)
    witness = desk.staff(clear_confirmed_by=witness_login(job)).get("clear_confirmed_by")
    desk.check(
        Text("throwing {points} from the panel", points=sentences.points_towards(job.points)),
        (*hand_points_on_panel(desk.layout, desk.state, job), *job_violations(desk, job, desk.person, witness)),
    )
    thrown = {point: PointState(position) for point, position in job.points.items()}
    desk.state.points.update(thrown)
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
    desk.log("points.thrown", text, subjects=[("point", point) for point in thrown], data=data)
    after_new_fact(desk)
