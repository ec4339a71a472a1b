"""The contact rail as it really is: a switch for each section, links on the rail, and trains that carry voltage."""

from tests.ground.accidents import Accident, at_any_time, on_the_move


class ContactRail:
    """Links and demands are kept by track, so that they stay where they are whatever an act calls the sections."""

    def __init__(self, act):
        self.wire(act)
        self.closed = set(self.sections)  # the sections whose switch feeds them
        self.links = {}  # the track that each shorting link is on
        self.demands = {}  # the tracks that each emergency demand is about
        self.was_live = set(self.section_of)

    def wire(self, act):
        self.sections = {section["id"]: section["tracks"] for section in act.get("power_sections", ())}
        self.section_of = {track: name for name, tracks in self.sections.items() for track in tracks}

    def under(self, tracks):
        return {self.section_of[track] for track in tracks if track in self.section_of}

    def links_on(self, section):
        return [link for link, track in self.links.items() if self.section_of.get(track) == section]

    def state(self, section):
        """Of its own switch and links. Whoever reports it does not know what a train may be feeding in."""
        return "on" if section in self.closed else "earthed" if self.links_on(section) else "off"

    def joined(self, sections, trains):
        """These sections, and all that the collectors of trains join to them."""
        reached, spans = set(sections), [self.under(train.tracks) for train in trains if train.collectors]
        while more := [span for span in spans if span & reached and span - reached]:
            reached.update(*more)
        return reached

    def live(self, trains):
        by_cable = self.under(track for train in trains if train.on_cable for track in train.tracks)
        return self.joined(self.closed | by_cable, trains)

    def live_tracks(self, trains):
        return {track for section in self.live(trains) for track in self.sections[section]}


def beside(ground, site):
    """The tracks whose contact rail is within reach of the work."""
    if site.element[0] == "track":
        tracks = [site.element[1]]
    else:
        tracks = [track for (track, _), node in ground.yard.node.items() if node[:2] == site.element]
    return [track for track in tracks if track in ground.rail.section_of]


def harm(ground):
    """The accident that the voltage is now causing, if any."""
    rail, live = ground.rail, ground.rail.live_tracks(ground.trains)
    for link, track in rail.links.items():
        if track in live:
            return Accident("short circuit", f"voltage reaches link {link} on track {track}")
    fresh = live - rail.was_live
    for tracks in rail.demands.values():
        if again := fresh.intersection(tracks):
            return Accident("power restored", f"track {min(again)} is made live under an emergency demand")
    for site in ground.sites.values():
        if site.power_off and site.people and (again := fresh.intersection(beside(ground, site))):
            return Accident("power restored", f"track {min(again)} is made live beside {site.people[0]}")
    return None


@at_any_time
def voltage_spreads(ground):
    if ground.rail.sections:
        if accident := harm(ground):
            raise accident
        ground.rail.was_live = ground.rail.live_tracks(ground.trains)


@at_any_time
def false_protection(ground):
    """A site that is called protected with the power off has every rail beside it dead, and earthed."""
    rail = ground.rail
    for site in ground.sites.values():
        for track in beside(ground, site) if site.power_off and site.called_protected else ():
            who = site.people[0] if site.people else "whoever signs on"
            if rail.section_of[track] in rail.live(ground.trains):
                raise Accident("live rail", f"{who} is told that the site is protected, and track {track} is live")
            if not rail.links_on(rail.section_of[track]):
                raise Accident("no earth", f"{who} is told that the site is protected, and track {track} has no link")


@on_the_move
def dead_section(ground, hop):
    rail = ground.rail
    if hop.train.collectors and (dead := rail.under(piece.track for piece in hop.swept) - rail.closed):
        raise Accident("dead section", f"{hop.train.name} runs with its collectors in section {min(dead)}")


def switch_on(ground, section):
    """An accident leaves the switch as it was."""
    rail = ground.rail
    if section in rail.closed:
        return
    if any(section in rail.under(tracks) for tracks in rail.demands.values()):
        raise Accident("power restored", f"section {section} is switched on under an emergency demand")
    rail.closed.add(section)
    if accident := harm(ground):
        rail.closed.remove(section)
        raise accident


def put_link_on(ground, link, track):
    if track in ground.rail.live_tracks(ground.trains):
        raise Accident("link on a live rail", f"link {link} is put on track {track}, which is live")
    ground.rail.links[link] = track
