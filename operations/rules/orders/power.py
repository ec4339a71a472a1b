"""An order to switch a section of the contact rail off or on."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

from pydantic import Field, StrictBool

from operations.rules.act.layout import Layout
from operations.rules.checks.power import is_demanded, moves_on_cable, switching_dangers, switching_violations
from operations.rules.duty.facts import Facts
from operations.rules.errors import Malformed, Violation
from operations.rules.orders.endings import Account, heed_again, refuse_unconfirmed, take_account
from operations.rules.orders.kind import Fact, Kind, OrderRequest
from operations.rules.shapes import Name, Shape
from operations.rules.station.contact_rail import DEAD, bridges, feeding
from operations.rules.station.desk import Desk, named, person_now, spelt
from operations.rules.station.state import Holds, Order, Party, Power, PowerJob, State
from operations.rules.text import Joined, Text
from operations.rules.words import POWER_ACTION_NAMES

MOST_LINKS = 100


class PowerOrder(OrderRequest):
    kind: Literal["power"]
    section: Name
    action: Literal["off", "on"]
    earth: StrictBool | None = Field(
        default=None,
        description="With `off`: true to put shorting links on, false to take them off. Left out, as the sites need.",
    )
    despite_gap: StrictBool = Field(
        default=False, description="With `off`: the first of several sections that one train stands across."
    )


class PowerReport(Shape):
    state: Power
    links: list[Name] | None = Field(
        default=None, max_length=MOST_LINKS, description="All the shorting links now on the section."
    )


def power_job_of(layout: Layout, state: State, request: PowerOrder) -> PowerJob:
    section = named(layout.power_sections, request.section, "section").id
    if request.action == "on":
        if request.earth or request.despite_gap:
            raise Malformed({"action": Text("Earthing, and a train across the gap, belong only to switching off.")})
        return PowerJob(section, "on")
    in_spite = request.despite_gap or is_demanded(state, section)
    fed_from = tuple(feeding(state, list(bridges(layout, state)), section)) if in_spite else ()
    needed = any(section in site.power_sections for site in state.sites.values())
    # A link is never put on a rail that a train may still be feeding.
    fed = bool(fed_from or moves_on_cable(layout, state, section))
    earth = needed and not fed if request.earth is None else request.earth
    links = state.links.get(section) if request.earth is False else None
    return PowerJob(section, "off", earth, links or (), fed_from, remove_unnumbered=links == ())


def _draft(desk: Desk, request: PowerOrder) -> tuple[PowerJob, Party]:
    job, worker = power_job_of(desk.layout, desk.state, request), desk.staff(to=request.to)["to"]
    desk.check(
        Text("an order about power section {section}", section=job.section),
        (*desk.not_director(), *switching_violations(desk.layout, desk.state, job, worker)),
    )
    role = next(role for role in desk.layout.power_sections[job.section].operators if worker.has(role))
    return job, desk.party(worker, role.title_text)


def _confirmation_violations(desk: Desk, order: Order, job: PowerJob) -> Iterator[Violation]:
    worker = person_now(order.recipient, desk.find_staff({order.recipient.login}))
    return switching_violations(desk.layout, desk.state, job, worker, order.id)


def _doubt(state: State, job: PowerJob) -> bool:
    """A link may be on the rail from the moment that it is ordered, long before anyone reports its number."""
    state.power.pop(job.section, None)
    if job.earth:
        state.links.setdefault(job.section, ())
    return True


def power_order(layout: Layout, job: PowerJob) -> Text:
    if job.action == "on":
        said = [Text("Switch the contact rail of section {section} on.", section=job.section)]
    elif job.unearths:
        values = {"section": job.section, "links": Joined(job.remove_links or [Text("not numbered")])}
        said = [Text("Take the shorting links off section {section} ({links}). Leave the power off.", **values)]
    else:
        said = [Text("Switch the contact rail of section {section} off.", section=job.section)]
    section = layout.power_sections.find(job.section)
    if section and section.switch and not job.unearths:
        said.append(Text("Disconnector: {switch}.", switch=section.switch.rstrip(".")))
    if job.earth:
        said.append(Text("Test that it is dead, put shorting links on, and report their numbers."))
    if job.fed_from:
        sections = Joined(job.fed_from)
        said.append(
            Text("Do not touch or earth the rail: a train feeds it from these sections: {sections}.", sections=sections)
        )
    return Joined(said, " ")


def _repeat(job: PowerJob) -> Text:
    if job.action == "on":
        return Text("Understood: switch the contact rail of section {section} on.", section=job.section)
    if job.unearths:
        return Text(
            "Understood: take the shorting links off section {section}, and leave the power off.", section=job.section
        )
    if job.earth:
        return Text("Understood: switch the contact rail of section {section} off, and earth it.", section=job.section)
    return Text("Understood: switch the contact rail of section {section} off.", section=job.section)


def power_reported(section: str, power: Power, links: Sequence[str] | None) -> Text:
    wordings = {
        "on": Text("The contact rail of section {section} is switched on.", section=section),
        "off": Text("The contact rail of section {section} is switched off.", section=section),
        "earthed": Text("The contact rail of section {section} is switched off and earthed.", section=section),
        "unknown": Text("It is not known whether the contact rail of section {section} is live.", section=section),
    }
    if links is None:
        return wordings[power]
    said = Text("Shorting links on it: {links}.", links=Joined(links)) if links else Text("No shorting link is on it.")
    return Joined((wordings[power], said), " ")


def _stop(order: Order, job: PowerJob, reasons: Text) -> Text:
    values = {"section": job.section, "number": order.number, "reasons": reasons}
    return Text("Stop work on power section {section}: order {number} is no longer safe. {reasons}", **values)


def _links_named(layout: Layout, report: PowerReport) -> tuple[str, ...] | None:
    if report.links is None:
        return None
    links = tuple(spelt(layout.equipment, report.links, "links").values())
    if wrong := [link for link in links if layout.equipment[link].kind != "shorting_link"]:
        raise Malformed({f"links.{link}": Text("“{name}” is not a shorting link.", name=link) for link in wrong})
    return links


def report_power(desk: Desk, order: Order, job: PowerJob, report: PowerReport) -> Order:
    said = _links_named(desk.layout, report)
    links = desk.state.links.get(job.section, ()) if said is None else said
    if report.state == "earthed" and not links:
        raise Malformed({"links": Text("An earthed section has a shorting link on it. Give its number.")})
    unnumbered = said is None and desk.state.links.get(job.section) == ()
    linked = bool(links) or unnumbered
    done = report.state == "on" if job.action == "on" else report.state in DEAD and not (job.unearths and linked)
    as_ordered = (done or order.state == "cancelling") and not (report.state == "on" and linked)
    account = Account(
        power_reported(job.section, report.state, said),
        report.model_dump(exclude_unset=True),
        [("power_section", job.section), *(("equipment", link) for link in links)],
        [] if as_ordered else [("power_section", job.section)],
    )
    facts = Facts(power={job.section: report.state}, links={} if unnumbered else {job.section: links})
    if order.awaited_step != "report":
        _doubt(desk.state, job)
        refuse_unconfirmed(desk, order, account, facts)
    reported = replace(job, reported=(report.state, *sorted(said or ())))
    return take_account(desk, replace(order, power_job=reported), account, facts)


def _heed_second_report(desk: Desk, order: Order, job: PowerJob, report: PowerReport) -> None:
    """Power comes back after every order to switch it off, so an old report sent again must not undo that."""
    section, links = named(desk.layout.power_sections, job.section, "section").id, _links_named(desk.layout, report)
    resent = order.state == "done" and job.reported == (report.state, *sorted(links or ()))
    facts = Facts() if resent else Facts(power={section: report.state}, links={section: links or ()})
    heed_again(desk, order, power_reported(section, report.state, links), facts)


POWER = Kind(
    name="power",
    stored_as="power_job",
    request=PowerOrder,
    draft=_draft,
    omissions=lambda desk, order, job: (),
    facts=lambda job: {"section": job.section, "action": job.action},
    fact_words={"section": Fact(Text("power section")), "action": Fact(Text("what to do"), POWER_ACTION_NAMES)},
    subjects=lambda job: [("power_section", job.section)],
    details=lambda job: {},
    confirmation_violations=_confirmation_violations,
    dangers=lambda layout, state, order, job: switching_dangers(layout, state, job),
    stop_alarm="power-endangered",
    stop_words=_stop,
    holds=lambda order, job: Holds(switching=job.section),
    doubt=_doubt,
    goes_with_post=lambda layout, state, job, post: False,
    order_words=power_order,
    repeat_words=_repeat,
    report=PowerReport,
    take_report=report_power,
    heed_second_report=_heed_second_report,
)
