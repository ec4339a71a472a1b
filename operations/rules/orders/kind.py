"""What every kind of order has to say about itself. Nothing else asks which kind an order is."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from operations.rules.act.layout import Layout
from operations.rules.errors import Violation
from operations.rules.shapes import Login, Shape
from operations.rules.station.changes import Json
from operations.rules.station.desk import Desk, Subject
from operations.rules.station.state import Channel, Holds, Order, Party, State
from operations.rules.text import Text


class OrderRequest(Shape):
    kind: str
    to: Login
    channel: Channel


Job = TypeVar("Job")
Request = TypeVar("Request", bound=OrderRequest)
Report = TypeVar("Report", bound=Shape)


@dataclass(frozen=True, slots=True)
class Fact:
    """Something to be repeated: what it is called, and the words for its values where they are not names."""

    name: Text
    values: Mapping[Any, Text] | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Kind(Generic[Job, Request, Report]):
    """`Job` is what the order asks for, as it is stored. No part has a default, so none can be forgotten."""

    name: str
    # The field of `Order` that holds the job. It is in the journal, so it never changes.
    stored_as: str

    # How it is read: the job and its recipient, or a refusal with every reason.
    request: type[Request]
    draft: Callable[[Desk, Request], tuple[Job, Party]]
    # What the rule book asks of its wording or channel, and it lacks. It is given all the same, with an alarm.
    omissions: Callable[[Desk, Order, Job], Iterable[Text]]

    # What is repeated, what the journal files it under, and what else the API shows of it.
    facts: Callable[[Job], Json]
    fact_words: Mapping[str, Fact]
    subjects: Callable[[Job], list[Subject]]
    details: Callable[[Job], Json]

    # What stands against it at confirmation; and what calls for STOP afterwards, with that alarm and its words.
    confirmation_violations: Callable[[Desk, Order, Job], Iterable[Violation]]
    dangers: Callable[[Layout, State, Order, Job], Iterable[Violation]]
    stop_alarm: str
    stop_words: Callable[[Order, Job, Text], Text]

    holds: Callable[[Order, Job], Holds]
    # Forget what may change once work has begun. True if there was anything.
    doubt: Callable[[State, Job], bool]
    # Whether it passes to whoever takes this post over from the recipient.
    goes_with_post: Callable[[Layout, State, Job, str], bool]

    order_words: Callable[[Layout, Job], Text]
    repeat_words: Callable[[Job], Text]

    # The report that ends it, and one that comes after its end and may contradict the record.
    report: type[Report]
    take_report: Callable[[Desk, Order, Job, Report], Order]
    heed_second_report: Callable[[Desk, Order, Job, Report], None]


AnyKind = Kind[Any, Any, Any]
