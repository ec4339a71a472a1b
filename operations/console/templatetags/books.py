"""What the console's posts strip and the home page ask of the books."""

from django import template

from operations.console.books import defects, people
from operations.console.scene import Scene
from operations.rules.act import Post
from operations.rules.duty.posts import sheet_owed
from operations.rules.roles import Person
from operations.rules.station.desk import Desk
from operations.rules.station.shift_state import Party

register = template.Library()
register.filter("defects_for", defects.defects_for)


@register.filter
def successors(scene: Scene, post: Post) -> list[Person]:
    return people.successors(scene.staff.values(), scene.state, post)


@register.filter
def owes_sheet(desk: Desk, post: Post) -> bool:
    return bool(sheet_owed(desk, post))


@register.filter
def left_by(scene: Scene, post: Post) -> Party | None:
    return scene.state.vacated.get(post.id)


@register.filter
def handed_to(scene: Scene, post: Post) -> Party | None:
    return scene.state.handovers.get(post.id)
