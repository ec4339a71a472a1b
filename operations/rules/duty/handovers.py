"""Handing a post over, and a chief's relief of a holder who is absent (17.5)."""

from dataclasses import replace

from operations.rules.act import Post
from operations.rules.duty.posts import as_listed, held_by_another, unacknowledged, vacate, who_may_hold
from operations.rules.duty.requests import Acceptance, HandOver, Relief
from operations.rules.errors import Forbidden, Malformed, Rule, Violation
from operations.rules.orders.deadlines import advance, note_if_overdue
from operations.rules.roles import POST_HOLDERS, Role
from operations.rules.station.desk import Desk, named
from operations.rules.station.handover_sheet import sheet
from operations.rules.station.state import Order, Party
from operations.rules.text import Joined, Text


def hand_over(desk: Desk, request: HandOver) -> None:
    """The holder stays in charge until the successor accepts. Naming oneself takes the offer back."""
    post = named(desk.layout.posts, request.post, "post")
    _holder_of(desk, post)
    attempt = Text("handing over the post “{post}”", post=post.name)
    desk.check(attempt, held_by_another(desk, post))
    if request.to == desk.person.login:
        if desk.state.handovers.pop(post.id, None):
            _log(
                desk,
                "handover.withdrawn",
                Text("The handover of the post “{post}” is called off.", post=post.name),
                post,
            )
        return
    successor = _offer(desk, post, request.to, attempt)
    text = Text("The post “{post}” is being handed over. Successor: {name}.", post=post.name, name=successor.name)
    _log(desk, "handover.offered", text, post, to=successor.login)


def relieve(desk: Desk, request: Relief) -> None:
    if not desk.person.has(Role.STATION_CHIEF):
        raise Forbidden
    post = named(desk.layout.posts, request.post, "post")
    holder, attempt = _holder_of(desk, post), Text("relieving the holder of the post “{post}”", post=post.name)
    text = Text(
        "The holder of the post “{post}” ({name}) is relieved: {reason}",
        post=post.name,
        name=holder.name,
        reason=request.reason,
    )
    if request.to:
        successor = _offer(desk, post, request.to, attempt)
        text = Joined((text, Text("Successor: {name}.", name=successor.name)), " — ")
    else:
        message = Text("Orders are open, so the post needs a successor.")
        busy = any(_with_successor(desk, post, order, holder, None) is None for order in desk.state.orders.values())
        desk.check(attempt, [Violation(Rule.POST_BUSY, post.id, message, "post")] if busy else [])
        vacate(desk.state, post.id)
    _log(desk, "post.relieved", text, post, to=request.to, reason=request.reason, **{"from": holder.login})


def accept_post(desk: Desk, request: Acceptance) -> None:
    post, state = named(desk.layout.posts, request.post, "post"), desk.state
    offered = state.handovers.get(post.id)
    if offered is None or offered.login != desk.person.login:
        raise Forbidden(Text("The post “{post}” is not being handed to you.", post=post.name))
    if not desk.person.has(*POST_HOLDERS[post.kind]):
        raise Forbidden(who_may_hold(post))
    items = sheet(desk.layout, state, desk.today)
    desk.check(Text("taking the post “{post}”", post=post.name), unacknowledged(items, request.acknowledged))
    outgoing, successor = state.posts[post.id], Party(offered.login, desk.person.name, post.name)
    unrepeated = _pass_orders(desk, post, outgoing, successor)
    state.posts[post.id] = successor
    del state.handovers[post.id]
    _pass_keys_and_kit(desk, post, outgoing, successor)
    text = Text(
        "The post “{post}” passes. From: {old}. To: {new}.", post=post.name, old=outgoing.name, new=successor.name
    )
    again = (Text("Order {number} must be repeated afresh.", number=order.number) for order in unrepeated)
    text = Joined((text, *again), " ")
    listed = as_listed(desk, items)
    _log(desk, "handover.accepted", text, post, items=listed, to=successor.login, **{"from": outgoing.login})


def _holder_of(desk: Desk, post: Post) -> Party:
    if holder := desk.state.posts.get(post.id):
        return holder
    raise Malformed({"post": Text("Nobody holds the post “{post}”: it can simply be taken.", post=post.name)})


def _offer(desk: Desk, post: Post, login: str, attempt: Text) -> Party:
    person = desk.staff(to=login)["to"]
    if not person.has(*POST_HOLDERS[post.kind]):
        desk.refuse(attempt, [Violation(Rule.NOT_OPERATOR, person.login, who_may_hold(post), "person")])
    desk.state.handovers[post.id] = successor = Party(person.login, person.name, post.name)
    return successor


def _pass_orders(desk: Desk, post: Post, outgoing: Party, successor: Party) -> list[Order]:
    """A repeat is personal (17.10), so the outgoing holder's lapses. Returns the orders that lose theirs."""
    passing, unrepeated = [], []
    for order in desk.state.open_orders():
        if (passed := _with_successor(desk, post, order, outgoing, successor)) and passed is not order:
            passing.append(passed)
            if order.state == "repeated" and passed.recipient.login != order.recipient.login:
                note_if_overdue(desk, order)
                unrepeated.append(passed)
    for order in passing:
        desk.keep(order)
    return [advance(desk, order, "issued") for order in unrepeated]


def _with_successor(desk: Desk, post: Post, order: Order, outgoing: Party, successor: Party | None) -> Order | None:
    """The order as the successor takes it on: itself if it is not this post's, None if it is and nobody succeeds."""
    layout = desk.layout
    for_the_post = order.rules.goes_with_post(layout, desk.state, order.task, post.id)
    gave, took = post.id == layout.shunting_post, for_the_post and order.recipient.login == outgoing.login
    if not (gave or took):
        return order
    if successor is None:
        return None
    order = replace(order, former_holders=tuple(dict.fromkeys((*order.former_holders, outgoing.login))))
    order = replace(order, recipient=successor, seen=False) if took else order
    return replace(order, issuer=successor) if gave else order


def _pass_keys_and_kit(desk: Desk, post: Post, outgoing: Party, successor: Party) -> None:
    """The keys of the post's points, and the kit of someone who now holds no post. A crank handle is personal."""
    layout, state = desk.layout, desk.state
    for point in layout.points.values():
        key = layout.keys.spelling(point.key) or ""
        if (
            layout.posts.spelling(point.post) == post.id
            and key in state.keys
            and state.keys[key].login == outgoing.login
        ):
            state.keys[key] = successor
    if any(holder.login == outgoing.login for holder in state.posts.values()):
        return
    for item in layout.equipment.values():
        upkeep = state.upkeep("equipment", item.id)
        if item.kind != "crank_handle" and upkeep.holder and upkeep.holder.login == outgoing.login:
            state.keep_up("equipment", item.id, replace(upkeep, holder=successor))


def _log(desk: Desk, kind: str, text: Text, post: Post, **data: object) -> None:
    people = [("person", login) for login in (data.get("from"), data.get("to")) if isinstance(login, str)]
    desk.log(kind, text, subjects=[("post", post.id), *people], data={"post": post.id, **data})
