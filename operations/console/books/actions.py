"""The books' buttons, which the console, the phone and the books' own pages share."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from django.http import QueryDict

from operations.console.books.sites import protection_work
from operations.console.outcome import Changed
from operations.console.scene import Scene, number_in
from operations.orders import services as orders
from operations.people.models import Staff, Station
from operations.rules.duty.defects import spelling_of
from operations.rules.station.shift_state import Defect
from operations.rules.text import Text
from operations.shift import services

T = TypeVar("T")
Button = Callable[[Scene, QueryDict], None]

_NOT_AS_SHOWN = Text("Nothing was ordered: the protection has changed since it was shown. Check it again.")


def _filled(form: QueryDict, *names: str) -> dict[str, object]:
    return {name: value for name in names if (value := form.get(name, "").strip())}


def _open(records: Mapping[str, T], form: QueryDict) -> T:
    if (record := records.get(form.get("number", ""))) is None:
        raise Changed(Text("This has already been closed, so nothing more was recorded."))
    return record


def _plain(command: Callable[[Station, Staff, object], object], *names: str) -> Button:
    def press(scene: Scene, form: QueryDict) -> None:
        command(scene.station, scene.user, _filled(form, *names))

    return press


def _on_site(command: Callable[[Station, Staff, int, object], object], *names: str) -> Button:
    def press(scene: Scene, form: QueryDict) -> None:
        command(scene.station, scene.user, _open(scene.state.sites, form).id, _filled(form, *names))

    return press


def hand_over(scene: Scene, form: QueryDict) -> None:
    offered = scene.state.handovers.get(post := form.get("post", ""))
    if not (offered and offered.login == form.get("to") and scene.state.holder(post) == scene.user.login):
        services.hand_over(scene.station, scene.user, _filled(form, "post", "to"))


def accept_post(scene: Scene, form: QueryDict) -> None:
    body = {"post": form.get("post"), "acknowledged": form.getlist("acknowledged")}
    services.accept_post(scene.station, scene.user, body)


def declare_site(scene: Scene, form: QueryDict) -> None:
    body = _filled(form, "track", "point", "manager", "reason") | {"non_public": form.get("non_public") == "yes"}
    services.declare_site(scene.station, scene.user, body)


def protect_site(scene: Scene, form: QueryDict) -> None:
    """Every point that does not yet protect the site, each by whoever works it."""
    work = protection_work(scene, _open(scene.state.sites, form))
    if not work or work.preview != form.get("preview"):
        raise Changed(_NOT_AS_SHOWN)
    for task in work.ready:
        clear = work.clear if task.central else None
        body = {"points": task.points, "purpose": "protection", "clear_confirmed_by": clear}
        if task.on_panel:
            orders.throw_points(scene.station, scene.user, body)
        elif task.worker:
            order = {**body, "kind": "points", "to": task.worker.login, "channel": work.channel}
            orders.issue_order(scene.station, scene.user, order)


def restrict_speed(scene: Scene, form: QueryDict) -> None:
    body = _filled(form, "track", "reason") | {"kmh": number_in(form.get("kmh", ""))}
    services.restrict_speed(scene.station, scene.user, body)


def lift_restriction(scene: Scene, form: QueryDict) -> None:
    services.lift_restriction(scene.station, scene.user, _open(scene.state.restrictions, form).id, {})


def report_defect(scene: Scene, form: QueryDict) -> None:
    """`part` is the element's kind and the service, as in "point:track"."""
    kind, _, service = form.get("part", "").partition(":")
    out_of_use = form.get("out_of_use") == "yes"
    body = _filled(form, "element", "text") | {"element_kind": kind, "service": service, "out_of_use": out_of_use}
    if not any(_is_resent(scene, defect, body) for defect in scene.state.defects.values()):
        services.report_defect(scene.station, scene.user, body)


def _is_resent(scene: Scene, defect: Defect, body: Mapping[str, object]) -> bool:
    return (
        defect.found_by.login == scene.user.login
        and all(getattr(defect, name) == body.get(name) for name in ("element_kind", "service", "text", "out_of_use"))
        and defect.element == spelling_of(scene.layout, defect.element_kind, str(body.get("element", "")))
    )


def note_progress(scene: Scene, form: QueryDict) -> None:
    body = _filled(form, "step", "name")
    services.note_progress(scene.station, scene.user, _open(scene.state.defects, form).id, body)


def set_use(scene: Scene, form: QueryDict) -> None:
    # Only a plain "no" puts an element back into use.
    body = {"out_of_use": form.get("out_of_use") != "no"}
    services.set_use(scene.station, scene.user, _open(scene.state.defects, form).id, body)


def clear_defect(scene: Scene, form: QueryDict) -> None:
    services.clear_defect(scene.station, scene.user, _open(scene.state.defects, form).id, _filled(form, "how", "by"))


_ITEM = ("kind", "item", "note")

BOOK_ACTIONS: dict[str, Button] = {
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
    "give-back": _on_site(services.give_back, "reason"),
    "restrict-speed": restrict_speed,
    "lift-restriction": lift_restriction,
    "report-defect": report_defect,
    "defect-progress": note_progress,
    "defect-use": set_use,
    "clear-defect": clear_defect,
}

BOOK_FIELD_NAMES = {
    "manager": Text("Work manager"),
    "kmh": Text("Speed, km/h"),
    "element": Text("Its number or name"),
    "element_kind": Text("What is at fault"),
    "service": Text("What is at fault"),
    "text": Text("What is wrong"),
    "how": Text("How it was cleared"),
    "seal": Text("Seal number"),
    "made_on": Text("Made on"),
    "expires_on": Text("Next inspection"),
}
