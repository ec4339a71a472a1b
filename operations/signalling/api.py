"""The call that answers which aspect a main-line signal shows."""

from typing import get_args

from django.utils.translation import get_language
from drf_spectacular.utils import OpenApiParameter
from pydantic import BaseModel, Field
from rest_framework.request import Request
from rest_framework.response import Response

from operations.people.access import StaffApi
from operations.rules.act.rulebooks import RULEBOOK_NAMES, Block, Rulebook, Turnout
from operations.rules.shapes import Shape, parse
from operations.signalling.rulebooks.aspect import Cab, Light, Line, Next, RouteKind, Show, SignalKind, Track
from operations.signalling.rulebooks.aspects import as_next, aspect_for
from operations.web.schema import documented


class AspectQuery(Shape):
    rulebook: Rulebook
    signal: SignalKind
    route: RouteKind | None = None
    turnout: Turnout | None = None
    next: Next | None = None
    block: Block | None = None
    show: Show = "proceed"
    line: Line = "right"
    track: Track = "public"


class AspectShown(BaseModel):
    id: str
    rulebook: Rulebook
    rulebook_name: str = Field(description="The book's name and edition.")
    signal: SignalKind
    lights: list[Light] = Field(description="Top to bottom; `white` is lunar white. Empty for a dark signal.")
    bars: int = Field(description="How many green bars are lit.")
    sign: str | None = Field(description="A letter shown with the lights.")
    speed_kmh: int | None = Field(description="The limit at this signal, where the book gives a figure.")
    cab: Cab | None = Field(description="The cab signal on the approach, where the book gives one.")
    counts_as: Next = Field(description="What to send as `next` for the signal behind this one.")
    meaning: str
    clause: str


def _parameter(name: str, values: object, description: str, required: bool = False) -> OpenApiParameter:
    return OpenApiParameter(name, str, enum=list(get_args(values)), description=description, required=required)


_QUERY = (
    _parameter("rulebook", Rulebook, "Russia or Kazakhstan.", required=True),
    _parameter("signal", SignalKind, "The kind of signal.", required=True),
    _parameter("route", RouteKind, "The route beyond the signal."),
    _parameter("turnout", Turnout, "The sharpest turnout that a diverging route takes."),
    _parameter("next", Next, "What the next signal allows."),
    _parameter("block", Block, "`three_aspect` unless given; for a distant signal, `semi_automatic`."),
    _parameter("show", Show, "What the signal is asked to give. `proceed` unless given."),
    _parameter("line", Line, "The line that the train leaves for or comes from. `right` unless given."),
    _parameter("track", Track, "`public` unless given."),
)


class AspectsApi(StaffApi):
    @documented("The aspect of a main-line signal", answer=AspectShown, query=_QUERY)
    def get(self, request: Request) -> Response:
        """Leave out what does not bear on the answer. A combination that the book does not provide for gives 400."""
        query = parse(AspectQuery, {name: value for name, value in request.query_params.dict().items() if value})
        aspect = aspect_for(
            query.rulebook,
            query.signal,
            query.route,
            query.turnout,
            query.next,
            query.block,
            show=query.show,
            line=query.line,
            track=query.track,
        )
        language = get_language()
        return Response(
            AspectShown(
                id=aspect.id,
                rulebook=aspect.book,
                rulebook_name=RULEBOOK_NAMES[aspect.book].say(language),
                signal=aspect.signal,
                lights=list(aspect.lights),
                bars=aspect.bars,
                sign=aspect.sign,
                speed_kmh=aspect.speed_kmh,
                cab=aspect.cab,
                counts_as=as_next(aspect),
                meaning=aspect.meaning.say(language),
                clause=aspect.clause,
            )
        )
