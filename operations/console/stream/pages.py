"""What is pushed to a station's open pages: each drawn once for all who see it alike, and encoded once."""

import logging
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

from django.http import QueryDict
from django.urls import Resolver404, resolve
from django.utils import translation
from pydantic_core import to_json

from operations.acts.commands import look
from operations.console.feeds import Feed
from operations.console.scene import Scene
from operations.console.stream.edits import Drawing
from operations.people.models import Staff, Station

logger = logging.getLogger(__name__)


def event(name: str, **data: object) -> bytes:
    return b"event: %s\ndata: %s\n\n" % (name.encode(), to_json(data))


@dataclass(frozen=True, slots=True)
class Page:
    address: str
    code: str
    feed: Feed

    @classmethod
    def at(cls, address: str) -> "Page | None":
        try:
            found = resolve(address.partition("?")[0])
        except Resolver404:
            return None
        feed = getattr(found.func, "feed", None)
        return cls(address, found.kwargs["code"], feed) if feed and "\0" not in address else None


@dataclass(frozen=True, slots=True)
class Sitter:
    """Someone's open page, and the drawing that it has been sent."""

    page: Page
    user: Staff
    language: str
    has: Drawing | None


@dataclass(frozen=True, slots=True)
class Frame:
    """`drawing` is None where the page is no longer there."""

    seq: int
    drawing: Drawing | None
    event: bytes


def frames_for(station: Station, sitters: Sequence[Sitter]) -> list[Frame | None]:
    """None for a page that cannot be drawn. It falls behind and says so, and the others go on."""
    sitting = _Sitting(Scene(station, sitters[0].user, look(station), QueryDict()))
    return [sitting.frame_for(sitter) for sitter in sitters]


@dataclass
class _Sitting:
    scene: Scene
    drawings: dict[Hashable, Drawing | None] = field(default_factory=dict)
    frames: dict[Hashable, Frame | None] = field(default_factory=dict)

    def frame_for(self, sitter: Sitter) -> Frame | None:
        page, has = sitter.page, sitter.has
        roles = page.feed.likeness(self.scene, sitter.user)
        audience = page.address, sitter.language, sitter.user.pk if roles is None else roles
        if (key := (audience, has and has.mark)) not in self.frames:
            try:
                if audience not in self.drawings:
                    self.drawings[audience] = self._draw(
                        sitter, sitter.user if roles is None else Staff(roles=[*roles])
                    )
                self.frames[key] = self._frame(page, has, self.drawings[audience])
            except Exception:
                logger.exception("A live page cannot be drawn: %r", page.address)
                self.frames[key] = None
        return self.frames[key]

    def _draw(self, sitter: Sitter, user: Staff) -> Drawing | None:
        translation.activate(sitter.language)
        html = sitter.page.feed.draw(self.scene.seen_by(user, QueryDict(sitter.page.address.partition("?")[2])))
        return None if html is None else Drawing.of(html)

    def _frame(self, page: Page, has: Drawing | None, new: Drawing | None) -> Frame:
        seq = self.scene.desk.last_seq
        if new is None:
            return Frame(seq, None, event("gone", page=page.address))
        change = {"base": has.mark, "edits": has.edits_to(new)} if has else {"edits": new.lines}
        return Frame(seq, new, event("page", page=page.address, seq=seq, mark=new.mark, **change))
