"""The ways in which a request is turned down."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

from operations.rules.text import Text

ElementKind = Literal[
    "track",
    "point",
    "crossing",
    "joint",
    "signal",
    "stock",
    "key",
    "post",
    "person",
    "fact",
    "act",
    "equipment",
    "shunting_limit",
    "section",
    "responsible",
    "appendix",
    "power_section",
]


class Rule(StrEnum):
    """Ids are stable; clause numbers differ between editions of the rule book, so they are only labels."""

    clause: str | None

    def __new__(cls, name: str, clause: str | None = None) -> "Rule":
        rule = str.__new__(cls, name)
        rule._value_ = name
        rule.clause = clause
        return rule

    NO_ACT = "no-act", "17.1"
    ACT_STATUS = "act-status"
    ACT_INVALID = "act-invalid", "17.2"
    EDIT_STALE = "edit-stale"
    BASE_SUPERSEDED = "base-superseded", "17.2"
    SELF_APPROVAL = "self-approval", "17.2"

    POST_HELD = "post-held", "17.5"
    POST_BUSY = "post-busy", "17.5"
    NOT_DIRECTOR = "not-director", "17.14"
    REPEAT_MISMATCH = "repeat-mismatch", "17.10"
    NOT_REPEATED = "not-repeated", "17.10"
    NOT_CONFIRMED = "not-confirmed"
    ORDER_OUTDATED = "order-outdated"
    ORDER_CLOSED = "order-closed"
    ORDER_UNDER_WAY = "order-under-way"

    NOT_OPERATOR = "not-operator", "17.5, 17.9"
    CLEAR_NOT_CONFIRMED = "clear-not-confirmed", "17.6"
    POINT_OCCUPIED = "point-occupied", "17.6"
    POINT_IN_USE = "point-in-use"
    POINTS_PADLOCKED = "points-padlocked", "17.7"
    KEY_NOT_ISSUED = "key-not-issued", "17.12"
    KEY_OUT = "key-out", "17.12"

    NO_PATH = "no-path"
    STOCK_NOT_THERE = "stock-not-there"
    POINTS_NOT_SET = "points-not-set", "17.9"
    POINTS_NOT_LOCKED = "points-not-locked", "17.9"
    PATH_OBSTRUCTED = "path-obstructed", "17.20"
    PATH_CONFLICT = "path-conflict"
    BOTH_ENDS = "both-ends", "17.19"
    RECIPIENT_BUSY = "recipient-busy"
    OCCUPIED_NO_WARNING = "occupied-no-warning", "17.23"
    TRACK_TOO_SHORT = "track-too-short", "17.20"
    NO_ASSISTANT = "no-assistant", "17.18"
    BRAKES_NOT_TESTED = "brakes-not-tested", "17.25"
    AUTHORITY = "authority", "17.15, 17.16"
    NOT_FIT = "not-fit", "17.15, 17.16"
    EXIT_NOT_ALLOWED = "exit-not-allowed", "17.21"
    BEYOND_LIMITS = "beyond-limits", "17.14"
    NO_ROUTE = "no-route", "17.3"
    TABLE_STATUS = "table-status", "17.3"
    SIGNED_TWICE = "signed-twice", "17.3"
    TOO_MANY_ROUTES = "too-many-routes"
    NOT_LEADER = "not-leader", "17.17"

    HANDOVER_INCOMPLETE = "handover-incomplete", "17.5"
    SITE_PROTECTED = "site-protected"
    STAFF_ON_TRACK = "staff-on-track"
    OUT_OF_USE = "out-of-use"
    SHOE_ON_RAIL = "shoe-on-rail", "17.20"
    SECURING_NORM = "securing-norm", "17.20"
    ITEM_OUT = "item-out"
    ITEM_UNFIT = "item-unfit"
    NOT_ADJACENT = "not-adjacent"

    GAP_BRIDGED = "gap-bridged"
    POWER_HELD = "power-held"
    POWER_OFF = "power-off"


@dataclass(frozen=True, slots=True)
class Violation:
    rule: Rule
    element: str | None
    message: Text
    element_kind: ElementKind | None = None

    def as_json(self, language: str) -> dict[str, str | None]:
        return {
            "rule": self.rule.value,
            "clause": self.rule.clause,
            "element": self.element,
            "element_kind": self.element_kind,
            "message": self.message.say(language),
        }


class Refused(Exception):
    """The rules say no. Carries every reason at once."""

    def __init__(self, violations: Iterable[Violation]) -> None:
        self.violations = tuple(violations)
        super().__init__(*self.violations)

    @property
    def rules(self) -> set[Rule]:
        return {violation.rule for violation in self.violations}


class Malformed(Exception):
    """The request cannot be understood. Maps each field's dotted path to what is wrong with it."""

    def __init__(self, fields: Mapping[str, Text]) -> None:
        self.fields = dict(fields)
        super().__init__(self.fields)


class Forbidden(Exception):
    """This is not the person's to do."""

    def __init__(self, message: Text | None = None) -> None:
        self.message = message or Text("Your roles do not allow this.")
        super().__init__(self.message)


class Gone(Exception):
    """The alarm, site, restriction or defect that is named does not stand, or no longer does."""


def refuse_if_any(violations: Iterable[Violation]) -> None:
    if found := tuple(violations):
        raise Refused(found)
