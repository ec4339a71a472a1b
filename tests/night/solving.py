"""Planning a night in a test: by the work done, and never by the clock, so that a busy machine changes nothing."""

from operations.night.planning import plan_night
from operations.night.planning.night_file import read_night
from operations.night.planning.situation import Situation
from tests.layouts import layout_of
from tests.night.judge import judge


def planned(act, night, seconds=2, seed=0, **situation):
    layout = layout_of(act)
    night = read_night(layout, night)
    return plan_night(layout, night, Situation(**situation), seconds=seconds, seed=seed, clock=lambda: 0)


def as_json(result):
    return result.plan.model_dump(mode="json", exclude_none=True)


def judged(act, night, **how):
    """The result, and the judge's verdict on it."""
    result = planned(act, night, **how)
    verdict = judge(act, night, as_json(result))
    assert (verdict.late_out_s, verdict.late_in_s) == (
        sum(result.late_duties.values()),
        sum(result.late_arrivals.values()),
    )
    return result, verdict
