"""Who may write in the books, and who may follow whom on a post."""

from collections.abc import Iterable

from operations.orders.services import READERS_ONLY
from operations.rules.act import Post
from operations.rules.roles import POST_HOLDERS, Person
from operations.rules.station.state import State


def writes(person: Person) -> bool:
    return not person.roles <= READERS_ONLY


def successors(staff: Iterable[Person], state: State, post: Post) -> list[Person]:
    return [one for one in staff if one.has(*POST_HOLDERS[post.kind]) and one.login != state.holder(post.id)]
