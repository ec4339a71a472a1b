"""Violations as the dispatcher reads them: gathered by rule, each with its way out."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from operations.rules.errors import Rule, Violation
from operations.rules.text import Text

ON_THE_PLAN = ("track", "point", "signal", "crossing", "stock", "power_section")

_WAIT = Text("Wait for that order's report, or cancel it.")
_MOVE_IT = Text("Move that train first, or correct its record.")
_WAYS_OUT = {
    Rule.NO_PATH: Text("Pick another track. A move with a reversal takes two orders."),
    Rule.NO_ROUTE: Text("Lay the points for a route of the table, or give the move without the signal."),
    Rule.STOCK_NOT_THERE: Text("Record where the train stands."),
    Rule.PATH_OBSTRUCTED: _MOVE_IT,
    Rule.POINT_OCCUPIED: _MOVE_IT,
    Rule.PATH_CONFLICT: _WAIT,
    Rule.BOTH_ENDS: _WAIT,
    Rule.POINT_IN_USE: _WAIT,
    Rule.POST_BUSY: _WAIT,
    Rule.RECIPIENT_BUSY: Text("Choose another driver, or wait for the report."),
    Rule.OCCUPIED_NO_WARNING: Text("Tick the warning, or pick a clear track."),
    Rule.TRACK_TOO_SHORT: Text("Pick a track with more room."),
    Rule.NO_ASSISTANT: Text("Name a free assistant, or drive from the leading cab."),
    Rule.AUTHORITY: Text("Choose another authority, or tick that the calling-on signal has failed."),
    Rule.NOT_FIT: Text("Give the order with someone else in that part."),
    Rule.EXIT_NOT_ALLOWED: Text("State why the train goes to the exit, or pick another track."),
    Rule.BEYOND_LIMITS: Text("Tick that the train goes into service, or give the reason for an exception."),
    Rule.KEY_NOT_ISSUED: Text("Issue the key first."),
    Rule.KEY_OUT: Text("Take the key back first."),
    Rule.NOT_OPERATOR: Text("Give the order to someone whom the act allows to do it."),
    Rule.CLEAR_NOT_CONFIRMED: Text("Say who has seen the point clear."),
    Rule.REPEAT_MISMATCH: Text("Give the order again, and listen to the repeat."),
    Rule.ORDER_OUTDATED: Text("Cancel the order and reissue it."),
    Rule.NOT_LEADER: Text("Name a leader whom the act allows."),
    Rule.HANDOVER_INCOMPLETE: Text("Read the sheet as it stands now, and acknowledge every item."),
    Rule.SITE_PROTECTED: Text("Wait until the site is given back. A move into it must be led by its manager."),
    Rule.STAFF_ON_TRACK: Text("Everyone must sign off first."),
    Rule.OUT_OF_USE: Text("Go another way, or wait until the defect is cleared."),
    Rule.SHOE_ON_RAIL: Text("Have the shoes lifted first."),
    Rule.SECURING_NORM: Text("Leave more shoes under the train, or have it attended."),
    Rule.ITEM_OUT: Text("Take it back first, or choose another."),
    Rule.ITEM_UNFIT: Text("Choose another from the register."),
    Rule.NOT_ADJACENT: Text("Bring the trains together first, or correct their record."),
    Rule.POWER_HELD: Text("The power goes on last: after the sites, the demands and the links."),
    Rule.POWER_OFF: Text("Go another way, or wait until the power is on."),
    Rule.GAP_BRIDGED: Text("Move the train clear of the gap, or keep both sections off."),
    Rule.NOT_DIRECTOR: Text("Take that post, or ask its holder."),
}


@dataclass(frozen=True, slots=True)
class Remedy:
    """A button under a refusal, or with nothing to do, a line of advice.

    It makes `picks` (a query), sends one field to an `action`, gives an `answer` in the composer, or opens a `page`.
    """

    words: Text
    picks: str = ""
    action: tuple[str, str, str] | None = None
    answer: tuple[str, str] | None = None
    page: str = ""


@dataclass(slots=True)
class Obstacle:
    rule: Rule
    way_out: Text | None
    causes: list[Violation] = field(default_factory=list)
    remedies: list[Remedy] = field(default_factory=list)


def obstacles_of(violations: Iterable[Violation]) -> list[Obstacle]:
    by_rule: dict[Rule, Obstacle] = {}
    for violation in violations:
        rule = violation.rule
        by_rule.setdefault(rule, Obstacle(rule, _WAYS_OUT.get(rule))).causes.append(violation)
    return list(by_rule.values())


def blocked(violations: Iterable[Violation]) -> dict[tuple[str, str], str]:
    return {(v.element_kind, v.element): "blocked" for v in violations if v.element_kind in ON_THE_PLAN and v.element}
