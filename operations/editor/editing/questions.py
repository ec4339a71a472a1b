"""What the lists' hints propose, and what they leave open. Nothing here changes a draft until it is answered."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice, pairwise, permutations

from operations.editor.editing import lengths
from operations.editor.editing.content import find
from operations.editor.editing.elements import settle_direction
from operations.editor.editing.joining import Between, end_key, join, usual_kind
from operations.editor.editing.ladders import Claim, claims_by_point, hinted_ends, ladders, meets, open_claims
from operations.rules.act import LEGS, Content, Port, Position
from operations.rules.act.bearings import end_meant, leg_meant
from operations.rules.act.directions import extent, towards
from operations.rules.act.findings import prescribed_normal
from operations.rules.act.guesses import DIRECTION
from operations.rules.act.layout import ENDS, POSITIONS, Layout, TrackEnd, other_position
from operations.rules.act.unjoined import free_legs, loose_tracks
from operations.rules.errors import Malformed
from operations.rules.names import name_key
from operations.rules.text import Joined, Text
from operations.rules.words import LEG_NAMES, POSITION_NAMES

MOST_AT_ONCE = 100
UNLISTED_TRACK_M = 100
_LEGS = {**POSITION_NAMES, "toe": LEG_NAMES["toe"]}

Step = Callable[[Content], None]


@dataclass(frozen=True, slots=True)
class Question:
    """`proposed` is set only where the lists and the layout leave one answer."""

    key: str
    text: Text
    answers: Mapping[str, tuple[Text, Step]]
    proposed: str = ""


def questions_of(layout: Layout) -> Iterator[Question]:
    """Directions and positions wait until no leg is free, since only a whole layout can tell them."""
    claims = open_claims(layout)
    groups = [_unlisted_tracks(layout), _endings(layout, claims), _points(layout, claims_by_point(layout, claims))]
    if not free_legs(layout):
        groups += [_normals(layout), _directions(layout)]
    return islice(chain(*groups), MOST_AT_ONCE)


def answer(content: Content, layout: Layout, answers: Mapping[str, str | None]) -> None:
    """A question with no answer stays open."""
    if not any(answers.values()):
        raise Malformed({"": Text("Answer at least one question.")})
    for question in questions_of(layout):
        if not (given := answers.get(question.key)):
            continue
        if given not in question.answers:
            raise Malformed({question.key: Text("Choose one of the answers.")})
        try:
            question.answers[given][1](content)
        except Malformed:
            raise Malformed({question.key: Text("Another answer has already taken this end.")}) from None


def disagreements(layout: Layout) -> Iterator[Text]:
    """Where the list of tracks says one thing, and the draft another or nothing."""
    lacking = []
    for end, bound in hinted_ends(layout):
        is_dead = layout.ports[end].kind == "buffer"
        if bound.kind == "point" and bound.name not in layout.points:
            lacking.append(bound.name)
        elif bound.kind in ("point", "outside", "buffer") and not is_dead and not meets(layout, end, bound):
            yield Text(
                "Track {track} runs {laid}, but your list says “{words}”.",
                track=end.track,
                laid=extent(layout, end.track),
                words=layout.tracks[end.track].extent,
            )
    if lacking:
        names = Joined(list(dict.fromkeys(lacking))[:MOST_AT_ONCE])
        yield Text("The list of tracks names points that the draft lacks: {names}. Import or build them.", names=names)


def _joins(pairs: list[tuple[str, str]], kind: str = "station") -> Step:
    def step(content: Content) -> None:
        for one, other in pairs:
            join(content, one, other, Between(kind=kind))

    return step


def _unlisted_tracks(layout: Layout) -> Iterator[Question]:
    def add(name: str, kind: str, start: str, content: Content) -> None:
        content["tracks"].append({"id": name, "kind": kind, "length_m": UNLISTED_TRACK_M, "a": start, "b": "buffer"})
        lengths.mark_made_up(content, content["tracks"][-1])

    named = {name_key(one.track): one for one in layout.signals.values() if not layout.tracks.find(one.track)}
    for key, signal in named.items():
        track = signal.track
        yield Question(
            f"track-{key}",
            Text(
                "Signal {signal} stands on track {track}, which no list has. What is it?", signal=signal.id, track=track
            ),
            {
                "connecting": (
                    Text("a connecting track from the boundary"),
                    partial(add, track, "connecting", "boundary"),
                ),
                "main": (Text("a main track from the boundary"), partial(add, track, "main", "boundary")),
                "station": (Text("a track within the station"), partial(add, track, "station", "buffer")),
            },
        )


def _endings(layout: Layout, claims: list[Claim]) -> Iterator[Question]:
    towards_tracks = {(end.track, bound.name): end for end, bound in claims if bound.kind == "track"}
    for end, bound in claims:
        if bound.kind == "outside":
            other, said = "boundary", Text("yes, it meets the station boundary")
        elif (back := towards_tracks.get((bound.name, end.track))) and bound.kind == "track" and end < back:
            other, said = end_key(back), Text("yes, it meets track {track} at a joint", track=back.track)
        else:
            continue
        text = Text("Track {track}: “{words}”. Is that so?", track=end.track, words=layout.tracks[end.track].extent)
        yield Question(
            f"end-{end.end}-{name_key(end.track)}", text, {"yes": (said, _joins([(end_key(end), other)]))}, "yes"
        )


def _points(layout: Layout, claims: dict[str, list[Claim]]) -> Iterator[Question]:
    free = {
        name: [leg for leg in LEGS["point"] if Port("point", name, leg) not in layout.attached]
        for name in layout.points
    }
    for run in ladders(layout, claims):
        rungs = [point for point in run if len(claims.get(point, ())) == 1 and len(free[point]) == 3]
        yield _ladder(layout, run, {point: claims[point][0] for point in rungs})
        free |= {run[-1]: [leg for leg in free[run[-1]] if leg != "toe"]} | {point: [] for point in rungs}
    for point, claimed in claims.items():
        if question := _legs(layout, point, claimed, free[point]):
            yield question
    for point in layout.points:
        if len(pair := layout.gang(point)) == 2 and pair[0] == point:
            yield from _crossover(layout, point, pair[1], free, claims)


def _ladder(layout: Layout, run: list[str], roads: dict[str, Claim]) -> Question:
    def laid(leg: Position) -> Step:
        pairs = [(end_key(claim.end), f"point:{point}:{leg}") for point, claim in roads.items()]
        pairs += [(f"point:{one}:{other_position(leg)}", f"point:{after}:toe") for one, after in pairwise(run)]
        return _joins(pairs, layout.tracks[roads[run[0]].end.track].kind)

    text = Text(
        "Points {points} look like one ladder, in that order. If so, which legs lead to tracks {tracks}?",
        points=Joined(run),
        tracks=Joined(claim.end.track for claim in roads.values()),
    )
    answers = {
        "minus": (Text("the minus legs; plus leads to the next point"), laid("minus")),
        "plus": (Text("the plus legs; minus leads to the next point"), laid("plus")),
    }
    return Question(f"ladder-{name_key(run[0])}", text, answers)


def _legs(layout: Layout, point: str, claims: list[Claim], free: list[str]) -> Question | None:
    def fits(claim: Claim, leg: str) -> bool:
        return claim.bound.leg in ("", leg) and (leg, layout.tracks[claim.end.track].kind) != ("toe", "safety")

    answers = {}
    for legs in permutations(free, len(claims)):
        pairs = list(zip(claims, legs, strict=True))
        if all(fits(claim, leg) for claim, leg in pairs):
            said = Joined((Joined((claim.end.track, _LEGS[leg]), " — ") for claim, leg in pairs), "; ")
            answers["-".join(legs)] = said, _joins([(end_key(one.end), f"point:{point}:{leg}") for one, leg in pairs])
    text = Text(
        "At point {point} the list has tracks: {tracks}. Which is on which leg?",
        point=point,
        tracks=Joined(claim.end.track for claim in claims),
    )
    proposed = next(iter(answers)) if len(answers) == 1 else ""
    return Question(f"point-{name_key(point)}", text, answers, proposed) if answers else None


def _crossover(
    layout: Layout, one: str, other: str, free: dict[str, list[str]], claims: dict[str, list[Claim]]
) -> Iterator[Question]:
    def tracks_at(point: str) -> set[str]:
        laid = [end for leg in LEGS["point"] for end in layout.attached.get(Port("point", point, leg), ())]
        return {end.track for end in (*laid, *(claim.end for claim in claims.get(point, ())))}

    if tracks_at(one) & tracks_at(other) or any(len(tracks_at(point)) > 2 for point in (one, other)):
        return
    said = {"minus": Text("a crossover, between the minus legs"), "plus": Text("a crossover, between the plus legs")}
    answers = {
        leg: (words, _joins([(f"point:{one}:{leg}", f"point:{other}:{leg}")], usual_kind(layout)))
        for leg, words in said.items()
        if leg in free[one] and leg in free[other]
    }
    if answers:
        text = Text("Points {one} and {other} are paired. What joins them?", one=one, other=other)
        yield Question(f"pair-{name_key(one)}", text, answers)


def _normals(layout: Layout) -> Iterator[Question]:
    def set_normal(name: str, leg: Position, meant: Position | None, content: Content) -> None:
        (point := find(content, "points", name))["normal"] = leg
        if meant not in (None, leg):
            point.pop("normal_leads_to", None)

    for point in layout.points.values():
        if not (words := point.normal_leads_to):
            continue
        meant = leg_meant(layout, point.id, words)
        if point.normal and meant in (None, point.normal):
            continue
        answers = {}
        for leg in POSITIONS:
            end = layout.track_at(Port("point", point.id, leg))
            said = Text("{position}, to track {track}", position=POSITION_NAMES[leg], track=end.track if end else "?")
            answers[str(leg)] = said, partial(set_normal, point.id, leg, meant)
        text = Text("Point {point} normally lies “{words}”. Which position is that?", point=point.id, words=words)
        prescribed = prescribed_normal(layout, point.id)
        is_lawful = not prescribed or prescribed[0] == meant
        yield Question(f"normal-{name_key(point.id)}", text, answers, meant if meant and is_lawful else "")


def _directions(layout: Layout) -> Iterator[Question]:
    def face(name: str, end: str, meant: str | None, content: Content) -> None:
        (signal := find(content, "signals", name))["end"] = end
        settle_direction(content, signal)
        if meant not in (None, end):
            signal.pop("facing", None)

    doubted = {name_key(guess.element or "") for guess in layout.act.guesses if guess.what == DIRECTION}
    loose = set(loose_tracks(layout))
    for signal in layout.signals.values():
        if not (track := layout.tracks.spelling(signal.track)) or track in loose:
            continue
        meant = end_meant(layout, track, signal.facing) if signal.facing else None
        if name_key(signal.id) not in doubted and meant in (None, signal.end):
            continue
        text = Text("Signal {signal} on track {track}: which moves does it govern?", signal=signal.id, track=track)
        if signal.facing:
            text = Joined((text, Text("The list says “{words}”.", words=signal.facing)), " ")
        answers = {
            str(end): (towards(layout, TrackEnd(track, end)), partial(face, signal.id, end, meant)) for end in ENDS
        }
        yield Question(f"signal-{name_key(signal.id)}", text, answers, meant or "")
