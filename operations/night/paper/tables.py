"""The two sheets as tables of text in the active language."""

from django.utils.translation import pgettext

from operations.night.following import LATE_S
from operations.night.paper.whole_night import Leaving, Stabled, WholeNight
from operations.night.planning.night_file import clock_of
from operations.web.spreadsheets import Column

Table = tuple[list[Column], list[list[str]]]
_DAY_S = 24 * 3600


def stabling_table(night: WholeNight) -> Table:
    columns = [
        Column(pgettext("night paper", "Road"), 10),
        Column(pgettext("night paper", "Order"), 10),
        Column(pgettext("night paper", "Train"), 12),
        Column(pgettext("night paper", "Comes"), 10),
        Column(pgettext("night paper", "On the road"), 12),
        Column(pgettext("night paper", "Jobs"), 44),
        Column(pgettext("night paper", "Duty"), 14),
        Column(pgettext("night paper", "Leaves"), 10),
    ]
    return columns, [_stabled(one) for one in night.stabling()]


def run_out_table(night: WholeNight) -> Table:
    columns = [
        Column(pgettext("night paper", "Leaves"), 10),
        Column(pgettext("night paper", "Duty"), 14),
        Column(pgettext("night paper", "Train"), 12),
        Column(pgettext("night paper", "Road"), 10),
        Column(pgettext("night paper", "Start at"), 12),
        Column(pgettext("night paper", "Way out"), 24),
        Column(pgettext("night paper", "Remarks"), 34),
    ]
    return columns, [_leaving(one) for one in night.run_out]


def _stabled(one: Stabled) -> list[str]:
    words = pgettext("night paper", "{start}–{end} {job}, track {track}")
    jobs = [words.format(job=job.job, start=_time(job.start), end=_time(job.end), track=at) for job, at in one.jobs]
    duty = (one.leaving.duty, _time(one.leaving.due)) if one.leaving else ("—", "—")
    return [one.road, str(one.place), one.train, _time(one.comes), _time(one.on_road), "\n".join(jobs), *duty]


def _leaving(one: Leaving) -> list[str]:
    remark = ""
    if one.left is not None:
        remark = pgettext("night paper", "left at {time}").format(time=_time(one.left))
    elif one.moves and (late := one.moves[-1].end - one.due) > LATE_S:
        remark = pgettext("night paper", "planned {minutes} min late").format(minutes=round(late / 60))
    way = " → ".join(move.tracks[-1] for move in one.moves) or one.track
    start = one.moves[0].start if one.moves else None
    return [_time(one.due), one.duty, one.train, one.road or "—", _time(start), way, remark]


def _time(seconds: int | None) -> str:
    """As the clock on the wall shows it. Rounded down, so that nobody starts late by it."""
    return "—" if seconds is None else clock_of(seconds % _DAY_S)[:5]
