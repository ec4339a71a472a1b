"""What the owner of a database, or the holder of a file, can do to it."""

from io import StringIO
from zipfile import ZipFile

from django.core.management import call_command
from django.db import connection

from operations.journal.encoding import GENESIS, Sealed, entry_hash
from operations.journal.models import Entry, Head
from operations.rules.station.changes import apply_patch, encode_state, state_from_json


def run(*arguments):
    out = StringIO()
    call_command(*map(str, arguments), stdout=out)
    return out.getvalue()


def past_the_triggers(*statements):
    connection.check_constraints()
    with connection.cursor() as cursor:
        for sql in (*(f"ALTER TABLE journal_{table} DISABLE TRIGGER USER" for table in ("entry", "head")), *statements):
            cursor.execute(sql)


def edit():
    past_the_triggers("UPDATE journal_entry SET text = 'x' WHERE seq = 5")


def remove():
    past_the_triggers("DELETE FROM journal_entry WHERE seq = 5")


def reorder():
    past_the_triggers(*(f"UPDATE journal_entry SET seq = {b} WHERE seq = {a}" for a, b in ((5, 99), (6, 5), (99, 6))))


def cut_tail():
    past_the_triggers("DELETE FROM journal_entry WHERE seq > 5")
    _make_all_agree()


def recompute():
    edit()
    _make_all_agree()


def _make_all_agree():
    prev, state = GENESIS, {}
    for entry in Entry.objects.order_by("seq"):
        entry.prev = prev
        entry.hash = prev = entry_hash("north", Sealed(*(getattr(entry, name) for name in Sealed._fields)))
        entry.save()
        apply_patch(state, entry.details.get("changes", {}))
    Head.objects.update(seq=entry.seq, hash=prev, state=encode_state(state_from_json(state)))


def repack(source, target, changes):
    """Copy a ZIP file, passing the named parts through functions."""
    with ZipFile(source) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with ZipFile(target, "w") as archive:
        for name in parts | changes:
            archive.writestr(name, changes.get(name, bytes)(parts.get(name, b"")))
    return target
