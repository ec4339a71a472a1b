"""The books' buttons, which the console, the phone and the books' own pages share."""

from collections.abc import Mapping
from typing import Any, TypeVar

from django.http import QueryDict

from operations.console.books.sites import protection_work
from operations.console.clicks import Action, Click, harmless_twice
from operations.console.outcome import Changed
from operations.console.point_tasks import PointWork
from operations.console.power_tasks import earthing_work
from operations.console.scene import Scene, number_in
from operations.orders import services as orders
from operations.orders.commands import Command, CommandOn
from operations.rules.duty.defects import spelling_of
from operations.rules.station.shift_state import Defect
from operations.rules.text import Text
from operations.shift import services

T = TypeVar("T")

_NOT_AS_SHOWN = Text("Nothing was ordered: the protection has changed since it was shown. Check it again.")


def _filled(form: QueryDict, *names: str) -> dict[str, object]:
    return {name: value for name in names if (value := form.get(name, "").strip())}


def _open(records: Mapping[str, T], form: QueryDict) -> T:
    if (record := records.get(form.get("number", ""))) is None:
        raise Changed(Text("This has already been closed, so nothing more was recorded."))
    return record


def _plain(command: Command[Any, Any], *names: str) -> Action:
    def press(click: Click, form: QueryDict) -> None:
        command.at(click.live, _filled(form, *names))

    return press


def _on_site(command: CommandOn[Any, Any], *names: str) -> Action:
    def press(click: Click, form: QueryDict) -> None:
        command.at(click.live, _open(click.state.sites, form).id, _filled(form, *names))

    return press


def hand_over(click: Click, form: QueryDict) -> None:
    offered = click.state.handovers.get(post := form.get("post", ""))
    if not (offered and offered.login == form.get("to") and click.state.holder(post) == click.user.login):
        services.hand_over.at(click.live, _filled(form, "post", "to"))


def accept_post(click: Click, form: QueryDict) -> None:
    body = {"post": form.get("post"), "acknowledged": form.getlist("acknowledged")}
    held = click.layout.posts.spelling(form.get("post")) in click.state.posts
    (services.accept_post if held else orders.take_post_by_sheet).at(click.live, body)


def declare_site(click: Click, form: QueryDict) -> None:
    body = _filled(form, "track", "point", "crossing", "manager", "reason") | {
        "non_public": form.get("non_public") == "yes",
        "power_off": form.get("power_off") == "yes",
    }
    services.declare_site.at(click.live, body)


def withdraw_admission(click: Click, form: QueryDict) -> None:
    body = _filled(form, "reason") | {"withdraw": True}
    services.admit_train.at(click.live, _open(click.state.sites, form).id, body)


def protect_site(click: Click, form: QueryDict) -> None:
    """Every point that does not yet protect the site, and every section not yet earthed, each by whoever works it."""
    site = _open(click.state.sites, form)
    work, power = protection_work(click, site), earthing_work(click, site)
    shown = form.get("preview") or None, form.get("power_preview") or None
    if not (work or power) or (work and work.preview, power and power.preview) != shown:
        raise Changed(_NOT_AS_SHOWN)
    if work:
        _set_protection(click, work)
    for task in power.ready if power else ():
        orders.issue_order.at(click.live, task.order)


def _set_protection(click: Click, work: PointWork) -> None:
    for task in work.ready:
        clear = work.clear if task.central else None
        body = {"points": task.points, "purpose": "protection", "clear_confirmed_by": clear}
        if task.on_panel:
            orders.throw_points.at(click.live, body)
        elif task.worker:
            order = {**body, "kind": "points", "to": task.worker.login, "channel": work.channel}
            orders.issue_order.at(click.live, order)


def demand_power_off(click: Click, form: QueryDict) -> None:
    """One tap may be for several sections, as at a point by a gap. There is no time to type a reason."""
    reason = form.get("reason", "").strip() or click.desk.say(Text("danger on the track"))
    for section in dict.fromkeys(form.getlist("section") or [""]):
        services.demand_power_off.at(click.live, {"section": section, "reason": reason})


def withdraw_demand(click: Click, form: QueryDict) -> None:
    services.withdraw_demand.at(click.live, _open(click.state.demands, form).id, _filled(form, "reason"))


def restrict_speed(click: Click, form: QueryDict) -> None:
    body = _filled(form, "track", "reason") | {"kmh": number_in(form.get("kmh", ""))}
    services.restrict_speed.at(click.live, body)


def lift_restriction(click: Click, form: QueryDict) -> None:
    services.lift_restriction.at(click.live, _open(click.state.restrictions, form).id, {})


def report_defect(click: Click, form: QueryDict) -> None:
    """`part` is the element's kind and the service, as in "point:track"."""
    kind, _, service = form.get("part", "").partition(":")
    out_of_use = form.get("out_of_use") == "yes"
    body = _filled(form, "element", "text") | {"element_kind": kind, "service": service, "out_of_use": out_of_use}
    if not any(_is_resent(click, defect, body) for defect in click.state.defects.values()):
        services.report_defect.at(click.live, body)


def _is_resent(scene: Scene, defect: Defect, body: Mapping[str, object]) -> bool:
    return (
        defect.found_by.login == scene.user.login
        and all(getattr(defect, name) == body.get(name) for name in ("element_kind", "service", "text", "out_of_use"))
        and defect.element == spelling_of(scene.layout, defect.element_kind, str(body.get("element", "")))
    )


def note_progress(click: Click, form: QueryDict) -> None:
    body = _filled(form, "step", "name")
    services.note_progress.at(click.live, _open(click.state.defects, form).id, body)


def set_use(click: Click, form: QueryDict) -> None:
    # Only a plain "no" puts an element back into use.
    body = {"out_of_use": form.get("out_of_use") != "no"}
    services.set_use.at(click.live, _open(click.state.defects, form).id, body)


def clear_defect(click: Click, form: QueryDict) -> None:
    services.clear_defect.at(click.live, _open(click.state.defects, form).id, _filled(form, "how", "by"))


_ITEM = ("kind", "item", "note")

BOOK_ACTIONS: dict[str, Action] = {
    "hand-over": hand_over,
    "accept-post": accept_post,
    "relieve": _plain(services.relieve, "post", "to", "reason"),
    "issue-item": _plain(services.issue_item, *_ITEM, "to"),
    "return-item": _plain(services.return_item, *_ITEM),
    "break-seal": _plain(services.break_seal, *_ITEM),
    "seal-item": _plain(services.seal_item, *_ITEM, "seal"),
    "lose-item": _plain(services.lose_item, *_ITEM),
    "find-item": _plain(services.find_item, *_ITEM),
    "inspect-item": _plain(services.inspect_item, *_ITEM, "made_on", "expires_on"),
    "write-off": _plain(services.write_off, *_ITEM),
    "declare-site": declare_site,
    "protect-site": protect_site,
    "sign-on": _on_site(services.sign_on),
    "sign-off": _on_site(services.sign_off, "person", "reason"),
    "admit-train": _on_site(services.admit_train, "reason"),
    "withdraw-admission": withdraw_admission,
    "give-back": _on_site(services.give_back, "reason"),
    "demand-power-off": harmless_twice(demand_power_off),
    "withdraw-demand": withdraw_demand,
    "restrict-speed": restrict_speed,
    "lift-restriction": lift_restriction,
    "report-defect": report_defect,
    "defect-progress": note_progress,
    "defect-use": set_use,
    "clear-defect": clear_defect,
}
