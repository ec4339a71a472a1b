"""What every kind of order gives the desk and the phone, beside its two partials."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Generic

from django.http import QueryDict

from operations.console.dictation.spelling import StationNames
from operations.console.phone.entries import Typed
from operations.console.scene import Scene
from operations.rules.act.layout import Layout
from operations.rules.errors import Violation
from operations.rules.orders.kind import Job, Kind
from operations.rules.station.changes import Json
from operations.rules.station.desk import Desk
from operations.rules.station.state import Order, State


@dataclass(frozen=True, slots=True, kw_only=True)
class Screens(Generic[Job]):
    """No part has a default, so none can be forgotten."""

    rules: Kind[Job, Any, Any]

    # The desk's card: what its partial knows as `card.fields`, and what calls for "Cancel and reissue".
    card_fields: Callable[[Scene, Order, Job], Mapping[str, object]]
    obstacles: Callable[[Layout, State, Order, Job], Iterable[Violation]]
    # What the desk has picked once the order is cancelled for reissue.
    reissue: Callable[[Order, Job], QueryDict | None]

    # The desk's forms, as requests to the rules. What is left blank was not repeated.
    read_desk_repeat: Callable[[Order, Job, QueryDict], Json]
    read_desk_report: Callable[[Job, QueryDict], Json]

    # What the phone's partial knows as `fields`. Immutable, because a drawn form is kept.
    repeat_fields: Callable[[Desk, Order, Job, Typed, tuple[Violation, ...]], Hashable]
    report_fields: Callable[[Desk, Order, Job, Typed], Hashable]

    # The phone's forms. A blank in a report is asked for again: a slip of the thumb must not become a fact.
    read_phone_repeat: Callable[[Order, Job, Typed], Json]
    read_phone_report: Callable[[Order, Job, Typed], Json]

    # A repeat in one line, as values for the phone's fields. It gets no order, so nothing can lead it to the answer.
    read_line: Callable[[str, StationNames], dict[str, str]]


AnyScreens = Screens[Any]
