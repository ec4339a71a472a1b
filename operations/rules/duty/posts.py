"""Taking and leaving a post (17.5)."""

from collections.abc import Collection, Iterator

from operations.rules.act import Post
from operations.rules.duty.requests import Acceptance
from operations.rules.errors import Forbidden, Rule, Violation
from operations.rules.roles import POST_HOLDERS, Role
from operations.rules.station.desk import Desk, named
from operations.rules.station.handover_sheet import SheetItem, sheet
from operations.rules.station.requests import PostRequest
from operations.rules.station.state import Party, State
from operations.rules.text import Joined, Text


def take_post(desk: Desk, request: PostRequest) -> None:
    """A post must not stand empty for want of ticks: with none at all it is taken, and an alarm is raised."""
    acknowledged = request.acknowledged if isinstance(request, Acceptance) else []
    post = named(desk.layout.posts, request.post, "post")
    items, last = sheet_owed(desk, post), desk.state.vacated.get(post.id)
    _take(desk, post, acknowledged, items if acknowledged else [])
    if items and last and not acknowledged:
        text = Text(
            "The post “{post}” was taken without its handover sheet. From: {old}. To: {new}. Items unread: {count}.",
            post=post.name,
            old=last.name,
            new=desk.person.name,
            count=len(items),
        )
        desk.alarm("handover-skipped", text, ("post", post.id))


def take_post_by_sheet(desk: Desk, request: Acceptance) -> None:
    """For the pages, which can show the sheet and so never skip it."""
    post = named(desk.layout.posts, request.post, "post")
    _take(desk, post, request.acknowledged, sheet_owed(desk, post))


def sheet_owed(desk: Desk, post: Post) -> list[SheetItem]:
    """What this person has to acknowledge to take a vacant post: nothing, unless someone else left it."""
    last = desk.state.vacated.get(post.id)
    return sheet(desk.layout, desk.state, desk.today) if last and last.login != desk.person.login else []


def _take(desk: Desk, post: Post, acknowledged: Collection[str], items: list[SheetItem]) -> None:
    person = desk.person
    if not person.has(*POST_HOLDERS[post.kind]):
        raise Forbidden(who_may_hold(post))
    attempt = Text("taking the post “{post}”", post=post.name)
    desk.check(attempt, (*held_by_another(desk, post), *unacknowledged(items, acknowledged)))
    if post.id not in desk.state.posts:
        desk.state.posts[post.id] = Party(person.login, person.name, post.name)
        desk.state.vacated.pop(post.id, None)
        text = Text("The post “{post}” is taken by {name}.", post=post.name, name=person.name)
        data = {"post": post.id, **({"items": as_listed(desk, items)} if items else {})}
        desk.log("post.taken", text, subjects=[("post", post.id)], data=data)


def unacknowledged(items: list[SheetItem], acknowledged: Collection[str]) -> Iterator[Violation]:
    ticked = set(acknowledged)
    for item in items:
        if item.id not in ticked:
            yield Violation(Rule.HANDOVER_INCOMPLETE, item.element, Text("Not acknowledged: {item}", item=item.text))


def as_listed(desk: Desk, items: list[SheetItem]) -> list[dict[str, str | None]]:
    return [{"id": item.id, "kind": item.kind, "element": item.element, "text": desk.say(item.text)} for item in items]


def vacate(state: State, post: str) -> None:
    state.vacated[post] = state.posts.pop(post)
    state.handovers.pop(post, None)


def leave_post(desk: Desk, request: PostRequest) -> None:
    post = named(desk.layout.posts, request.post, "post")
    if post.id not in desk.state.posts:
        return
    attempt = Text("leaving the post “{post}”", post=post.name)
    desk.check(attempt, list(held_by_another(desk, post)) or _open_orders(desk, post))
    vacate(desk.state, post.id)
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
