"""Who would carry out a plan's steps."""

from collections.abc import Iterator, Sequence
from itertools import chain

from operations.rules.act import Post
from operations.rules.checks.points import as_worked, may_work
from operations.rules.errors import Rule, Violation
from operations.rules.roles import Person, Role
from operations.rules.station.desk import Desk
from operations.rules.station.register import unfit
from operations.rules.station.state import State
from operations.rules.text import Joined, Text


def free_driver(state: State, staff: Sequence[Person]) -> Person | None:
    busy = {party.login for order, move in state.open_moves() for party in (order.recipient, move.assistant) if party}
    return next((person for person in staff if person.has(Role.DRIVER) and person.login not in busy), None)


class Hands:
    """Every question is about a point together with all that move with it."""

    def __init__(self, desk: Desk, staff: Sequence[Person], driver: Person | None) -> None:
        self.desk, self.driver = desk, driver
        self._staff = {person.login: person for person in staff}

    def holder(self, post: str | None) -> Person | None:
        person = self._staff.get(self.desk.state.holder(post) or "")
        return person if person and post and self.desk.holds(person, post) else None

    def worker(self, point: str) -> Person | None:
        layout, state = self.desk.layout, self.desk.state
        gang = [layout.points[name] for name in layout.gang(point)]
        if named := next((state.hand_worked[one.id] for one in gang if one.id in state.hand_worked), None):
            choice = iter([self._staff.get(named.worker.login)])
        elif posts := self._posts(point):
            choice = iter([self.holder(posts[0].id)])
        else:
            with_key = (self._staff.get(state.keys[key].login) for key in self.keys(point) if key in state.keys)
            choice = chain(with_key, [self.driver], self._staff.values())
        return next((who for who in choice if who and all(may_work(self.desk, one, who) for one in gang)), None)

    def on_panel(self, point: str) -> bool:
        """The director's own throw. It locks nothing, so a point that needs a lock takes an order."""
        layout = self.desk.layout
        gang = [as_worked(layout, self.desk.state, name) for name in layout.gang(point)]
        own = all(post.id == layout.shunting_post for post in self._posts(point))
        if not own and (worker := self.worker(point)):
            own = self.desk.directs(worker)
        return own and all(one.control == "central" and one.required_lock == "none" for one in gang)

    def keys(self, point: str) -> list[str]:
        layout = self.desk.layout
        padlocked = (one for name in layout.gang(point) if (one := layout.points[name]).required_lock == "padlock")
        return [key for one in padlocked if (key := layout.keys.spelling(one.key))]

    def vacancies(self, point: str) -> list[Violation]:
        return [vacant(post) for post in self._posts(point) if not self.holder(post.id)]

    def beyond_help(self, point: str) -> Iterator[Violation]:
        """What neither taking a post nor issuing a key would mend."""
        worker = self.worker(point)
        if not (worker or self.vacancies(point)):
            message = Text(
                "Nobody on duty may work these points: {points}.", points=Joined(self.desk.layout.gang(point))
            )
            yield Violation(Rule.NOT_OPERATOR, point, message, "point")
        for key in self.keys(point):
            holder = self.desk.state.keys.get(key)
            if not (holder and worker and holder.login == worker.login):
                yield from unfit(self.desk, "key", key)

    def _posts(self, point: str) -> list[Post]:
        layout = self.desk.layout
        names = (name for name in layout.gang(point) if name not in self.desk.state.hand_worked)
        return [post for name in names if (post := layout.posts.find(layout.points[name].post))]


def vacant(post: Post) -> Violation:
    return Violation(Rule.NOT_OPERATOR, post.id, Text("Someone must take the post “{post}”.", post=post.name), "post")
