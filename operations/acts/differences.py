"""Two versions side by side, as `acts/_difference.html` shows them."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass

from django.utils.text import Truncator
from django.utils.translation import get_language

from operations.acts.history import baseline_of
from operations.acts.layouts import layout_of_version
from operations.acts.models import ActVersion, Status
from operations.acts.services import find_act
from operations.people.models import Station
from operations.plan.svg import render_plan
from operations.rules.act.comparison import DRAWN, LOOKS, Change, compare, plan_marks, undone
from operations.rules.act.comparison_prose import Piece, word_difference

# A form may have only so many fields. Changes past this are listed without a box for a comment.
MOST_COMMENTS = 300
LONGEST_SUBJECT = 100


@dataclass(frozen=True, slots=True)
class Line:
    """`key` names the change in a form, and is empty where it takes no comment."""

    change: Change
    text: str
    details: str
    pieces: list[Piece]
    key: str
    comment: str

    @property
    def is_drawn(self) -> bool:
        return self.change.kind in DRAWN and self.change.field != "guesses"


@dataclass(frozen=True, slots=True)
class Difference:
    """`groups` pairs "bears on safety" with its lines. A plan with nothing to show is empty."""

    old: ActVersion
    new: ActVersion
    groups: list[tuple[bool, list[Line]]]
    old_plan: str
    new_plan: str


@dataclass(frozen=True, slots=True)
class Rival:
    """An approved version that waits: what it would lose to this one, and what this one would lose to it."""

    act: ActVersion
    loses: list[Change]
    undoes: list[Change]


def changes_between(old: ActVersion | None, new: ActVersion) -> list[Change]:
    return compare(layout_of_version(old).act if old else None, layout_of_version(new).act)


def difference_of(old: ActVersion, new: ActVersion, comments: Mapping[str, str] | None = None) -> Difference:
    changes = changes_between(old, new)
    lines = [
        _line(change, _key(change) if index < MOST_COMMENTS else "", comments or {})
        for index, change in enumerate(changes)
    ]
    groups = [(safety, [line for line in lines if line.change.safety == safety]) for safety in (True, False)]
    old_marks, new_marks = plan_marks(changes)
    redrawn = any(change.field in (*LOOKS, "a", "b", "track", "end") for change in changes)
    show_old = redrawn or "removed" in old_marks.values()
    return Difference(
        old,
        new,
        [group for group in groups if group[1]],
        render_plan(layout_of_version(old), marks=old_marks, interactive=True) if show_old else "",
        render_plan(layout_of_version(new), marks=new_marks, interactive=True) if show_old or new_marks else "",
    )


def comment_subjects(station: Station, version: int) -> dict[str, str]:
    """What each comment is about, in the language of the station, whose chief will read it."""
    act = find_act(station, version)
    changes = changes_between(baseline_of(act), act)[:MOST_COMMENTS]
    return {
        _key(change): Truncator(" ".join(change.text.say(station.language).split())).chars(LONGEST_SUBJECT)
        for change in changes
    }


def rivals_of(act: ActVersion, in_force: ActVersion | None) -> list[Rival]:
    waiting = ActVersion.objects.filter(station=act.station_id, status=Status.APPROVED).exclude(pk=act.pk)
    base, this = layout_of_version(in_force).act if in_force else None, layout_of_version(act).act
    rivals = []
    for other in waiting.order_by("effective_from"):
        that = layout_of_version(other).act
        loses, undoes = undone(base, that, this), undone(base, this, that)
        # Once both are approved their order is settled, and only the earlier can lose anything.
        if act.effective_from and other.effective_from:
            is_later = (act.effective_from, act.approved_at) > (other.effective_from, other.approved_at)
            loses, undoes = (loses, []) if is_later else ([], undoes)
        if loses or undoes:
            rivals.append(Rival(other, loses, undoes))
    return rivals


def _key(change: Change) -> str:
    return hashlib.sha256(change.text.say("en").encode()).hexdigest()[:12]


def _line(change: Change, key: str, comments: Mapping[str, str]) -> Line:
    language = get_language()
    before, after = change.before.say(language), change.after.say(language)
    text = (change.heading if change.is_prose else change.text).say(language)
    pieces = word_difference(before, after) if change.is_prose else []
    return Line(change, text, "" if change.field else before or after, pieces, key, comments.get(key, ""))
