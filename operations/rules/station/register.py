"""The one register of keys, crank handles, brake shoes and signalling kit."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from operations.rules.act.layout import Layout
from operations.rules.errors import Rule, Violation
from operations.rules.station.desk import Desk
from operations.rules.station.shift_state import LaidShoe, Party, RegisterKind, Upkeep
from operations.rules.station.state import State
from operations.rules.text import Capitalised, Joined, Text
from operations.rules.words import EQUIPMENT_KIND_NAMES, element_name


@dataclass(frozen=True, slots=True)
class Line:
    """`sort` is "key" or the act's kind of equipment."""

    kind: RegisterKind
    id: str
    sort: str
    kept_at: str | None
    holder: Party | None
    laid: LaidShoe | None
    upkeep: Upkeep
    # For a shorting link: the power sections that it is on.
    earthing: tuple[str, ...] = ()

    @property
    def on_the_rail(self) -> bool:
        return bool(self.laid or self.earthing)

    @property
    def name(self) -> Text:
        if self.kind == "key":
            return element_name("key", self.id)
        return Capitalised(Joined((EQUIPMENT_KIND_NAMES[self.sort], self.id), " "))

    def remarks(self, today: date) -> list[Text]:
        """Empty for an item that is in its place, sealed and fit."""
        upkeep, laid = self.upkeep, self.laid
        if upkeep.written_off:
            return [Text("written off")]
        remarks = [
            upkeep.lost and Text("recorded as lost"),
            self.holder and Text("issued: {name}", name=self.holder.name),
            laid and Text("under train {stock} on track {track}", stock=laid.stock, track=laid.track),
            self.earthing and Text("on power section {section}", section=Joined(self.earthing)),
            upkeep.seal_broken and Text("the seal is broken"),
            upkeep.expired(today) and Text("past its date"),
        ]
        return [remark for remark in remarks if isinstance(remark, Text)]


def line_of(layout: Layout, state: State, kind: RegisterKind, item: str) -> Line:
    upkeep = state.upkeep(kind, item)
    if kind == "key":
        return Line(kind, item, "key", layout.keys[item].kept_at, state.keys.get(item), None, upkeep)
    listed = layout.equipment[item]
    earthing = tuple(section for section, links in state.links.items() if item in links)
    return Line(kind, item, listed.kind, listed.kept_at, upkeep.holder, state.shoes.get(item), upkeep, earthing)


def register_of(layout: Layout, state: State) -> list[Line]:
    keys = [line_of(layout, state, "key", key) for key in layout.keys]
    return keys + [line_of(layout, state, "equipment", item) for item in layout.equipment]


def unfit(desk: Desk, kind: RegisterKind, item: str) -> Iterator[Violation]:
    line = line_of(desk.layout, desk.state, kind, item)
    if line.upkeep.lost or line.upkeep.written_off or line.upkeep.expired(desk.today):
        yield Violation(Rule.ITEM_UNFIT, item, in_words(line, desk.today), kind)


def out_of_reach(desk: Desk, item: str, of: str) -> Iterator[Violation]:
    """An item of equipment that is laid, or is with someone other than this login."""
    line = line_of(desk.layout, desk.state, "equipment", item)
    if line.on_the_rail or (line.holder and line.holder.login != of):
        yield Violation(Rule.ITEM_OUT, item, in_words(line, desk.today), "equipment")


def in_words(line: Line, today: date) -> Text:
    return Joined((line.name, ": ", Joined(line.remarks(today), "; "), "."), "")
