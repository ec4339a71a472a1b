"""Everything that the page of one version shows."""

from collections.abc import Mapping
from typing import Any

from operations.acts import services
from operations.acts.commands import look
from operations.acts.differences import difference_of, rivals_of
from operations.acts.history import baseline_of
from operations.acts.layouts import layout_of_version
from operations.acts.models import ActVersion, Status
from operations.acts.sections import sections_of
from operations.acts.tables import Row, Table, tables_of
from operations.acts.waiting import held_up_by
from operations.people.models import Staff, Station
from operations.plan.svg import render_plan
from operations.rules.act.comparison import Marks
from operations.rules.act.findings import Finding
from operations.rules.act.layout import Layout
from operations.rules.act.unjoined import folded
from operations.rules.roles import Role

MOST_FINDINGS = 200

_TO_COME = (Status.DRAFT, Status.SUBMITTED, Status.APPROVED)


def reading_of(station: Station, act: ActVersion, user: Staff, comments: Mapping[str, str]) -> dict[str, Any]:
    layout = layout_of_version(act)
    found = folded(layout, services.findings(act))
    findings = [finding for finding in found if not finding.is_omission]
    marks = _marks(findings)
    errors = sum(finding.severity == "error" for finding in findings)
    baseline = baseline_of(act)
    context = {
        **text_of(layout, marks),
        "baseline": baseline,
        "obstacles": list(services.superseded_base(act)),
        "station": station,
        "act": act,
        "in_force": station.acts.defer("source").filter(status=Status.IN_FORCE).first(),
        "findings": findings[:MOST_FINDINGS],
        "omissions": [finding for finding in found if finding.is_omission],
        "findings_left_out": max(0, len(findings) - MOST_FINDINGS),
        "errors": errors,
        "warnings": len(found) - errors,
        "may_submit": act.status == Status.DRAFT and user.has_role(Role.STATION_CHIEF),
        "may_decide": act.status == Status.SUBMITTED and user.has_role(Role.ADMIN),
        "may_recall": act.status == Status.SUBMITTED and user.has_role(Role.STATION_CHIEF),
        "may_withdraw": act.status == Status.APPROVED and user.has_role(Role.ADMIN),
        "may_redraft": act.status == Status.WITHDRAWN and user.has_role(Role.STATION_CHIEF),
        "may_amend": act.status == Status.IN_FORCE and user.has_role(Role.STATION_CHIEF),
        "oversees": user.has_role(Role.STATION_CHIEF) or user.is_network_wide,
        "is_own": user.login in act.editors,
    }
    if act.status in _TO_COME:
        context |= {
            "difference": baseline and difference_of(baseline, act, comments),
            "rivals": rivals_of(act, baseline),
        }
    if act.status == Status.APPROVED and act.effective_from:
        desk = look(station)
        context |= {"is_due": act.effective_from <= desk.now, "waits_for": held_up_by(act, desk)}
    return context


def text_of(layout: Layout, marks: Marks) -> dict[str, Any]:
    """The act itself, as `acts/_tables.html` and the plan's viewer take it."""
    return {
        "plan": render_plan(layout, marks=marks, interactive=True) if layout.tracks else "",
        "tables": [(table, _marked_rows(table, marks)) for table in tables_of(layout)],
        "sections": sections_of(layout),
        "attached": [appendix for appendix in layout.act.appendices if appendix.sha256],
    }


def _marks(findings: list[Finding]) -> Marks:
    """Errors come first among findings, so an element with both is marked as an error."""
    marks: Marks = {}
    for finding in findings:
        if finding.element:
            marks.setdefault((finding.element_kind, finding.element), finding.severity)
    return marks


def _marked_rows(table: Table, marks: Marks) -> list[tuple[Row, list[tuple[str, str]], str]]:
    """Each row, its cells under their headings, and its mark."""
    return [
        (row, list(zip(table.columns[1:], row.cells, strict=True)), marks.get((table.kind, row.name), ""))
        for row in table.rows
    ]
