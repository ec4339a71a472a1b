"""Work sites and temporary speed restrictions."""

from collections.abc import Iterator
from dataclasses import replace

from operations.rules.checks.closures import still_on
from operations.rules.checks.points import held_points
from operations.rules.checks.swept import swept
from operations.rules.duty.alarms import after_new_fact
from operations.rules.duty.defects import spelling_of
from operations.rules.duty.record import forget_points
from operations.rules.duty.requests import Admission, OnBehalf, RestrictionRequest, SiteRequest
from operations.rules.errors import Forbidden, Gone, Malformed, Rule, Violation
from operations.rules.roles import Role
from operations.rules.station import sentences
from operations.rules.station.contact_rail import not_earthed, rail_in_words, sections_at
from operations.rules.station.desk import Desk, named, not_in_act
from operations.rules.station.handover_sheet import ADMITTED, off_normal, restriction_in_words
from operations.rules.station.protection import protection_of, red_signal_in_words
from operations.rules.station.shift_state import Restriction, Site, SiteKind
from operations.rules.text import Joined, Text
from operations.rules.words import element_name


def declare_site(desk: Desk, request: SiteRequest) -> Site:
    """The track is closed from this moment; its protection is set afterwards, by ordinary orders."""
    layout, state = desk.layout, desk.state
    kind, element = _place(desk, request)
    manager, where = desk.staff(manager=request.manager)["manager"], element_name(kind, element)
    desk.check(
        Text("closing for work ({element})", element=where), (*desk.not_director(), *_not_free(desk, kind, element))
    )
    protection = protection_of(layout, state, kind, element, non_public=request.non_public)
    site = Site(
        desk.next_seq,
        kind,
        element,
        desk.party(manager),
        request.reason,
        desk.now,
        protection.points,
        tuple(protection.red_signals),
        request.non_public,
        power_off=request.power_off,
        power_sections=sections_at(layout, kind, element) if request.power_off else (),
    )
    state.sites[str(site.id)] = site
    said = [
        Text(
            "{element}: closed for work ({reason}). Manager: {name}.",
            element=where,
            reason=site.reason,
            name=manager.name,
        )
    ]
    if site.points:
        said.append(Text("To protect it, set and lock {points}.", points=sentences.points_towards(site.points)))
    if site.red_signals:
        places = Joined((red_signal_in_words(layout, signal) for signal in site.red_signals), "; ")
        said.append(Text("Red signals: {places}.", places=places))
    if site.power_sections:
        said.append(
            Text("These power sections must be off and earthed: {sections}.", sections=Joined(site.power_sections))
        )
    elif sections_at(layout, kind, element):
        said.append(Text("The work is done with the contact rail live."))
    _log(desk, "site.declared", Joined(said, " "), site, manager.login)
    after_new_fact(desk)
    return state.sites[str(site.id)]


def sign_on(desk: Desk, site_id: int) -> Site:
    """Being on the track is a fact, so it is recorded even before the protection is set."""
    site, person = _site(desk, site_id), desk.person
    if all(one.login != person.login for one in site.signed_on):
        site = desk.state.sites[str(site.id)] = replace(site, signed_on=(*site.signed_on, desk.party(person)))
        text = Text("{element}: {name} signs on to the work site.", element=_name(site), name=person.name)
        warning = ADMITTED if site.admission else Text("Its protection is not yet set.")
        warned = text if site.protected else Joined((text, warning), " ")
        _log(desk, "site.signed_on", warned, site, person.login)
        if live := not_earthed(desk.layout, desk.state, site.power_sections):
            rails = Joined((rail_in_words(section, power) for section, power in live.items()), " ")
            text = Text(
                "{site}: {name} has signed on, and the rail is not earthed. {rails}",
                site=_name(site),
                name=person.name,
                rails=rails,
            )
            desk.alarm("site-unprotected", text, (site.element_kind, site.element))
        after_new_fact(desk)
    return desk.state.sites[str(site.id)]


def admit_train(desk: Desk, site_id: int, request: Admission) -> Site:
    """The manager lets a train in or out. The site counts as unprotected until its points lie away again."""
    site = _site(desk, site_id)
    instead = _instead_of(desk, site.manager.login, request)
    if request.withdraw:
        text = Text("{element}: the admission of a train is withdrawn.", element=_name(site))
        kind, changed = "site.admission_withdrawn", replace(site, admission=None)
    else:
        desk.check(Text("admitting a train to a work site ({element})", element=_name(site)), still_on(site))
        text = Text("{element}: everyone is off the track, and the manager admits a train.", element=_name(site))
        kind, changed = "site.admitted", replace(site, admission=site.admission or "granted", protected=False)
    if changed != site:
        desk.state.sites[str(site.id)] = changed
        _log(desk, kind, Joined((text, *instead), " "), site, site.manager.login)
        after_new_fact(desk)
    return desk.state.sites[str(site.id)]


def sign_off(desk: Desk, site_id: int, request: OnBehalf) -> Site:
    site = _site(desk, site_id)
    login = request.person or desk.person.login
    instead = _instead_of(desk, login, request)
    for leaving in (one for one in site.signed_on if one.login == login):
        staying = tuple(one for one in site.signed_on if one is not leaving)
        site = desk.state.sites[str(site.id)] = replace(site, signed_on=staying)
        text = Text("{element}: {name} signs off the work site.", element=_name(site), name=leaving.name)
        _log(desk, "site.signed_off", Joined((text, *instead), " "), site, login)
    return site


