"""A draft begun from lists has many loose pieces and one fault: they are not joined yet."""

from operations.rules.act import LEGS, Port
from operations.rules.act.findings import Finding, warning
from operations.rules.act.guesses import MADE_UP_LENGTH, guess_message, made_up_lengths
from operations.rules.act.layout import ENDS, Layout, TrackEnd
from operations.rules.names import natural_order
from operations.rules.text import Joined, Text

UNJOINED = "not-joined"
_MOST_NAMED = 20


def free_legs(layout: Layout) -> list[Port]:
    legs = [Port("point", name, leg) for name in sorted(layout.points, key=natural_order) for leg in LEGS["point"]]
    legs += [Port("crossing", name, leg) for name in layout.crossings for leg in LEGS["crossing"]]
    return [leg for leg in legs if leg not in layout.attached]


def loose_tracks(layout: Layout) -> list[str]:
    return [name for name in layout.tracks if all(layout.ports[TrackEnd(name, end)].kind == "buffer" for end in ENDS)]


def folded(layout: Layout, findings: list[Finding]) -> list[Finding]:
    """For a page, which says each cause once. The API names every element."""
    return _lengths_once(layout, _loose_pieces_once(layout, findings))


def _lengths_once(layout: Layout, findings: list[Finding]) -> list[Finding]:
    tracks = made_up_lengths(layout.act)
    if len(tracks) < 2:
        return findings
    said = {guess_message(guess).say("en") for guess in layout.act.guesses if guess.what == MADE_UP_LENGTH}
    others = [one for one in findings if one.rule != "guess" or one.message.say("en") not in said]
    names = _some(sorted(tracks, key=natural_order))
    message = Text("Nobody has entered the lengths of these tracks, so stand-ins serve: {names}.", names=names)
    return [*others, warning("guess", "act", None, None, message)]


def _loose_pieces_once(layout: Layout, findings: list[Finding]) -> list[Finding]:
    legs, loose = free_legs(layout), loose_tracks(layout)
    free = set(map(tuple, legs))

    def follows(one: Finding) -> bool:
        if one.rule == "loose-end":
            return (one.element_kind, one.element, one.field) in free
        if one.rule == "unreached":
            return bool(legs) or one.element in loose
        if one.rule in ("normal-position", "normal-unsettled"):
            point = layout.points.find(one.element)
            return bool(legs and point and point.normal_leads_to and not point.normal)
        return bool(legs or loose) and (one.rule, one.element_kind) == ("unknown-reference", "signal")

    following = list(filter(follows, findings))
    if len(following) < 2:
        return findings
    signals = (layout.signals.find(one.element) for one in following if one.element_kind == "signal")
    lacking = [signal.track for signal in signals if signal]
    sentences = [Text("The tracks and points are not joined yet.")]
    if points := [leg.id for leg in legs if leg.kind == "point"]:
        sentences.append(Text("Points with a free leg: {names}.", names=_some(points)))
    if crossings := [leg.id for leg in legs if leg.kind == "crossing"]:
        sentences.append(Text("Crossings with a free leg: {names}.", names=_some(crossings)))
    if loose:
        sentences.append(Text("Tracks that meet nothing: {names}.", names=_some(loose)))
    if lacking:
        sentences.append(Text("Tracks that only the signals name: {names}.", names=_some(lacking)))
    sentences.append(Text("Join them in the editor, which proposes what your lists tell."))
    is_error = any(one.severity == "error" for one in following)
    whole = Finding(UNJOINED, "act", None, None, Joined(sentences, " "), "error" if is_error else "warning")
    return sorted([whole, *(one for one in findings if not follows(one))], key=lambda one: one.severity)


def _some(names: list[str]) -> Text:
    names = list(dict.fromkeys(names))
    return Joined([*names[:_MOST_NAMED], "…"] if len(names) > _MOST_NAMED else names)
