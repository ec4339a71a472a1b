"""What is wrong with an act (errors, which stop its submission) or looks wrong (warnings)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, cast

from pydantic import BaseModel

from operations.rules.act import LEGS, Port, Position
from operations.rules.act.circuits import section_faults
from operations.rules.act.guesses import guess_message, standing_guesses
from operations.rules.act.layout import ENDS, POSITIONS, Layout, TrackEnd
from operations.rules.act.parts import GENERAL, LISTS, Item, value_of
from operations.rules.act.power import power_faults
from operations.rules.act.signal_placing import PLACING_CLAUSES, misplacings
from operations.rules.checks.speeds import LINE_KMH, MOST_DIVERGING_KMH, MOST_STRAIGHT_KMH
from operations.rules.errors import ElementKind, Rule, Violation
from operations.rules.names import Names, name_key
from operations.rules.text import Joined, Text
from operations.rules.words import LEG_NAMES, POSITION_NAMES, element_name

# The warnings of `omissions.py`.
OMISSION_CLAUSES = {
    "responsible-missing": "17.5, 17.11",
    "crank-handles-missing": "17.8",
    "point-procedure-missing": "17.9",
    "indicators-missing": "17.12",
    "key-procedure-missing": "17.12",
    "duties-missing": "17.14",
    "limits-missing": "17.14",
    "leaders-missing": "17.17",
    "shoes-missing": "17.20",
    "securing-missing": "17.20",
    "exit-procedure-missing": "17.21",
    "exit-signal-missing": "17.21",
}
CLAUSES = {
    "normal-position": "17.4",
    "key-missing": "17.12",
    "operator-missing": "17.5, 17.9",
    "director-post": "17.14",
    "speed-too-high": "17.26",
    **PLACING_CLAUSES,
    **OMISSION_CLAUSES,
}


@dataclass(frozen=True, slots=True)
class Finding:
    rule: str
    element_kind: str
    element: str | None
    field: str | None
    message: Text
    severity: Literal["error", "warning"] = "error"

    @property
    def clause(self) -> str | None:
        return CLAUSES.get(self.rule)

    @property
    def is_omission(self) -> bool:
        return self.rule in OMISSION_CLAUSES

    def as_violation(self, rule: Rule) -> Violation:
        # A refusal only passes the kind on, so a new list of the act need not be named in ElementKind.
        return Violation(rule, self.element, self.message, cast(ElementKind, self.element_kind))

    def as_json(self, language: str) -> dict[str, str | None]:
        return {
            "rule": self.rule,
            "clause": self.clause,
            "severity": self.severity,
            "element": self.element,
            "element_kind": self.element_kind,
            "field": self.field,
            "message": self.message.say(language),
        }


def warning(rule: str, kind: str, element: str | None, field: str | None, message: Text) -> Finding:
    return Finding(rule, kind, element, field, message, "warning")


def findings_of(layout: Layout) -> list[Finding]:
    """Errors first."""
    checks = (
        _duplicate_ids,
        _loose_ends,
        _unknown_references,
        _normal_positions,
        _keys,
        _operators,
        _director_post,
        _speeds,
        _pairs,
        _sections,
        _power,
        _placing,
        _unreached_tracks,
        _unknown_fields,
        _guesses,
    )
    return sorted((finding for check in checks for finding in check(layout)), key=lambda f: f.severity)


def _lists(layout: Layout) -> dict[str, Sequence[BaseModel]]:
    return {part.kind: getattr(layout.act, part.name) for part in LISTS.values()}


def _duplicate_ids(layout: Layout) -> Iterator[Finding]:
    for kind, elements in _lists(layout).items():
        seen: dict[str, str] = {}
        for name in (vars(element)["id"] for element in elements):
            if first := seen.get(name_key(name)):
                message = Text(
                    "{element}: the name is already used, as “{first}”.", element=element_name(kind, name), first=first
                )
                yield Finding("duplicate-id", kind, name, "id", message)
            seen.setdefault(name_key(name), name)


def _loose_ends(layout: Layout) -> Iterator[Finding]:
    kinds: tuple[Literal["point", "crossing"], ...] = ("point", "crossing")
    for kind in kinds:
        for name in layout.points if kind == "point" else layout.crossings:
            for leg in LEGS[kind]:
                tracks = [end.track for end in layout.attached.get(Port(kind, name, leg), ())]
                values = {"element": element_name(kind, name), "leg": LEG_NAMES.get(leg, leg), "tracks": Joined(tracks)}
                if not tracks:
                    yield Finding(
                        "loose-end", kind, name, leg, Text("{element}, {leg}: no track joins here.", **values)
                    )
                elif len(tracks) > 1:
                    message = Text("{element}, {leg}: several tracks join here ({tracks}).", **values)
                    yield Finding("loose-end", kind, name, leg, message)
    for port, ends in layout.attached.items():
        if port.kind == "joint" and len(ends) != 2:
            message = Text(
                "Joint {joint} needs exactly two tracks, and has: {tracks}.",
                joint=port.id,
                tracks=Joined(end.track for end in ends),
            )
            yield Finding("loose-end", "joint", port.id, None, message)


def missing(kind: str, name: str | None, field: str, wanted: str, reference: str) -> Finding:
    message = Text(
        "{element}: “{missing}” is not in the act.",
        element=element_name(kind, name),
        missing=element_name(wanted, reference),
    )
    return Finding("unknown-reference", kind, name, field, message)


def _unknown_references(layout: Layout) -> Iterator[Finding]:
    known = {name: Names(one.id for one in getattr(layout.act, name)) for name in LISTS}

    def unknown(kind: str, name: str | None, holder: BaseModel, items: Sequence[Item]) -> Iterator[Finding]:
        for item in items:
            # A point's key has a finding of its own, in `_keys`.
            if item.refers_to and (kind, item.name) != ("point", "key") and (value := value_of(holder, item)):
                for reference in value if item.form == "references" else [value]:
                    if not known[item.refers_to].find(reference):
                        yield missing(kind, name, item.name, LISTS[item.refers_to].kind, reference)

    yield from unknown("act", None, layout.act, GENERAL)
    for (track, end), port in layout.ports.items():
        if port.kind == "point" and port.id not in layout.points:
            yield missing("track", track, end, "point", port.id)
        if port.kind == "crossing" and port.id not in layout.crossings:
            yield missing("track", track, end, "crossing", port.id)
    for part in LISTS.values():
        for element in getattr(layout.act, part.name):
            yield from unknown(part.kind, element.id, element, part.items)


def prescribed_normal(layout: Layout, point: str) -> tuple[Position, str] | None:
    """The position that 17.4 prescribes, and the track that it leads to."""
    ends = {leg: layout.track_at(Port("point", point, leg)) for leg in LEGS["point"]}
    tracks = {leg: layout.tracks[end.track] for leg, end in ends.items() if end}
    on_main = "toe" in tracks and tracks["toe"].kind == "main"
    for kind in ("safety", "main") if on_main else ("safety",):
        legs = [leg for leg in POSITIONS if leg in tracks and tracks[leg].kind == kind]
        if len(legs) == 1:
            return legs[0], tracks[legs[0]].id
    return None


def _normal_positions(layout: Layout) -> Iterator[Finding]:
    for point in layout.points.values():
        prescribed = prescribed_normal(layout, point.id)
        if prescribed and point.normal != prescribed[0]:
            message = Text(
                "Point {point} must normally lie towards track {track}: {position}.",
                point=point.id,
                track=prescribed[1],
                position=POSITION_NAMES[prescribed[0]],
            )
            yield Finding("normal-position", "point", point.id, "normal", message)
        elif point.control == "hand" and not point.normal:
            message = Text("Hand point {point} has no normal position.", point=point.id)
            yield Finding("normal-position", "point", point.id, "normal", message)
        elif point.normal_leads_to and not point.normal:
            values = {"point": point.id, "words": point.normal_leads_to}
            message = Text("Point {point} normally lies “{words}”. Say whether that is plus or minus.", **values)
            yield warning("normal-unsettled", "point", point.id, "normal", message)


def _keys(layout: Layout) -> Iterator[Finding]:
    used = set()
    for point in layout.points.values():
        key = layout.keys.find(point.key)
        if point.required_lock != "padlock":
            if point.key:
                message = Text("Point {point} names a key but has no padlock.", point=point.id)
                yield warning("key-unused", "point", point.id, "key", message)
        elif key:
            used.add(key.id)
        elif point.key:
            message = Text("Key {key} of point {point} is not among the act's keys.", key=point.key, point=point.id)
            yield Finding("key-missing", "point", point.id, "key", message)
        else:
            message = Text("Padlocked point {point} has no key.", point=point.id)
            yield Finding("key-missing", "point", point.id, "key", message)
    for key in layout.keys.values():
        if key.id not in used:
            yield warning("key-unused", "key", key.id, None, Text("Key {key} opens no padlock.", key=key.id))
        elif not (key.kept_at or "").strip():
            message = Text("The act does not say where key {key} is kept.", key=key.id)
            yield Finding("key-missing", "key", key.id, "kept_at", message)


def _operators(layout: Layout) -> Iterator[Finding]:
    for point in layout.points.values():
        if point.post:
            continue
        if point.control == "central":
            message = Text("Central point {point} belongs to no post.", point=point.id)
            yield Finding("operator-missing", "point", point.id, "post", message)
        elif not point.operators:
            message = Text("Hand point {point} has no post, and nobody is named to work it.", point=point.id)
            yield Finding("operator-missing", "point", point.id, "post", message)


def _director_post(layout: Layout) -> Iterator[Finding]:
    post = layout.posts.find(layout.shunting_post)
    if post and post.kind == "points":
        message = Text("Shunting cannot be directed from a points post ({post}).", post=post.name)
        yield Finding("director-post", "post", post.id, "shunting_post", message)


def _speeds(layout: Layout) -> Iterator[Finding]:
    if raised := layout.act.raised_speed:
        if not (raised.order or "").strip():
            message = Text("A raised speed must cite the order of the head of the metro.")
            yield Finding("speed-too-high", "act", None, "raised_speed.order", message)
        for field, kmh, most in (
            ("raised_speed.straight_kmh", raised.straight_kmh, MOST_STRAIGHT_KMH),
            ("raised_speed.diverging_kmh", raised.diverging_kmh, MOST_DIVERGING_KMH),
        ):
            if kmh > most:
                message = Text("The raised speed of {kmh} km/h is above {most} km/h.", kmh=kmh, most=most)
                yield Finding("speed-too-high", "act", None, field, message)
            elif kmh < LINE_KMH:
                message = Text("The raised speed of {kmh} km/h is below the usual {usual}.", kmh=kmh, usual=LINE_KMH)
                yield warning("speed-not-raised", "act", None, field, message)
    for track in layout.tracks.values():
        if track.kind == "test" and not track.max_kmh:
            message = Text("Test track {track} has no speed limit.", track=track.id)
            yield Finding("speed-too-high", "track", track.id, "max_kmh", message)


def _power(layout: Layout) -> Iterator[Finding]:
    for rule, kind, element, field, message, is_error in power_faults(layout):
        yield Finding(rule, kind, element, field, message, "error" if is_error else "warning")


def _pairs(layout: Layout) -> Iterator[Finding]:
    for point in layout.points.values():
        if not (partner := layout.points.find(point.paired_with)):
            continue
        values = {"point": point.id, "partner": partner.id}
        if partner is point:
            message = Text("Point {point} is paired with itself.", **values)
        elif layout.points.find(partner.paired_with) is not point:
            message = Text(
                "Point {point} is paired with {partner}, but not the reverse. They will move together.", **values
            )
        elif (point.control, layout.posts.spelling(point.post), point.normal) != (
            partner.control,
            layout.posts.spelling(partner.post),
            partner.normal,
        ):
            message = Text("Paired points {point} and {partner} differ in control, post or normal position.", **values)
        else:
            continue
        yield warning("pair-mismatch", "point", point.id, "paired_with", message)


def _sections(layout: Layout) -> Iterator[Finding]:
    for section in layout.act.sections:
        if not (section.tracks or section.points or section.crossings):
            message = Text("Section {section} has nothing in it.", section=section.id)
            yield warning("section-empty", "section", section.id, "tracks", message)
    for rule, name, message in section_faults(layout):
        yield Finding(rule, "section", name, None, message)


def _placing(layout: Layout) -> Iterator[Finding]:
    for rule, signal, field, message in misplacings(layout):
        yield warning(rule, "signal", signal, field, message)


def _unreached_tracks(layout: Layout) -> Iterator[Finding]:
    pending = [end.track for end, port in layout.ports.items() if port.kind == "boundary"] or list(layout.tracks)[:1]
    reached = set(pending)
    while pending:
        track = pending.pop()
        for passage in (p for end in ENDS for p in layout.onward[TrackEnd(track, end)]):
            if passage.enters.track not in reached:
                reached.add(passage.enters.track)
                pending.append(passage.enters.track)
    for track in layout.tracks:
        if track not in reached:
            yield warning("unreached", "track", track, None, Text("Nothing leads to track {track}.", track=track))
    if not layout.tracks:
        yield warning("unreached", "act", None, "tracks", Text("The act has no tracks."))


def _unknown_fields(layout: Layout) -> Iterator[Finding]:
    act = layout.act
    parts: list[tuple[str, BaseModel]] = [("act", act)]
    parts += [("act", value) for value in vars(act).values() if isinstance(value, BaseModel)]
    parts += [(kind, element) for kind, elements in _lists(layout).items() for element in elements]
    for kind, part in parts:
        for field in part.model_extra or ():
            name = vars(part).get("id")
            message = Text(
                "{element}: the field “{field}” is unknown and has no effect.",
                element=element_name(kind, name),
                field=field[:80],
            )
            yield warning("unknown-field", kind, name, field[:80], message)


def _guesses(layout: Layout) -> Iterator[Finding]:
    for guess in standing_guesses(layout.act):
        yield warning("guess", guess.about, guess.element, None, guess_message(guess))
