"""An act's next text takes over the look of the plan from the text before it."""

from typing import cast

from operations.plan.drawing import Drawing
from operations.plan.drawing.matching import Match
from operations.plan.drawing.places import Places, read_places
from operations.plan.drawing.succession import arrangement_after
from operations.plan.svg import drawing_of, is_laid_alike
from operations.rules.act import Act, Content
from operations.rules.act.layout import Layout
from operations.rules.shapes import parse


def drawn_like(earlier: Layout, sent: object) -> Content:
    """The act's content with what it needs to be drawn as `earlier` is, and no more.

    Mirroring and nudges that it leaves out are taken over. An empty `arrangement` asks for a plan laid out afresh.
    The text of quite another layout is left as it is.
    """
    act, content = parse(Act, sent), cast(Content, sent)
    afresh = content.get("arrangement") == {} and bool(earlier.act.arrangement)
    own = {name: value for name, value in content.items() if name != "arrangement"}
    layout = Layout(act)
    match = None if is_laid_alike(earlier, layout) else Match(earlier, layout)
    if match and not match.is_related:
        # What it has from the earlier text no longer fits.
        return own if afresh or act.arrangement == earlier.act.arrangement else content
    if "mirrored" not in own and earlier.act.mirror != (1, 1):
        own["mirrored"] = earlier.act.mirrored
    if "drawing" not in own and (nudges := _nudges(earlier, match)):
        own["drawing"] = nudges
    if afresh:
        return own
    if match is None:
        return own | {"arrangement": earlier.act.arrangement} if earlier.act.arrangement else own
    act = act.model_copy(update={"mirrored": own.get("mirrored"), "drawing": _pairs(own.get("drawing", {}))})

    def drawn(places: Places) -> Drawing:
        return drawing_of(Layout(act.model_copy(update={"arrangement": _written(places)})))

    places = arrangement_after(match, drawing_of(earlier).places, read_places(earlier.act.arrangement), drawn)
    return own | {"arrangement": _written(places)} if places else own


def _nudges(earlier: Layout, match: Match | None) -> dict[str, list[int]]:
    nudges = earlier.act.drawing
    keys = match.keys(drawing_of(earlier).places) if match and nudges else {key: key for key in nudges}
    return {key: list(nudges[was]) for key, was in keys.items() if was in nudges}


def _pairs(nudges: dict[str, list[int]]) -> dict[str, tuple[int, ...]]:
    return {key: tuple(steps) for key, steps in nudges.items()}


def _written(places: Places) -> dict[str, str]:
    return {key: str(places[key]) for key in sorted(places)}
