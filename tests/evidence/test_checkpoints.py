import json
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.management import CommandError
from django.db import connection, transaction

from operations.evidence import tasks
from operations.evidence.checkpoints import checkpoint_path
from operations.evidence.keys import key_path
from operations.evidence.signing import sign_head
from operations.journal import chain
from operations.journal.models import Head
from operations.orders import services as orders
from operations.people.models import Station
from tests.evidence import forgery
from tests.evidence.forgery import run


def signed():
    return [json.loads(line)["seq"] for line in checkpoint_path("north").read_text().splitlines()]


@pytest.fixture
def work(working, crew):
    return lambda: orders.leave_post(working, crew.pointsman, {"post": "СП"})


def test_only_a_journal_that_has_grown_is_signed(work):
    assert "There are NO checkpoints" in run("verify")
    first = Head.objects.get().seq
    tasks.checkpoint()
    assert "nothing new" in run("checkpoint")
    work()
    tasks.checkpoint()
    assert signed() == [first, first + 1]
    assert f"last checkpoint: entry {first + 1}," in run("verify")
    assert "NO checkpoints" not in run("verify")
    assert key_path().stat().st_mode & 0o777 == 0o600


def test_a_backlog_is_signed_in_turns_and_read_in_batches(working, monkeypatch):
    monkeypatch.setattr(chain, "BATCH", 2)
    assert [sign_head(working, 3), sign_head(working, 3)] == [3, 6]
    assert "last checkpoint: entry 6," in run("verify")


@pytest.mark.parametrize("forge", [forgery.cut_tail, forgery.recompute])
def test_a_contradicted_checkpoint_stops_the_signing_and_is_remembered(working, forge, caplog):
    run("checkpoint")
    before = signed()
    with transaction.atomic():
        forge()
        tasks.checkpoint()
        with pytest.raises(CommandError, match="station north: entry"):
            run("checkpoint")
        transaction.set_rollback(True)
    assert signed() == before
    assert "CRITICAL" in {record.levelname for record in caplog.records}
    assert "WARNING, signing was refused" in run("verify")


def test_a_broken_new_entry_is_not_signed_for(working):
    sign_head(working, 3)
    forgery.edit()
    with pytest.raises(CommandError, match="entry 5: its content"):
        run("checkpoint")
    assert signed() == [3]


def test_a_station_that_is_gone_is_named(working):
    run("checkpoint")
    Station.objects.update(code="other")
    with pytest.raises(CommandError, match="station north: it has checkpoints, but is gone"):
        run("verify")


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda lines: lines[1:], "changed or removed"),
        (lambda lines: [lines[0].replace('"at":"2', '"at":"1'), lines[1]], "changed or removed"),
        (lambda lines: [lines[0], lines[1].replace('"at":"2', '"at":"1')], "not signed with this key"),
        (lambda lines: [*lines, "[]\n"], "cannot be read"),
        (lambda lines: [*lines, "x" * 5000], "cannot be read"),
    ],
)
def test_changed_checkpoints_are_found(working, change, fault):
    sign_head(working, 3)
    sign_head(working)
    path = checkpoint_path("north")
    path.write_text("".join(change(path.read_text().splitlines(keepends=True))))
    with pytest.raises(CommandError, match=fault):
        run("verify")


def test_half_a_line_left_by_a_kill_does_no_harm(working):
    sign_head(working, 3)
    with checkpoint_path("north").open("a") as file:
        file.write('{"station":"nor')
    assert "last checkpoint: entry 3," in run("verify")
    sign_head(working, 1)
    assert signed() == [3, 4]
    assert "last checkpoint: entry 4," in run("verify")


def test_a_lost_key_is_not_replaced(working):
    run("checkpoint")
    key_path().unlink()
    for command in "checkpoint", "verify":
        with pytest.raises(CommandError, match=r"signing-key\.pem, is missing"):
            run(command)
    assert not key_path().exists()


@pytest.mark.django_db(transaction=True)
def test_workers_side_by_side_share_one_key_and_take_turns(working):
    def sign(_):
        try:
            return sign_head(working, 1)
        finally:
            connection.close()

    with ThreadPoolExecutor(6) as workers:
        assert sorted(workers.map(sign, range(6))) == signed() == [1, 2, 3, 4, 5, 6]
    assert "No fault found" in run("verify")


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_is_shown_on_a_terminal_only(working, capsys, monkeypatch, terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    run("verify")
    assert ("Checking north: 0%" in capsys.readouterr().err) == terminal
