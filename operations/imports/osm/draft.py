"""Writes the act: the sketched layout, what else a sound act needs, and every guess made on the way."""

from collections.abc import Iterator
from typing import Any

from operations.imports.osm import tags
from operations.imports.osm.junctions import pieces_of
from operations.imports.osm.left_out import left_out
from operations.imports.osm.naming import Namer, printable
from operations.imports.osm.network import Network, too_much
from operations.imports.osm.sketch import Fitting, Piece
from operations.rules import act as limits
from operations.rules.act import Act, Guess, Port
from operations.rules.act.findings import prescribed_normal
from operations.rules.act.layout import ENDS, Layout
from operations.rules.names import natural_order
from operations.rules.shapes import parse
from operations.rules.text import Text

CREDIT = "© OpenStreetMap contributors, ODbL 1.0, https://www.openstreetmap.org/copyright"
MOST_GUESSES = 4 * limits.MOST_TRACKS
Json = dict[str, Any]


def draft_act(network: Network, name: str, language: str) -> Json:
    pieces = pieces_of(network)
    namer = Namer(network, pieces, language)
    _check_size(namer)
    points, crossings = namer.name_fittings("point"), namer.name_fittings("crossing")
    namer.name_fittings("joint")
    namer.name_pieces()
    pieces.sort(key=lambda piece: (piece.is_link, natural_order(piece.name)))
    points.sort(key=lambda point: natural_order(point.name))

    posts = {"central": Text("Interlocking post"), "hand": Text("Points post")}
    post_ids = {"central": Text("IP").say(language), "hand": Text("PP").say(language)}
    controls = {point: tags.control(network.tags[point.node]) or "central" for point in points}
    signals = _signals(network, pieces, namer)
    act: Json = {
        "format": 1,
        "name": printable(name, 200) or "OpenStreetMap",
        "als": False,
        "posts": [
            {"id": post_ids[control], "name": posts[control].say(language), "kind": kind}
            for control, kind in (("central", "interlocking"), ("hand", "points"))
            if control == "central" or control in controls.values()
        ],
        "shunting_post": post_ids["central"],
        "tracks": [_track(piece) for piece in pieces],
        "points": [{"id": p.name, "control": control, "post": post_ids[control]} for p, control in controls.items()],
        "crossings": [{"id": crossing.name} for crossing in crossings],
        "signals": signals,
        "credit": CREDIT,
    }
    layout = Layout(parse(Act, act))
    for point in act["points"]:
        prescribed = prescribed_normal(layout, point["id"])
        point["normal"] = prescribed[0] if prescribed else "plus"

    guesses = [
        *left_out(network, pieces, language),
        *_general_guesses(network, points, len(signals)),
        *(guess for piece in pieces for guess in _track_guesses(network, piece)),
        *(guess for fitting in points + crossings for guess in _fitting_guesses(network, fitting)),
        *sorted(namer.guesses, key=lambda guess: (guess.about, natural_order(guess.element or ""))),
    ]
    if len(guesses) > MOST_GUESSES:
        raise too_much(Text("The map leaves more than {most} things to confirm.", most=MOST_GUESSES))
    return act | {"guesses": [guess.model_dump(exclude_none=True) for guess in guesses]}


def _check_size(namer: Namer) -> None:
    kinds = [fitting.kind for fitting in namer.fittings]
    masts = sum(len(piece.stretch.masts) for piece in namer.pieces if piece.stretch)
    for what, count, most in (
        (Text("Points"), kinds.count("point"), limits.MOST_POINTS),
        (Text("Crossings"), kinds.count("crossing"), limits.MOST_POINTS),
        (Text("Tracks"), len(namer.pieces), limits.MOST_TRACKS),
        (Text("Signals"), masts, limits.MOST_SIGNALS),
    ):
        if count > most:
            raise too_much(
                Text("{what}: the map has {count}, and an act holds {most}.", what=what, count=count, most=most)
            )


def _track(piece: Piece) -> Json:
    track: Json = {"id": piece.name, "kind": piece.kind, "length_m": max(round(piece.length), 1)}
    for end in ENDS:
        fitting, leg = piece.ends[end]
        track[end] = str(Port(fitting.kind, fitting.name, leg))
    if piece.is_link:
        track["link"] = True
    if speeds := [kmh for way in (piece.stretch.ways if piece.stretch else ()) if (kmh := tags.speed(way))]:
        track["max_kmh"] = min(speeds)
    elif piece.kind == "test":
        track["kind"] = "other"
    return track


def _signals(network: Network, pieces: list[Piece], namer: Namer) -> list[Json]:
    masts = {mast.signal: (piece, mast.end) for piece in pieces if piece.stretch for mast in piece.stretch.masts}
    names = namer.name_signals(masts)
    signals: list[Json] = [
        {"id": names[node], "track": piece.name, "end": end, "kind": tags.signal_kind(network.said[node])}
        for node, (piece, end) in masts.items()
    ]
    return sorted(signals, key=lambda signal: natural_order(signal["id"]))


def _general_guesses(network: Network, points: list[Fitting], signals: int) -> Iterator[Guess]:
    for what in ("posts", "lengths", "kinds"):
        yield Guess(about="act", what=what)
    if unknown := [point.name for point in points if not tags.control(network.tags[point.node])]:
        listed = ", ".join(unknown)
        yield Guess(
            about="act", what="control", detail=listed if len(listed) <= 400 else listed[:400].rpartition(" ")[0] + " …"
        )
    if points:
        yield Guess(about="act", what="normal")
    if signals:
        yield Guess(about="act", what="signals")


def _fitting_guesses(network: Network, fitting: Fitting) -> Iterator[Guess]:
    doubts = list(fitting.doubts)
    if fitting.minus_side:
        doubts.append(f"minus-{fitting.minus_side}")
    doubts += sorted(network.mended[fitting.node])
    if fitting.node in network.cut:
        doubts.append("branch")
    for what in doubts:
        about = "point" if fitting.kind == "point" else "crossing"
        yield Guess.model_validate({"about": about, "element": fitting.name, "what": what, "detail": str(fitting.node)})


def _track_guesses(network: Network, piece: Piece) -> Iterator[Guess]:
    """Each kind of doubt once for a track, with the nodes at which it arose."""
    if not piece.stretch:
        return
    doubts: dict[str, list[int]] = {}
    plain = piece.stretch.nodes[1:-1]
    for fitting in piece.fittings:
        if fitting.kind in ("buffer", "boundary"):
            for what in (*fitting.doubts, *sorted(network.mended[fitting.node])):
                doubts.setdefault(what, []).append(fitting.node)
        elif fitting.kind == "joint":
            plain.append(fitting.node)
    for node in dict.fromkeys(plain):
        branches = node in network.cut or tags.is_a(network.tags[node], "switch")
        for what in (*sorted(network.mended[node]), *(["branch"] if branches else [])):
            doubts.setdefault(what, []).append(node)
    for what, nodes in doubts.items():
        detail = ", ".join(map(str, nodes[:10])) + (" …" if len(nodes) > 10 else "")
        yield Guess(about="track", element=piece.name, what=what, detail=detail[:500])
