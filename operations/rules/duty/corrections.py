"""A correction is a new entry that cites the old one. It changes neither that entry nor the state."""

from dataclasses import dataclass, replace

from operations.rules.errors import Forbidden
from operations.rules.roles import Role
from operations.rules.shapes import Reason, Shape
from operations.rules.station.desk import Desk, Subject
from operations.rules.text import Text

MARK = ("journal", "correction")


class Correction(Shape):
    text: Reason


@dataclass(frozen=True, slots=True)
class Cited:
    seq: int
    actor: str
    subjects: tuple[Subject, ...]
    order: str | None
    number: int | None


def keeps_the_books(desk: Desk) -> bool:
    return desk.directs(desk.actor) or desk.person.has(Role.STATION_CHIEF)


def may_correct(desk: Desk, author: str) -> bool:
    return desk.person.login == author or keeps_the_books(desk)


def correct_entry(desk: Desk, cited: Cited, request: Correction) -> int:
    if not may_correct(desk, cited.actor):
        raise Forbidden(Text("An entry is corrected by its author, the director of shunting or the station chief."))
    seq = desk.next_seq
    text = Text("Correction to entry {seq}: {text}", seq=cited.seq, text=request.text)
    data = {"corrects": cited.seq, "text": request.text} | ({"number": cited.number} if cited.order else {})
    # Whatever filter finds the entry by its subjects or its order finds the correction too.
    desk.log("correction", text, subjects=[MARK, *cited.subjects], data=data)
    desk.records[-1] = replace(desk.records[-1], order=cited.order)
    return seq
