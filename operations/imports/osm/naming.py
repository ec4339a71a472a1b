"""Names for the act: the map's own where they can be used, and made-up ones that clash with none of them."""

import cmath
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from typing import Literal, TypeVar

from operations.imports.osm import tags
from operations.imports.osm.network import Network
from operations.imports.osm.sketch import Fitting, Piece
from operations.rules.act import Guess
from operations.rules.names import name_key
from operations.rules.shapes import LONGEST_NAME
from operations.rules.text import Text

About = Literal["track", "point", "crossing", "signal"]
Thing = TypeVar("Thing")


def printable(text: str, most: int) -> str:
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())[:most].strip()


def _usable(number: str) -> str:
    name = printable(re.sub("[:;]", "/", number), LONGEST_NAME)
    return name if re.search(r"[^\W_]", name_key(name)) else ""


class Register:
    """The names of one of the act's lists."""

    def __init__(self) -> None:
        self._taken: set[str] = set()
        self._counts: Counter[str] = Counter()

    def take(self, name: str) -> bool:
        free = name_key(name) not in self._taken
        self._taken.add(name_key(name))
        return free

    def next(self, prefix: str, first: int = 1) -> str:
        while True:
            self._counts[prefix] += 1
            number = str(self._counts[prefix] + first - 1)
            if self.take(name := prefix[: LONGEST_NAME - len(number)] + number):
                return name

    def like(self, name: str) -> str:
        return name if self.take(name) else self.next(name[: LONGEST_NAME - 6] + ".", first=2)


class Namer:
    def __init__(self, network: Network, pieces: list[Piece], language: str) -> None:
        self.network = network
        self.pieces = pieces
        self.language = language
        self.guesses: list[Guess] = []
        self.fittings = list(dict.fromkeys(fitting for piece in pieces for fitting in piece.fittings))
        self._lines = {tags.line_number(way) for near in network.edges.values() for way in near.values()}
        self._origin = self.fittings[0].node
        self._axis = self._main_axis()

    def _main_axis(self) -> complex:
        """The direction in which most track runs, from the way in towards the buffers."""
        steps = (step for piece in self.pieces if piece.stretch for step in piece.stretch.steps if step)
        axis = cmath.rect(1, cmath.phase(sum(step * step / abs(step) for step in steps)) / 2)
        inwards = 0.0
        for piece in self.pieces:
            a, b = piece.fittings
            sign = (b.kind == "buffer") - (a.kind == "buffer")
            inwards += sign * (self.network.step(a.node, b.node) / axis).real
        return axis if inwards >= 0 else -axis

    def _at(self, node: int) -> complex:
        return self.network.step(self._origin, node) / self._axis

    def _assign(
        self, about: About, names: Register, numbers: dict[Thing, str], prefix: Callable[[Thing], str]
    ) -> dict[Thing, str]:
        """Numbers from the map go first, so that a made-up one never displaces them."""
        usable = {thing: _usable(number) for thing, number in numbers.items()}
        given = {thing: name for thing, name in usable.items() if name and names.take(name)}
        for thing, number in numbers.items():
            if thing not in given:
                given[thing] = names.like(usable[thing]) if usable[thing] else names.next(prefix(thing))
            if not usable[thing]:
                self.guesses.append(Guess(about=about, element=given[thing], what="number"))
            elif given[thing] != number:
                detail = printable(number, 100)
                self.guesses.append(Guess(about=about, element=given[thing], what="number-changed", detail=detail))
        return given

    def name_fittings(self, kind: Literal["point", "crossing", "joint"]) -> list[Fitting]:
        at_node: defaultdict[int, list[Fitting]] = defaultdict(list)
        for fitting in sorted(self.fittings, key=lambda fitting: self._at(fitting.node).real):
            if fitting.kind == kind:
                at_node[fitting.node].append(fitting)
        numbers: dict[Fitting, str] = {}
        for node, fittings in at_node.items():
            said = self.network.tags[node]
            number = tags.node_number(said) if tags.is_a(said, "switch", "railway_crossing") else ""
            parts = [part.strip() for part in number.split(";")]
            if len(parts) == len(fittings) > 1:
                fittings[0].doubts.append("number-order")
            numbers.update(
                zip(fittings, parts if len(parts) == len(fittings) else [number] * len(fittings), strict=True)
            )
        if kind == "joint":
            given = {fitting: str(number) for number, fitting in enumerate(numbers, 1)}
        else:
            given = self._assign(kind, Register(), numbers, lambda _: "X" if kind == "crossing" else "")
        for fitting, name in given.items():
            fitting.name = name
        return list(numbers)

    def name_pieces(self) -> None:
        """Call once the points and crossings have names, for links are named after them."""
        names = Register()
        approach = Text("L{number}", number="").say(self.language)
        numbers: dict[Piece, str] = {}
        for piece in sorted(self.pieces, key=self._precedence):
            if not piece.is_link:
                numbers[piece] = self._number(piece)

        def prefix(piece: Piece) -> str:
            return approach if any(fitting.kind == "boundary" for fitting in piece.fittings) else ""

        given = self._assign("track", names, numbers, prefix)
        for piece in self.pieces:
            between = "-".join(fitting.name[: LONGEST_NAME // 2 - 1].strip() for fitting in piece.fittings)
            piece.name = given.get(piece) or names.like(between)

    def _number(self, piece: Piece) -> str:
        number = piece.stretch.mostly(lambda way: tags.track_number(way, self._lines)) if piece.stretch else None
        return number or ""

    def _precedence(self, piece: Piece) -> tuple[float, float]:
        """The longest bearer of a number keeps it. Tracks with none are counted across the yard."""
        far_end = max((self._at(fitting.node) for fitting in piece.fittings), key=lambda at: at.real)
        return -piece.length if self._number(piece) else 0, -far_end.imag

    def name_signals(self, nodes: Iterable[int]) -> dict[int, str]:
        # A mast with two signals bears both numbers, the main signal's first.
        numbers = {node: tags.node_number(self.network.said[node]).split(";")[0].strip() for node in nodes}
        prefix = Text("S{number}", number="").say(self.language)
        return self._assign("signal", Register(), numbers, lambda _: prefix)
