"""The kinds of entry, in words. A kind that is missing here is shown by its id and cannot be filtered for."""

from typing import Literal, NamedTuple

from django.utils.functional import Promise
from django.utils.translation import pgettext_lazy


class Kind(NamedTuple):
    label: Promise | str
    tone: Literal["", "warn", "danger"] = ""


KINDS = {
    "order.issued": Kind(pgettext_lazy("entry", "Order issued")),
    "order.delivered": Kind(pgettext_lazy("entry", "Order sent")),
    "order.seen": Kind(pgettext_lazy("entry", "Order seen")),
    "order.repeated": Kind(pgettext_lazy("entry", "Repeat")),
    "order.repeat_mismatch": Kind(pgettext_lazy("entry", "Wrong repeat"), "warn"),
    "order.confirmed": Kind(pgettext_lazy("entry", "Confirmation")),
    "order.reported": Kind(pgettext_lazy("entry", "Report")),
    "order.reported_early": Kind(pgettext_lazy("entry", "Unconfirmed work"), "danger"),
    "order.reported_again": Kind(pgettext_lazy("entry", "Second report"), "danger"),
    "order.cancelled": Kind(pgettext_lazy("entry", "Order cancelled")),
    "order.declined": Kind(pgettext_lazy("entry", "Order declined"), "warn"),
    "order.overdue": Kind(pgettext_lazy("entry", "Deadline missed"), "warn"),
    "order.escalated": Kind(pgettext_lazy("entry", "Escalation"), "warn"),
    "order.retimed": Kind(pgettext_lazy("entry", "Clock went back"), "warn"),
    "order.late": Kind(pgettext_lazy("entry", "Order entered late"), "warn"),
    "correction": Kind(pgettext_lazy("entry", "Correction")),
    "refused": Kind(pgettext_lazy("entry", "Refusal"), "warn"),
    "alarm.raised": Kind(pgettext_lazy("entry", "Alarm"), "danger"),
    "alarm.acknowledged": Kind(pgettext_lazy("entry", "Alarm acknowledged")),
    "observation": Kind(pgettext_lazy("entry", "Observation")),
    "points.thrown": Kind(pgettext_lazy("entry", "Points thrown")),
    "post.taken": Kind(pgettext_lazy("entry", "Post taken")),
    "post.left": Kind(pgettext_lazy("entry", "Post left")),
    "key.issued": Kind(pgettext_lazy("entry", "Key issued")),
    "key.returned": Kind(pgettext_lazy("entry", "Key returned")),
    "order.cleared": Kind(pgettext_lazy("entry", "Point cleared")),
    "order.started": Kind(pgettext_lazy("entry", "Leader's word")),
    "handover.offered": Kind(pgettext_lazy("entry", "Handover begun")),
    "handover.withdrawn": Kind(pgettext_lazy("entry", "Handover called off")),
    "handover.accepted": Kind(pgettext_lazy("entry", "Handover")),
    "post.relieved": Kind(pgettext_lazy("entry", "Holder relieved"), "warn"),
    "item.issued": Kind(pgettext_lazy("entry", "Item issued")),
    "item.returned": Kind(pgettext_lazy("entry", "Item returned")),
    "item.seal_broken": Kind(pgettext_lazy("entry", "Seal broken"), "warn"),
    "item.sealed": Kind(pgettext_lazy("entry", "Sealed")),
    "item.lost": Kind(pgettext_lazy("entry", "Item lost"), "warn"),
    "item.found": Kind(pgettext_lazy("entry", "Item back")),
    "item.inspected": Kind(pgettext_lazy("entry", "Item inspected")),
    "item.written_off": Kind(pgettext_lazy("entry", "Written off")),
    "stock.coupled": Kind(pgettext_lazy("entry", "Coupling")),
    "stock.divided": Kind(pgettext_lazy("entry", "Dividing")),
    "stock.unattended": Kind(pgettext_lazy("entry", "Left on shoes")),
    "hand_working.started": Kind(pgettext_lazy("entry", "Hand working begun"), "warn"),
    "hand_working.ended": Kind(pgettext_lazy("entry", "Restored to the panel")),
    "leader.appointed": Kind(pgettext_lazy("entry", "Leader appointed")),
    "leader.released": Kind(pgettext_lazy("entry", "Leader released")),
    "site.declared": Kind(pgettext_lazy("entry", "Closed for work")),
    "site.protected": Kind(pgettext_lazy("entry", "Site protected")),
    "site.signed_on": Kind(pgettext_lazy("entry", "Signed on")),
    "site.signed_off": Kind(pgettext_lazy("entry", "Signed off")),
    "site.admitted": Kind(pgettext_lazy("entry", "Train admitted")),
    "site.opened": Kind(pgettext_lazy("entry", "Site opened")),
    "site.admission_withdrawn": Kind(pgettext_lazy("entry", "Admission withdrawn")),
    "site.given_back": Kind(pgettext_lazy("entry", "Site given back")),
    "site.awaits": Kind(pgettext_lazy("entry", "Not yet protected")),
    "power.demanded": Kind(pgettext_lazy("entry", "Emergency demand"), "danger"),
    "power.demand_withdrawn": Kind(pgettext_lazy("entry", "Demand withdrawn")),
    "night.accepted": Kind(pgettext_lazy("entry", "Night's plan")),
    "restriction.imposed": Kind(pgettext_lazy("entry", "Speed restricted")),
    "restriction.lifted": Kind(pgettext_lazy("entry", "Restriction lifted")),
    "defect.found": Kind(pgettext_lazy("entry", "Defect found"), "warn"),
    "defect.told": Kind(pgettext_lazy("entry", "Service told")),
    "defect.attended": Kind(pgettext_lazy("entry", "Service came")),
    "defect.use_changed": Kind(pgettext_lazy("entry", "Use changed")),
    "defect.cleared": Kind(pgettext_lazy("entry", "Defect cleared")),
    "table.drawn_up": Kind(pgettext_lazy("entry", "Table of routes drawn up")),
    "table.agreed": Kind(pgettext_lazy("entry", "Table of routes agreed")),
    "table.approved": Kind(pgettext_lazy("entry", "Table of routes approved")),
    "table.returned": Kind(pgettext_lazy("entry", "Table of routes returned")),
    "table.adopted": Kind(pgettext_lazy("entry", "Table of routes applies")),
    "act.drafted": Kind(pgettext_lazy("entry", "Act drafted")),
    "act.discarded": Kind(pgettext_lazy("entry", "Draft discarded")),
    "act.submitted": Kind(pgettext_lazy("entry", "Act submitted")),
    "act.returned": Kind(pgettext_lazy("entry", "Act returned")),
    "act.recalled": Kind(pgettext_lazy("entry", "Act recalled")),
    "act.approved": Kind(pgettext_lazy("entry", "Act approved")),
    "act.withdrawn": Kind(pgettext_lazy("entry", "Approval withdrawn")),
    "act.in_force": Kind(pgettext_lazy("entry", "Act in force")),
    "act.superseded": Kind(pgettext_lazy("entry", "Act superseded")),
    "act.signed": Kind(pgettext_lazy("entry", "Act read and signed")),
    "act.reviewed": Kind(pgettext_lazy("entry", "Act reviewed")),
    "copy.certified": Kind(pgettext_lazy("entry", "Copy certified")),
    "copy.replaced": Kind(pgettext_lazy("entry", "Copy replaced")),
    "copy.withdrawn": Kind(pgettext_lazy("entry", "Copy withdrawn")),
}

FAMILIES = {
    "irregular": pgettext_lazy("entry", "Refusals, alarms and delays"),
    "order": pgettext_lazy("entry", "Everything about orders"),
    "act": pgettext_lazy("entry", "Everything about the act"),
}


def kind_of(name: str) -> Kind:
    return KINDS.get(name) or Kind(name)


def kinds_in(name: str) -> list[str]:
    """The kinds that a filter's value stands for: one kind, or a family."""
    if name == "irregular":
        return [kind for kind, words in KINDS.items() if words.tone]
    return [kind for kind in KINDS if name in (kind, kind.partition(".")[0])]
