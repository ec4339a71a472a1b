"""How a page says what the server is to push to it. `stream/pages.py` finds a page's feed by its address."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from operations.console.scene import Scene
from operations.people.access import View
from operations.people.models import Staff
from operations.rules.roles import Role

# The roles of a nameless person who would see the same page. None where the page is this person's own.
Likeness = frozenset[Role] | None


@dataclass(frozen=True, eq=False)
class Feed:
    """`draw` gives the page's live part, or None if there is none. It has no request, so it cannot hold a token.
    It may give it in pieces, each of whole lines, so that one which is often the same is split only once.

    People with the same `likeness` get one drawing, made for nobody in particular, which can give nobody away.
    With `own_only`, the routine steps of other people's orders do not change the page.
    """

    draw: Callable[[Scene], str | Sequence[str] | None]
    likeness: Callable[[Scene, Staff], Likeness] = lambda scene, user: None
    own_only: bool = False

    def __call__(self, view: View) -> View:
        """Decorates a view that all the station's people may open."""
        view.feed = self  # type: ignore[attr-defined]
        return view
