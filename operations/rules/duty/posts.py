"""Taking and leaving a post (17.5)."""

from collections.abc import Iterator

from operations.rules.act import Post
from operations.rules.errors import Forbidden, Rule, Violation
from operations.rules.roles import POST_HOLDERS, Role
from operations.rules.station.desk import Desk, named
from operations.rules.station.requests import PostRequest
from operations.rules.station.state import Party
from operations.rules.text import Joined, Text


def take_post(desk: Desk, request: PostRequest) -> None:
    post, person = named(desk.layout.posts, request.post, "post"), desk.person
    if not person.has(*POST_HOLDERS[post.kind]):
        raise Forbidden(who_may_hold(post))
    desk.check(Text("taking the post “{post}”", post=post.name), held_by_another(desk, post))
    if post.id not in desk.state.posts:
        desk.state.posts[post.id] = Party(person.login, person.name, post.name)
        text = Text("The post “{post}” is taken by {name}.", post=post.name, name=person.name)
        desk.log("post.taken", text, subjects=[("post", post.id)], data={"post": post.id})


def leave_post(desk: Desk, request: PostRequest) -> None:
    post = named(desk.layout.posts, request.post, "post")
    if post.id not in desk.state.posts:
        return
    attempt = Text("leaving the post “{post}”", post=post.name)
    desk.check(attempt, list(held_by_another(desk, post)) or _open_orders(desk, post))
    del desk.state.posts[post.id]
    desk.state.handovers.pop(post.id, None)
    text = Text("The post “{post}” is left by {name}.", post=post.name, name=desk.person.name)
    desk.log("post.left", text, subjects=[("post", post.id)], data={"post": post.id})


def who_may_hold(post: Post) -> Text:
    roles = Joined(role.title_text for role in Role if role in POST_HOLDERS[post.kind])
    return Text("The post “{post}” may be held only by: {roles}.", post=post.name, roles=roles)


def held_by_another(desk: Desk, post: Post) -> Iterator[Violation]:
    holder = desk.state.posts.get(post.id)
    if holder and holder.login != desk.person.login:
        message = Text("The post “{post}” is held by {name}.", post=post.name, name=holder.name)
        yield Violation(Rule.POST_HELD, post.id, message, "post")


def _open_orders(desk: Desk, post: Post) -> Iterator[Violation]:
    for order in desk.state.open_orders():
        if desk.person.login in (order.issuer.login, order.recipient.login):
            yield Violation(Rule.POST_BUSY, post.id, Text("Order {number} is still open.", number=order.number), "post")