def give_back(desk: Desk, site_id: int, request: OnBehalf) -> Site:
    site = _site(desk, site_id)
    instead = _instead_of(desk, site.manager.login, request)
    desk.check(Text("giving back a work site ({element})", element=_name(site)), still_on(site))
    del desk.state.sites[str(site.id)]
    # Whoever worked there may have left a point reversed; the director must answer for each.
    still_protecting = {point for other in desk.state.sites.values() for point in other.points}
    worked_on = [site.element] if site.element_kind == "point" else []
    reversed_points = {
        point: desk.state.point(point)
        for point in (*site.points, *worked_on)
        if point not in still_protecting and off_normal(desk.layout, desk.state, point)
    }
    said = [Text("{element}: the work is over and the site is given back.", element=_name(site)), *instead]
    if worked_on:
        forget_points(desk, worked_on)
        said.append(sentences.points_doubted(desk.layout.gang(site.element)))
    _log(desk, "site.given_back", Joined(said, " "), site, site.manager.login)
    for point, seen in reversed_points.items():
        text = Text("After the work, a point is not normal. {point}", point=sentences.points_standing({point: seen}))
        desk.alarm("point-off-normal", text, ("point", point))
    after_new_fact(desk)
    return site


def restrict_speed(desk: Desk, request: RestrictionRequest) -> Restriction:
    """Slowing trains down is always safe, so the chief and the track foreman may do it too."""
    track = named(desk.layout.tracks, request.track, "track").id
    if not desk.person.has(Role.STATION_CHIEF, Role.TRACK_FOREMAN):
        desk.check(Text("a speed restriction on track {track}", track=track), desk.not_director())
    restriction = Restriction(desk.next_seq, track, request.kmh, request.reason, desk.now)
    desk.state.restrictions[str(restriction.id)] = restriction
    data = {"restriction": restriction.id, "kmh": restriction.kmh}
    desk.log("restriction.imposed", restriction_in_words(restriction), subjects=[("track", track)], data=data)
    after_new_fact(desk)
    return restriction


def lift_restriction(desk: Desk, restriction_id: int) -> Restriction:
    if (restriction := desk.state.restrictions.get(str(restriction_id))) is None:
        raise Gone
    desk.check(Text("a speed restriction on track {track}", track=restriction.track), desk.not_director())
    del desk.state.restrictions[str(restriction_id)]
    text = Text("The restriction is lifted. {restriction}", restriction=restriction_in_words(restriction))
    desk.log("restriction.lifted", text, subjects=[("track", restriction.track)], data={"restriction": restriction.id})
    return restriction


def _place(desk: Desk, request: SiteRequest) -> tuple[SiteKind, str]:
    asked: dict[SiteKind, str | None] = {"track": request.track, "point": request.point, "crossing": request.crossing}
    places = [(kind, name) for kind, name in asked.items() if name]
    if len(places) != 1:
        raise Malformed({"track": Text("Name one track, point or crossing.")})
    kind, name = places[0]
    if element := spelling_of(desk.layout, kind, name):
        return kind, element
    raise Malformed({kind: not_in_act(name)})


def _not_free(desk: Desk, kind: SiteKind, element: str) -> Iterator[Violation]:
    where = element_name(kind, element)
    for order in desk.state.open_orders():
        holds = order.holds
        tracks = (*holds.path.tracks, *holds.strays)
        held = [("track", track) for track in tracks] + [("point", point) for point in held_points(desk.layout, order)]
        if (kind, element) in (
            *held,
            *(swept(desk.layout, desk.state, holds.stock or "", holds.path) if tracks else ()),
        ):
            message = Text("{element}: held by order {number}.", element=where, number=order.number)
            yield Violation(Rule.PATH_CONFLICT if tracks else Rule.POINT_IN_USE, element, message, kind)
    for site in desk.state.sites.values():
        if (site.element_kind, site.element) == (kind, element):
            message = Text(
                "{element}: already closed for work. Manager: {name}.", element=where, name=site.manager.name
            )
            yield Violation(Rule.SITE_PROTECTED, element, message, kind)


def _site(desk: Desk, site_id: int) -> Site:
    if site := desk.state.sites.get(str(site_id)):
        return site
    raise Gone


def _instead_of(desk: Desk, login: str, request: OnBehalf) -> list[Text]:
    """Nobody speaks for another here, except the station chief, with a reason."""
    if login == desk.person.login:
        return []
    if not (desk.person.has(Role.STATION_CHIEF) and request.reason):
        raise Forbidden(
            Text("Each person does this for themselves. Only the station chief, with a reason, can stand in.")
        )
    return [Text("Entered by the station chief: {reason}", reason=request.reason)]


def _name(site: Site) -> Text:
    return element_name(site.element_kind, site.element)


def _log(desk: Desk, kind: str, text: Text, site: Site, login: str) -> None:
    desk.log(kind, text, subjects=[(site.element_kind, site.element), ("person", login)], data={"site": site.id})
