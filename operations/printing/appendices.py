"""The act's list of appendices, and those of their files that can be bound in."""

import re
from collections.abc import Callable

from django.utils.translation import gettext

from operations.acts.models import ActVersion, Attachment
from operations.acts.table import Table, say, titled
from operations.printing.binding import Binder
from operations.printing.document import Block, Enclosure, Grid, Prose, Section
from operations.rules.act import Act, Appendix
from operations.rules.act.parts import LISTS
from operations.rules.names import natural_order
from operations.rules.text import Plural, Text

# Packages above this one add to it, as they start: each lists the appendices that it keeps itself.
KEPT_ELSEWHERE: list[Callable[[ActVersion], list[Prose]]] = []

_HASH = re.compile("[0-9a-f]{64}")


def appendices_of(version: ActVersion, act: Act, table: Table | None) -> tuple[Section, list[Section]]:
    """The list, which says what became of each file, and the files that follow it."""
    blocks: list[Block] = []
    binder, bound, rows = Binder(), [], []
    if table:
        for appendix, row in zip(sorted(act.appendices, key=lambda a: natural_order(a.id)), table.rows, strict=True):
            outcome = _bound(version, appendix, binder)
            if isinstance(outcome, Enclosure):
                title = gettext("Appendix {name}. {title}").format(name=appendix.id, title=appendix.title)
                bound.append(Section(title, [outcome], is_appendix=True))
                outcome = Plural("Bound in: {n} page.", "Bound in: {n} pages.", outcome.pages)
            rows.append((row.name, *map(in_groups, row.cells), say(outcome)))
        blocks.append(Grid((*table.columns, gettext("In this print")), rows))
    blocks += [prose for listed in KEPT_ELSEWHERE for prose in listed(version)]
    return Section(titled(LISTS["appendices"].title), blocks), bound


def in_groups(text: str) -> str:
    """A hash in groups of eight can be read aloud, and can run over lines without a hyphen."""
    return " ".join(re.findall(".{8}", text)) if _HASH.fullmatch(text) else text


def _bound(version: ActVersion, appendix: Appendix, binder: Binder) -> Enclosure | Text:
    if not (appendix.sha256 or appendix.file_name):
        return Text("Kept on paper.")
    file = Attachment.objects.filter(station=version.station_id, sha256=appendix.sha256).first()
    if file is None:
        return Text("The file has not been uploaded.")
    outcome = binder.bind(bytes(file.content))
    return outcome if isinstance(outcome, Enclosure) else Text("Not bound in. {why} Print it separately.", why=outcome)
