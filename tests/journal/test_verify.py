from concurrent.futures import ThreadPoolExecutor
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from operations.acts import services as acts
from operations.journal import verify as journal_check
from operations.journal.encoding import Sealed, entry_hash
from operations.journal.models import Entry, Head
from operations.orders import services as orders
from operations.people.models import Station
from tests import stations

TABLES = ("journal_entry", "journal_head", "acts_actversion")


def verify():
    out = StringIO()
    call_command("verify", stdout=out)
    return out.getvalue()


def fault_after(*statements):
    """What verify says once the database's owner has gone round the triggers."""
    connection.check_constraints()
    with connection.cursor() as cursor:
        for sql in (*(f"ALTER TABLE {table} DISABLE TRIGGER USER" for table in TABLES), *statements):
            cursor.execute(sql)
    with pytest.raises(CommandError) as failure:
        verify()
    assert failure.value.returncode != 0
    return str(failure.value)


def test_an_untouched_journal_is_sound_and_its_head_is_printed(order):
    Station.objects.create(code="empty", name="Empty")
    last = Entry.objects.latest("seq")
    assert f"station north: sound, entries: {last.seq}, head: {last.hash}" in verify()
    assert "station empty: sound, entries: 0" in verify()


@pytest.mark.parametrize(
    "change",
    [
        "text = 'x'",
        "actor_name = 'x'",
        "at = at + interval '1 microsecond'",
        "data = 'x'",
        "subjects = '{NULL}'",
        "subjects = subjects || NULL::text",
        "subjects = ARRAY[subjects]",
        "at = 'infinity'",
        "at = (at::text || ' BC')::timestamptz",
    ],
)
def test_an_edited_entry_is_named(order, change):
    fault = fault_after(f"UPDATE journal_entry SET {change} WHERE seq IN (5, 7)")
    assert "station north: entry 5: its content does not match its hash" in fault


def test_an_edit_with_a_fresh_hash_breaks_the_next_link(order):
    forged = Sealed(*Entry.objects.values_list(*Sealed._fields).get(seq=5))._replace(text="x")
    fault = fault_after(f"UPDATE journal_entry SET text = 'x', hash = '{entry_hash('north', forged)}' WHERE seq = 5")
    assert "entry 6: it does not link" in fault


@pytest.mark.parametrize("seq", [1, 5])
def test_a_removed_entry_is_named(order, seq):
    assert f"entry {seq}: it is missing" in fault_after(f"DELETE FROM journal_entry WHERE seq = {seq}")


def test_two_entries_that_changed_places_are_found(order):
    moves = (f"UPDATE journal_entry SET seq = {to} WHERE seq = {seq}" for seq, to in ((5, 99), (6, 5), (99, 6)))
    assert "entry 5: it does not link" in fault_after(*moves)


def test_a_cut_tail_is_found(order):
    assert "entry 7: it is missing; the head counts" in fault_after("DELETE FROM journal_entry WHERE seq >= 7")


@pytest.mark.parametrize(
    ("sql", "fault"),
    [
        ("UPDATE journal_head SET seq = 6", "entry 7: it lies beyond the head"),
        ("DELETE FROM journal_head", "entry 1: it lies beyond the head"),
        ("UPDATE journal_head SET hash = repeat('1', 64)", "not the one that the head holds"),
        ("UPDATE journal_head SET state = replace(state, 'plus', 'minus')", "the stored state is not"),
        ("UPDATE journal_head SET state = 'x'", "the stored state is not"),
        ("UPDATE journal_head SET act_fingerprint = 'x'", "entry 4: the act in force is not"),
        ("UPDATE acts_actversion SET status = 'superseded'", "entry 4: the act in force is not"),
        ("UPDATE acts_actversion SET source = replace(source, '220', '320')", "entry 3: version 1 of the act differs"),
        ("UPDATE acts_actversion SET source = 'x'", "entry 3: version 1 of the act differs"),
        ("DELETE FROM acts_actversion", "entry 3: version 1 of the act, approved here, is missing"),
    ],
)
def test_what_the_station_works_by_must_agree_with_the_journal(order, sql, fault):
    assert fault in fault_after(sql)


@pytest.mark.parametrize(
    ("change", "fault"),
    [("status = 'approved'", "no entry approves version 2"), ("source = '{}'", "does not match its fingerprint")],
)
def test_a_draft_cannot_pass_for_an_approved_act(working, crew, change, fault):
    acts.draft_act(working, crew.chief, stations.depot())
    assert fault in fault_after(f"UPDATE acts_actversion SET {change} WHERE version = 2")


def test_every_broken_station_is_named(working, crew):
    south = Station.objects.create(code="south", name="South")
    acts.draft_act(south, crew.chief, stations.depot())
    fault = fault_after("UPDATE journal_entry SET text = 'x' WHERE seq = 1")
    assert "station north: entry 1" in fault
    assert "station south: entry 1" in fault


@pytest.mark.django_db(transaction=True)
def test_work_during_the_check_is_no_fault(working, crew, monkeypatch):
    def work():
        orders.leave_post(working, crew.pointsman, {"post": "СП"})
        connection.close()

    def read_head_then_work(station):
        head = Head.objects.get(pk=station.pk)
        with ThreadPoolExecutor() as elsewhere:
            elsewhere.submit(work).result()
        return head

    entries = Entry.objects.count()
    monkeypatch.setattr(journal_check, "read_head", read_head_then_work)
    assert f"sound, entries: {entries}," in verify()
    assert Entry.objects.count() == entries + 1
