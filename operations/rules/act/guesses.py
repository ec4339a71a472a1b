"""What an import or a builder had to guess, in words. Each guess is a warning until the chief confirms it."""

from operations.rules.act import Act, Guess
from operations.rules.names import name_key
from operations.rules.text import Text
from operations.rules.words import element_name

# A track's length that nobody entered. The guess's `detail` holds it, so that any other length ends the doubt.
MADE_UP_LENGTH = "made-up-length"
# A signal whose `end` is only a stand-in, since its list gave words or nothing. The editor asks about it.
DIRECTION = "direction"

_SENTENCES = {
    DIRECTION: Text("{element}: which way it faces is not settled yet."),
    MADE_UP_LENGTH: Text("{element}: nobody has entered its length. For now it is taken as {detail} m."),
    "posts": Text("The map shows no posts, locks or cab signalling. The posts are made up, and the rest is left out."),
    "lengths": Text(
        "Lengths are measured on the map between the centres of points. "
        "Useful lengths, between fouling markers, are shorter: enter them before trains are stabled."
    ),
    "kinds": Text("The kinds of tracks, their speed limits and which of them are links are judged from the map."),
    "control": Text("The map does not say how these points are worked, so they are taken as central: {detail}."),
    "normal": Text("Points are taken to lie normally at plus, or along the main track where 17.4 requires it."),
    "signals": Text("Signals and their kinds come from the map. Each is put at the end of the track that it faces."),
    "signals-left-out": Text("Signals left out, as they cannot stop a move or their direction is unclear: {detail}."),
    "ways-left-out": Text("Ways of these kinds are left out: {detail}. Check that none is a track in use."),
    "trams-left-out": Text("Tram tracks are left out ({detail}). If they are yours, import the map again with them."),
    "other-way": Text("{element}: a way that is left out joins or crosses it: {detail}."),
    "signal-unclear": Text(
        "{element}: a signal is left out, as its kind, direction or track is unclear: {detail}. Add it by hand."
    ),
    "signal-no-stop": Text("{element}: a signal or board that cannot stop a move is left out: {detail}."),
    "derailer": Text(
        "{element}: the map shows a derailer: {detail}. No order is checked against it. "
        "Write how it is worked in the further safety measures."
    ),
    "level-crossing": Text("{element}: a road or footpath crosses it, which the act does not show: {detail}."),
    "on-track": Text("{element}: this stands on it, and is not in the act: {detail}."),
    "off-track": Text("The map has these beside the tracks or behind a buffer stop, so they are left out: {detail}."),
    "turntable": Text("The map shows a turntable: {detail}. No move over it can be ordered."),
    "traverser": Text("The map shows a traverser: {detail}. No move over it can be ordered."),
    "at-turntable": Text("{element}: it ends at a turntable (node {detail}), shown as a buffer stop."),
    "at-traverser": Text("{element}: it ends at a traverser (node {detail}), shown as a buffer stop."),
    "joined": Text("{element}: rails less than a metre apart on the map are taken as joined (node {detail})."),
    "number": Text("{element}: the map gives no number, so this one is made up."),
    "number-changed": Text("{element}: the map's number “{detail}” is repeated or cannot be used, so it is changed."),
    "number-order": Text("{element}: node {detail} bears several numbers. Check which point has which."),
    "minus-left": Text("{element}: seen from the toe, the right leg is taken as plus (node {detail})."),
    "minus-right": Text("{element}: seen from the toe, the left leg is taken as plus (node {detail})."),
    "buffer": Text("{element}: the map shows no way on from node {detail}, so a buffer stop is assumed."),
    "boundary": Text("{element}: the map ends at node {detail}. The track is taken to lead out of the station."),
    "buffer-midway": Text("{element}: the rails run on past the buffer stop at node {detail}. The track ends there."),
    "sharp": Text("{element}: it meets other tracks too sharply to pass at node {detail}, so it ends there."),
    "branch": Text("{element}: a track that branches off at node {detail} is not in the extract. A point is missing."),
    "gap": Text("{element}: the file lacks nodes next to node {detail}. The gap is measured as a straight line."),
    "glued": Text("{element}: separate nodes on one spot are taken as one (node {detail})."),
    "diamond": Text("{element}: node {detail} is taken as a diamond, with no way from one track to the other."),
    "double-slip": Text("{element}: node {detail} is taken as a double slip, shown as two points toe to toe."),
    "single-slip": Text("{element}: node {detail} is a single slip. Check which two tracks its curve joins."),
    "three-way": Text("{element}: three or more tracks fan out at node {detail}. Check the order of the points."),
    "junction": Text("{element}: many tracks meet at node {detail}. Each is taken to lead to all on the far side."),
}


def guess_message(guess: Guess) -> Text:
    """A file may hold guesses that this version has no sentence for."""
    named = guess.about != "act" and guess.element is not None
    element = element_name(guess.about if named else "act", guess.element)
    if sentence := _SENTENCES.get(guess.what):
        return Text(sentence.message, element=element, detail=guess.detail or "?")
    what = f"{guess.what}: {guess.detail}" if guess.detail else guess.what
    return Text("{element}: the import made a guess ({what}). Check it.", element=element, what=what)


def standing_guesses(act: Act) -> list[Guess]:
    """All but those about a length that has been entered since, by whatever means."""
    lengths = {name_key(track.id): f"{track.length_m:g}" for track in act.tracks}
    return [
        guess
        for guess in act.guesses
        if guess.what != MADE_UP_LENGTH or lengths.get(name_key(guess.element or "")) == guess.detail
    ]


def made_up_lengths(act: Act) -> set[str]:
    """The tracks whose length is no fact, as the act spells them."""
    doubted = {name_key(guess.element or "") for guess in standing_guesses(act) if guess.what == MADE_UP_LENGTH}
    return {track.id for track in act.tracks if name_key(track.id) in doubted}
