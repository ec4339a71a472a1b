"""A work site as people read it, its preview, and the work that protects it."""

from dataclasses import dataclass, replace
from typing import cast, get_args

from django.http import QueryDict

from operations.console.point_tasks import PointWork, share_out
from operations.console.scene import Scene
from operations.rules.act import Position
from operations.rules.station.contact_rail import rail_states, sections_at, worst_of
from operations.rules.station.desk import Desk
from operations.rules.station.protection import protection_of, red_signal_in_words, unset_protection
from operations.rules.station.shift_state import Party, Site, SiteKind
from operations.rules.station.state import Power, State
from operations.rules.text import Text

SITE_KINDS = get_args(SiteKind)


@dataclass(frozen=True, slots=True)
class SiteCard:
    """Each of `points` says how it must lie, and whether it now does, locked."""

    site: Site
    points: list[tuple[str, Position, bool]]
    red_signals: list[Text]
    manages: bool
    signed_on: bool
    # The sections at the site, whether or not it asked for the power off.
    rails: dict[str, Power]

    @property
    def rail(self) -> Power | None:
        return worst_of(self.rails.values())

    @property
    def is_mine(self) -> bool:
        return self.manages or self.signed_on


def card_of(desk: Desk, site: Site) -> SiteCard:
    unset, login = unset_protection(desk.layout, desk.state, site), desk.person.login
    sections = sections_at(desk.layout, site.element_kind, site.element)
    rails = rail_states(desk.layout, desk.state) if sections else {}
    return SiteCard(
        site,
        [(point, away, point not in unset) for point, away in site.points.items()],
        [red_signal_in_words(desk.layout, signal) for signal in site.red_signals],
        site.manager.login == login,
        any(one.login == login for one in site.signed_on),
        {section: rails[section] for section in sections},
    )


def site_cards(desk: Desk) -> list[SiteCard]:
    """One's own first."""
    cards = (card_of(desk, site) for site in desk.state.sites.values())
    return sorted(cards, key=lambda card: (not card.is_mine, card.site.id))


def site_on(state: State, kind: str, name: str) -> Site | None:
    return next((site for site in state.sites.values() if (site.element_kind, site.element) == (kind, name)), None)


def proposed_site(scene: Scene, kind: str, name: str) -> Site | None:
    """The site that the director is about to declare on this element, if they have asked to see it."""
    if not scene.directs or scene.query.get("site") != f"{kind}:{name}" or site_on(scene.state, kind, name):
        return None
    if kind not in SITE_KINDS:
        return None
    non_public = scene.query.get("site_non_public") == "yes"
    protection = protection_of(scene.layout, scene.state, kind, name, non_public=non_public)
    nobody, signals = Party("", "—", ""), tuple(protection.red_signals)
    return Site(0, cast(SiteKind, kind), name, nobody, "—", scene.desk.now, protection.points, signals, non_public)


def with_site(state: State, site: Site | None) -> State:
    """For drawing a preview only."""
    return replace(state, sites={**state.sites, str(site.id): site}) if site else state


def protection_work(scene: Scene, site: Site) -> PointWork | None:
    if not (scene.directs and (points := unset_protection(scene.layout, scene.state, site))):
        return None
    # A move may be in the composer beside it, with answers of its own.
    answers = QueryDict(mutable=True)
    answers.update({name: scene.query.get(f"site_{name}", "") for name in ("worker", "clear", "points_channel")})
    return share_out(scene, points, answers, None, "protection")
