"""What chapter 17 asks an act to say, and this one does not. Such an act can be sound, so each is only a warning.

They are apart from `findings_of`, since a table of routes or a night's plan needs only a sound layout.
"""

from collections.abc import Iterator, Sequence

from operations.rules.act import Act
from operations.rules.act.findings import Finding, warning
from operations.rules.act.layout import Layout
from operations.rules.names import natural_order
from operations.rules.text import Joined, Text

MOST_NAMED = 12
_YARD = ("park", "depot")
_STABLING = (*_YARD, "station")


def omissions_of(layout: Layout) -> list[Finding]:
    """One for each thing, however many elements lack it, in the order of the clauses."""
    checks = (_responsible, _crank_handles, _hand_points, _keys, _directing, _leading, _securing, _exit)
    return [finding for check in checks for finding in check(layout.act)]


def _blank(text: str | None) -> bool:
    return not (text or "").strip()


def _lacking(rule: str, kind: str, field: str, names: Sequence[str], message: Text) -> Iterator[Finding]:
    """`message` has a place for the `names`. A finding about several elements belongs to none of them."""
    if names:
        named = [*sorted(names, key=natural_order)[:MOST_NAMED], *(["…"] if len(names) > MOST_NAMED else [])]
        element = names[0] if len(names) == 1 else None
        yield warning(rule, kind, element, field, Text(message.message, names=Joined(named)))


def _responsible(act: Act) -> Iterator[Finding]:
    if not act.responsible:
        message = Text("The act names no responsible staff.")
        yield warning("responsible-missing", "responsible", None, None, message)


def _kit(act: Act, kind: str, rule: str, absent: Text, homeless: Text) -> Iterator[Finding]:
    kit = [item for item in act.equipment if item.kind == kind]
    if not kit:
        yield warning(rule, "equipment", None, None, absent)
    yield from _lacking(rule, "equipment", "kept_at", [item.id for item in kit if _blank(item.kept_at)], homeless)


def _crank_handles(act: Act) -> Iterator[Finding]:
    if any(point.control == "central" for point in act.points):
        absent = Text("The station has central points, but the act lists no crank handle.")
        homeless = Text("The act does not say where these crank handles are kept: {names}.")
        yield from _kit(act, "crank_handle", "crank-handles-missing", absent, homeless)


def _hand_points(act: Act) -> Iterator[Finding]:
    hand = [point for point in act.points if point.control == "hand"]
    unattended = [point.id for point in hand if not point.post and _blank(point.procedure)]
    message = Text("The act does not say how these points are worked without a pointsman: {names}.")
    yield from _lacking("point-procedure-missing", "point", "procedure", unattended, message)
    # A point may have no indicator at all, so only silence about every one of them is a gap.
    if not any(point.indicator for point in hand):
        message = Text("The act does not say whether the indicators of these hand points are lit: {names}.")
        yield from _lacking("indicators-missing", "point", "indicator", [point.id for point in hand], message)


def _keys(act: Act) -> Iterator[Finding]:
    keys = [key.id for key in act.keys if _blank(key.issue_procedure)]
    message = Text("The act does not say how these keys are issued: {names}.")
    yield from _lacking("key-procedure-missing", "key", "issue_procedure", keys, message)


def _directing(act: Act) -> Iterator[Finding]:
    if _blank(act.shunting_duties):
        message = Text("The act does not divide the duties in directing shunting.")
        yield warning("duties-missing", "act", None, "shunting_duties", message)
    if not act.shunting_limits:
        message = Text("The act gives no limits of shunting routes.")
        yield warning("limits-missing", "shunting_limit", None, None, message)
    areas = [area.id for area in act.shunting_limits if _blank(area.limits)]
    message = Text("The act gives no limits for these shunting areas: {names}.")
    yield from _lacking("limits-missing", "shunting_limit", "limits", areas, message)


def _leading(act: Act) -> Iterator[Finding]:
    if not act.leaders:
        message = Text("The act does not say who may be appointed to lead a move.")
        yield warning("leaders-missing", "act", None, "leaders", message)
    if _blank(act.leader_notice):
        message = Text("The act does not say how the driver is told that a leader is appointed.")
        yield warning("leaders-missing", "act", None, "leader_notice", message)


def _securing(act: Act) -> Iterator[Finding]:
    absent = Text("The act lists no brake shoes.")
    homeless = Text("The act does not say where these brake shoes are kept: {names}.")
    yield from _kit(act, "brake_shoe", "shoes-missing", absent, homeless)
    stabling = [track for track in act.tracks if track.kind in _STABLING and not track.link]
    unsaid = [track.id for track in stabling if track.securing_shoes is None and _blank(track.securing_note)]
    message = Text("The act does not say how stock is secured on these tracks: {names}.")
    yield from _lacking("securing-missing", "track", "securing_shoes", unsaid, message)


def _exit(act: Act) -> Iterator[Finding]:
    is_guarded = any(signal.guards_exit for signal in act.signals)
    has_yard = any(track.kind in _YARD for track in act.tracks)
    if (is_guarded or has_yard) and _blank(act.exit_procedure):
        message = Text("The act gives no procedure for moves up to or past the signal that guards the exit.")
        yield warning("exit-procedure-missing", "act", None, "exit_procedure", message)
    leads_out = any(track.kind in ("main", "connecting") or "boundary" in (track.a, track.b) for track in act.tracks)
    if has_yard and leads_out and not is_guarded:
        message = Text("No signal is marked as guarding the exit to the line, so no move is stopped from leaving.")
        yield warning("exit-signal-missing", "signal", None, "guards_exit", message)
