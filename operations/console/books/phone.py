"""The books on the page for people on the track."""

from django.http import QueryDict

from operations.console.books.actions import BOOK_ACTIONS
from operations.console.books.defects import defects_for, parts_of
from operations.console.books.people import successors, writes
from operations.console.books.power import demand_cards, own_places, places_of
from operations.console.books.sites import site_cards
from operations.console.clicks import perform
from operations.console.scene import digest
from operations.people.access import staff_of
from operations.people.models import Staff, Station
from operations.rules.errors import Malformed, Refused
from operations.rules.station.desk import Desk
from operations.rules.station.state import Order
from operations.rules.text import Text

PHONE_ACTIONS = (
    "hand-over",
    "sign-on",
    "sign-off",
    "admit-train",
    "withdraw-admission",
    "give-back",
    "report-defect",
    "demand-power-off",
    "withdraw-demand",
)
_BLOCK = "books-"


def press(station: Station, user: Staff, action: str, form: QueryDict) -> None:
    outcome = perform(BOOK_ACTIONS[action], station, user, QueryDict(), form)
    if outcome.violations:
        raise Refused(outcome.violations)
    if outcome.complaints:
        raise Malformed({str(place): complaint for place, complaint in enumerate(outcome.complaints)})


def books_on_phone(
    station: Station, desk: Desk, block: str, complaints: tuple[Text, ...], orders: list[Order]
) -> dict[str, object]:
    """A complaint about one of these blocks is shown in that block, while it is still on the page.

    `orders` are the open ones in which this person takes part.
    """
    layout, state, person = desk.layout, desk.state, desk.person
    held = [post for post in layout.posts.values() if state.holder(post.id) == person.login]
    staff = [member.person for member in staff_of(station).order_by("name", "login")] if held else []
    posts = [(post, state.handovers.get(post.id), successors(staff, state, post)) for post in held]
    offers = [
        post for post in layout.posts.values() if (to := state.handovers.get(post.id)) and to.login == person.login
    ]
    sites = [
        (card, f"{_BLOCK}site-{card.site.id}", digest(card.site, card.points, card.rails))
        for card in site_cards(desk)
        if writes(person)
    ]
    demands = [(card, f"{_BLOCK}demand-{card.demand.id}", digest(card)) for card in demand_cards(desk)]
    own = list(own_places(desk, orders)) if layout.power_sections else []
    defects = defects_for(state, person)
    written = [defect for defect in state.defects.values() if defect.found_by.login == person.login]
    last_written = max(written, key=lambda defect: defect.id, default=None)
    blocks = {
        f"{_BLOCK}defects",
        *(name for _, name, _ in (*sites, *demands)),
        *([f"{_BLOCK}handover"] if held else []),
    }
    books = {
        "offers": offers,
        "posts": posts,
        "handover_version": digest(offers, [(post, to, [one.login for one in able]) for post, to, able in posts]),
        "sites": sites,
        "own_demands": [one for one in demands if one[0].is_mine],
        "demands": [one for one in demands if not one[0].is_mine],
        "places": list(places_of(layout).values()),
        "own_places": own,
        "emergency_version": digest(state.act, [(place.words.say("en"), place.sections) for place in own]),
        "defects": defects,
        "last_written": last_written,
        "parts": parts_of(layout) if writes(person) else [],
        "defects_version": digest(defects, last_written, state.act),
        "answered": block,
        "complaints": complaints,
    }
    return {"books": books, **({"complaints": ()} if block in blocks else {})}
