"""What other packages' pages say of tables of routes."""

from typing import Any

from django import template

from operations.acts.models import ActVersion, Status
from operations.people.models import Staff
from operations.routes import standing
from operations.routes.models import DrawnTable
from operations.rules.roles import Role

register = template.Library()

_GONE = (Status.SUPERSEDED, Status.WITHDRAWN)


@register.simple_tag
def route_tables_awaiting(user: Staff) -> list[DrawnTable]:
    return standing.tables_awaiting(user)


@register.simple_tag
def route_tables_of(act: ActVersion, user: Staff) -> dict[str, Any]:
    """The approved table of this version's layout, any newer one, and whether the engineer may draw one up."""
    listed = [(table, standing.standing_of(table)) for table in standing.tables_shown(act)]
    is_open = act.status in standing.CURRENT_ACTS and all(stands not in standing.PENDING for _, stands in listed)
    return {"listed": listed, "may_draw_up": is_open and user.has_role(Role.SIGNAL_ENGINEER)}


@register.simple_tag
def route_table_lost(act: ActVersion) -> DrawnTable | None:
    """The approved table that this version outdates, or will, while it has none of its own."""
    approved = standing.approved_among(standing.tables_of(act.station))
    if act.status in _GONE or not (last := approved.first()):
        return None
    if standing.approved_among(standing.tables_for(act)).exists():
        return None
    if act.status == Status.IN_FORCE:
        return last if last.act.status in _GONE else None
    in_force = act.station.acts.filter(status=Status.IN_FORCE).first()
    return standing.approved_among(standing.tables_for(in_force)).first() if in_force else None
