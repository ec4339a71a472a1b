"""What only a draft allows: undoing an edit, moving onto the version in force, and being thrown away."""

import json
from collections.abc import Mapping

from django.db import transaction

from operations.acts import services
from operations.acts.commands import run_command
from operations.acts.layouts import layout_of_version
from operations.acts.merging import Difference, merge
from operations.acts.models import ActVersion, Status
from operations.journal.models import Head
from operations.people.access import require
from operations.people.models import Staff, Station
from operations.plan.amending import drawn_like
from operations.rules.act import Content
from operations.rules.act.stored import readable
from operations.rules.errors import Malformed, refuse_if_any
from operations.rules.roles import Role
from operations.rules.station.desk import Desk
from operations.rules.text import Text


@transaction.atomic
def undo_edit(station: Station, user: Staff, version: int, revision: int) -> None:
    act = services.find_act(station, version, lock=True)
    if (earlier := act.earlier.order_by("revision").last()) is None:
        raise Malformed({"": Text("There is nothing to undo.")})
    services.save_draft(station, user, version, readable(json.loads(earlier.source)), revision, verbatim=True)
    act.earlier.filter(revision__gte=earlier.revision).delete()


def carried(act: ActVersion, keep: Mapping[str, str]) -> tuple[ActVersion, Content, list[Difference]]:
    """The version in force, the draft as it would be on top of it, and the conflicts."""
    in_force = act.station.acts.filter(status=Status.IN_FORCE).first()
    if not in_force or not act.base or act.base == in_force:
        raise Malformed({"": Text("The draft needs no carrying over.")})
    return in_force, *merge(act.base.editable, act.editable, in_force.editable, keep)


@transaction.atomic
def carry_draft(station: Station, user: Staff, version: int, revision: int, onto: int, keep: Mapping[str, str]) -> None:
    """`onto` is the version whose conflicts the person saw."""
    require(user, Role.STATION_CHIEF)
    act = services.find_act(station, version, lock=True)
    refuse_if_any(services.wrong_status(act, Status.DRAFT))
    act.base, content, conflicts = carried(act, keep)
    if act.base.version != onto:
        raise Malformed({"": Text("Yet another version has come into force. Look through the conflicts again.")})
    if any(keep.get(conflict.key) not in ("mine", "theirs") for conflict in conflicts):
        raise Malformed({"": Text("Choose a side in every conflict.")})
    act.save(update_fields=["base"])
    content = drawn_like(layout_of_version(act.base), content)
    services.save_draft(station, user, version, content, revision, verbatim=True)
    # An earlier text would now pass as begun from the new version, and silently undo it.
    act.earlier.all().delete()


def discard_draft(station: Station, user: Staff, version: int, revision: int) -> None:
    """The journal keeps its number, which is never given again."""
    require(user, Role.STATION_CHIEF)

    def discard(desk: Desk, _: Head) -> None:
        act = services.find_act(station, version, lock=True)
        refuse_if_any((*services.wrong_status(act, Status.DRAFT), *services.stale_edit(act, revision)))
        text = Text("Draft version {version} of the act is discarded.", version=version)
        desk.log("act.discarded", text, data={"version": version, "fingerprint": act.fingerprint})
        act.delete()

    run_command(station, user, discard)
