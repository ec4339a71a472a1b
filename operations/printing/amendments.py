"""The amendment sheet: what differs between two versions of the act."""

from collections.abc import Iterator

from django.utils.translation import gettext, pgettext

from operations.acts.layouts import layout_of_version
from operations.acts.models import ActVersion, Status
from operations.printing.act import credit_of
from operations.printing.document import Document, Grid, Prose, Section
from operations.printing.plans import plan_section
from operations.printing.versions import facts_of, footer_of, marking_of, signatures_of
from operations.rules.act.comparison import LOOKS, Change, compare, plan_marks
from operations.rules.act.comparison_prose import word_difference
from operations.rules.errors import Malformed
from operations.rules.text import Capitalised, Text

# A change to one of these moves something on the plan, so the old plan is worth showing too.
_PLACING = (*LOOKS, "a", "b", "track", "end")


def earlier_version(act: ActVersion, asked: str) -> ActVersion:
    """The version asked for, or else the one that `act` replaced, or would replace."""
    others = act.station.acts.exclude(pk=act.pk)
    if asked:
        found = (
            others.filter(version=asked).first() if asked.isascii() and asked.isdecimal() and len(asked) < 10 else None
        )
        complaint = Text("Give the number of another version of this act.")
    else:
        served = others.filter(in_force_at__isnull=False).order_by("-in_force_at", "-version")
        if act.status in (Status.IN_FORCE, Status.SUPERSEDED):
            served = served.filter(in_force_at__lt=act.in_force_at or act.superseded_at)
        found = served.first()
        complaint = Text("No version was in force before this one, so there is nothing to compare it with.")
    if found is None:
        raise Malformed({"from": complaint})
    return found


def amendment_document(old: ActVersion, new: ActVersion, language: str) -> Document:
    before, after = layout_of_version(old), layout_of_version(new)
    changes = compare(before.act, after.act)
    sections = list(_in_words(changes, language))
    old_marks, new_marks = plan_marks(changes)
    if new_marks or any(change.field in LOOKS for change in changes):
        title = gettext("Plan after the changes (version {version})").format(version=new.version)
        sections.append(plan_section(title, after, new_marks))
    if "removed" in old_marks.values() or any(change.field in _PLACING for change in changes):
        title = gettext("Plan before the changes (version {version})").format(version=old.version)
        sections.append(plan_section(title, before, old_marks))
    marking = marking_of(new)
    return Document(
        language=language,
        title=gettext("Amendment sheet to the technical-administrative act"),
        subtitle=new.name,
        facts=[
            *facts_of(new),
            (gettext("Compared with version"), f"{old.version} ({old.get_status_display()})"),
            (gettext("Its fingerprint"), old.fingerprint),
            *credit_of(after),
        ],
        signatures=signatures_of(new),
        sections=sections,
        header=gettext("{station}. Amendments from version {old} to version {new}").format(
            station=new.station.name, old=old.version, new=new.version
        ),
        warning=marking.warning,
        watermark=marking.watermark,
        footer=footer_of(new),
        fingerprint=new.fingerprint,
    )


def _in_words(changes: list[Change], language: str) -> Iterator[Section]:
    def row(number: int, change: Change) -> tuple[str, ...]:
        subject = Capitalised(change.heading if change.field else change.text)
        before, after = change.before.say(language), change.after.say(language)
        rewording = _rewording(before, after) if change.is_prose and before and after else ()
        return str(number), "\n\n".join([subject.say(language), *rewording]), before or "—", after or "—"

    if not changes:
        yield Section(pgettext("print", "Changes"), [Prose(gettext("The two versions say the same."))])
    columns = (
        pgettext("print", "No."),
        pgettext("print", "What changes"),
        pgettext("print", "Before"),
        pgettext("print", "After"),
    )
    for safety, title in ((True, gettext("Changes that bear on safety")), (False, gettext("Other changes"))):
        if rows := [row(number, change) for number, change in enumerate(changes, 1) if change.safety == safety]:
            yield Section(title, [Grid(columns, rows)])


def _rewording(before: str, after: str) -> Iterator[str]:
    """One word changed in a long procedure is easily missed. Where most of it is new, the two texts say enough."""
    pieces = word_difference(before, after)
    if 2 * sum(len(piece.text) for piece in pieces if piece.kind == "same") < max(len(before), len(after)):
        return
    for kind, words in (("removed", gettext("Words removed: {words}")), ("added", gettext("Words added: {words}"))):
        if found := [piece.text.strip() for piece in pieces if piece.kind == kind and piece.text.strip()]:
            yield words.format(words=" … ".join(found))
