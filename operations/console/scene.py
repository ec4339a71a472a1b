"""What one person sees at the console: the station as it stands, its staff, and what they have picked."""

import hashlib
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field
from typing import Any, TypeVar

from django.http import HttpRequest, QueryDict
from django.utils.translation import get_language

from operations.acts.commands import look
from operations.people.access import signed_in
from operations.people.models import Staff, Station
from operations.rules.act import Post
from operations.rules.act.layout import Layout
from operations.rules.roles import POST_HOLDERS, Person, Role
from operations.rules.station.desk import Desk
from operations.rules.station.state import State
from operations.web import prepared

T = TypeVar("T", bound=str)
Found = TypeVar("Found")

_STAFF = """
    SELECT login, name, roles FROM people_staff staff JOIN people_staff_stations posting ON posting.staff_id = staff.id
    WHERE posting.station_id = %s AND is_active ORDER BY name, login
"""


@dataclass(slots=True)
class Scene:
    """`query` holds what is picked (`stock`, `to`, `show`) and the composer's fields."""

    station: Station
    user: Staff
    desk: Desk
    query: QueryDict
    staff: dict[str, Person] = field(init=False)
    _found: dict[object, Any] = field(init=False, default_factory=dict)

    def __post_init__(self) -> None:
        staff = self.staff = {
            login: Person(login, name, frozenset(map(Role, roles)))
            for login, name, roles in prepared.run(_STAFF, self.station.pk)
        }
        # However many previews are worked out, the staff are read once. With `self` in it, this would be a cycle.
        self.desk.find_staff = lambda logins: {login: staff[login] for login in logins if login in staff}

    def seen_by(self, user: Staff, query: QueryDict) -> "Scene":
        """The same moment through other eyes, with nothing read again. The state is shared, so only look at it."""
        scene = copy(self)
        scene.user, scene.query, scene.desk = user, query, copy(self.desk)
        scene.desk.actor = user.person
        return scene

    def once(self, find: Callable[["Scene"], Found]) -> Found:
        """For what is the same whoever looks at this moment in this language, and whatever they have picked."""
        if (key := (find, get_language())) not in self._found:
            self._found[key] = find(self)
        found: Found = self._found[key]
        return found

    @property
    def layout(self) -> Layout:
        return self.desk.layout

    @property
    def state(self) -> State:
        return self.desk.state

    @property
    def directs(self) -> bool:
        return self.desk.directs(self.desk.actor)

    @property
    def leader_is_gone(self) -> bool:
        """No move can be worked out while the appointed leader is off the station's staff."""
        return self.state.leader is not None and self.state.leader.login not in self.staff

    def having(self, *roles: Role) -> list[Person]:
        return [person for person in self.staff.values() if person.has(*roles)]

    def may_take(self, post: Post) -> bool:
        person = self.desk.person
        return post.id not in self.state.posts and person.has(*POST_HOLDERS[post.kind])


def scene_of(request: HttpRequest, station: Station, query: QueryDict) -> Scene:
    user = signed_in(request)
    return Scene(station, user, look(station, user), query)


def digest(*facts: object) -> str:
    """A short mark of what was shown, by which a later request proves that it still holds."""
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


def number_in(text: str) -> int | float | str:
    """A number as people type it. Anything else is passed on as it is, for the rules to complain of."""
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        return text
    if not abs(number) < 1e9:
        return text
    return int(number) if number.is_integer() else number


def one_of(answers: QueryDict, name: str, choices: tuple[T, ...]) -> T:
    """The answer given, or else the first choice."""
    return next((choice for choice in choices if choice == answers.get(name)), choices[0])
