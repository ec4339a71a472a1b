"""A table is shown only for a layout that joins up: one with routes silently missing would mislead."""

from operations.rules.act.findings import findings_of
from operations.rules.act.layout import Layout
from operations.rules.errors import Rule, refuse_if_any
from operations.rules.routes.generate import route_table
from operations.rules.routes.table import RouteTable

_OF_THE_LAYOUT = ("track", "point", "crossing", "joint", "signal", "section")
_FAULTS = ("duplicate-id", "loose-end", "unknown-reference")


def sound_table(layout: Layout) -> RouteTable:
    """Errors that no route depends on, such as a missing key or post, do not stand in the way."""
    refuse_if_any(
        finding.as_violation(Rule.ACT_INVALID)
        for finding in findings_of(layout)
        if finding.severity == "error"
        and finding.element_kind in _OF_THE_LAYOUT
        and (finding.element_kind == "section" or (finding.rule in _FAULTS and finding.field != "post"))
    )
    return route_table(layout)
