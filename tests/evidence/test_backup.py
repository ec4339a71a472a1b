import json
from concurrent.futures import ThreadPoolExecutor
from hashlib import sha256
from pathlib import Path
from zipfile import ZipFile

import psycopg
import pytest
from django.core.management import CommandError
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from operations.acts.models import Attachment
from operations.evidence import backup as backing_up
from operations.evidence.keys import fingerprint, stored_key
from operations.imports.models import Answer, Upload
from operations.journal.models import Entry
from operations.night.models import DoubleRecord, FleetTrain, NightPlan, NightSheet
from operations.orders import services as orders
from operations.people.models import PasswordCode
from operations.people.password_codes import issue_codes
from operations.people.services import create_station, issue_token
from tests import nights
from tests.evidence import forgery
from tests.evidence.forgery import repack, run
from tests.servers import Served, depot
from tests.stations import points_order
from tests.stored.make import MARK

STORED = sorted((Path(__file__).parents[1] / "stored").glob("*.backup"))
FILE = bytes(range(256))
SCHEMA = """
SELECT indexdef FROM pg_indexes WHERE schemaname = 'public'
UNION ALL SELECT conname || pg_get_constraintdef(oid) FROM pg_constraint WHERE contype = 'f'
UNION ALL SELECT pg_get_triggerdef(oid) || tgenabled::text FROM pg_trigger WHERE NOT tgisinternal ORDER BY 1
"""


@pytest.fixture
def backup(working, tmp_path):
    run("checkpoint")
    run("backup", tmp_path / "backup")
    return tmp_path / "backup"


def test_a_restored_station_works_on_under_a_role_that_does_not_own_the_journal(
    working, crew, tmp_path, two_roles, settings
):
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.PBKDF2PasswordHasher"]
    crew.driver.set_password("night-shift-77")
    crew.driver.save()
    _, token = issue_token(crew.dispatcher)
    issue_codes([crew.pointsman], crew.admin)
    Attachment.objects.create(station=working, sha256=sha256(FILE).hexdigest(), content=FILE)
    order = orders.issue_order(working, crew.dispatcher, points_order({"3": "minus"}, clear_confirmed_by="pointsman"))
    orders.repeat_order(orders.find_order(crew.dispatcher, order.id), crew.pointsman, order.facts)
    run("checkpoint")
    run("backup", tmp_path / "backup")
    assert (tmp_path / "backup").stat().st_mode & 0o777 == 0o600

    new, as_application = tmp_path / "new", {"DATABASE_URL": two_roles["DATABASE_URL"]}
    result = depot("restore", tmp_path / "backup", "--data", new, **two_roles)
    assert result.returncode == 0, result.stderr
    assert run("verify") in result.stdout
    assert fingerprint(stored_key()) in result.stdout
    assert (new / "secret-key").read_text() == settings.SECRET_KEY
    with psycopg.connect(two_roles["DATABASE_URL"]) as restored, connection.cursor() as original:
        assert restored.execute("SELECT content FROM acts_attachment").fetchall() == [(FILE,)]
        codes = restored.execute("SELECT staff_id, digest, expires_at FROM people_passwordcode").fetchall()
        assert codes == [PasswordCode.objects.values_list("staff", "digest", "expires_at").get()]
        original.execute(SCHEMA)
        assert restored.execute(SCHEMA).fetchall() == original.fetchall()
        assert restored.execute("SELECT password FROM people_staff WHERE login = 'driver'").fetchall() == [
            (crew.driver.password,)
        ]
        assert restored.execute("SELECT nextval('people_staff_id_seq')").fetchone()[0] > crew.outsider.pk

    with Served(demo=False, data=new, **as_application) as served:
        assert served.api(token=token).post(f"/orders/{order.id}/confirm/")["state"] == "confirmed"
        for command in ("checkpoint",), ("backup", tmp_path / "again"), ("verify",):
            assert (result := served.run(*command)).returncode == 0, result.stderr
        assert "permission denied" not in served.output

    result = depot("restore", tmp_path / "backup", "--data", tmp_path / "third", **two_roles)
    assert (result.returncode, "already in use" in result.stderr) == (1, True)


def test_the_fleet_its_nights_and_imports_are_restored_whole(open_station, crew, tmp_path, two_roles, monkeypatch):
    night = nights.WorkedNight(open_station(nights.fan()), crew, monkeypatch)
    nights.enrol()
    night.enter(nights.duties())
    night.decide("101", road="4", duty="Д1")
    night.accept(night.plan())
    DoubleRecord.objects.create(station=night.station, key="101", other=create_station("east", "Восточное"))
    Upload.objects.create(by=crew.chief, name="пути.xls", data=FILE)
    Answer.objects.create(question="heading", answer="length_m")
    run("checkpoint")
    run("backup", tmp_path / "backup")

    result = depot("restore", tmp_path / "backup", "--data", tmp_path / "new", **two_roles)
    assert result.returncode == 0, result.stderr
    with psycopg.connect(two_roles["DATABASE_URL"]) as restored, connection.cursor() as original:
        for model in FleetTrain, NightSheet, NightPlan, DoubleRecord, Upload, Answer:
            table = model._meta.db_table
            query = f"SELECT to_jsonb(kept)::text FROM {table} kept ORDER BY id"
            original.execute(query)
            assert restored.execute(query).fetchall() == original.fetchall() != []
            assert restored.execute(f"SELECT nextval('{table}_id_seq')").fetchone()[0] > model.objects.latest("pk").pk


@pytest.mark.django_db(transaction=True)
def test_work_during_a_backup_is_wholly_left_out(working, crew, tmp_path, monkeypatch):
    def work():
        orders.leave_post(working, crew.pointsman, {"post": "СП"})
        run("checkpoint")
        connection.close()

    def add_table_then_work(archive, name, progress):
        table = add_table(archive, name, progress)
        if name == "journal_entry":
            with ThreadPoolExecutor() as elsewhere:
                elsewhere.submit(work).result()
        return table

    add_table, entries = backing_up._add_table, Entry.objects.count()
    monkeypatch.setattr(backing_up, "_add_table", add_table_then_work)
    run("backup", tmp_path / "backup")
    assert Entry.objects.count() == entries + 1
    with ZipFile(tmp_path / "backup") as archive:
        assert archive.read("tables/journal_head").split(b"\t")[1] == b"%d" % entries
        assert "checkpoints/north.jsonl" not in archive.namelist()


def test_a_failed_backup_leaves_the_last_one(backup, monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    before = backup.read_bytes(), set(backup.parent.iterdir())
    monkeypatch.setattr(backing_up, "_add_table", full_disk)
    with pytest.raises(CommandError, match="No space left"):
        run("backup", backup)
    assert (backup.read_bytes(), set(backup.parent.iterdir())) == before


def test_a_file_that_cannot_be_restored_leaves_nothing_behind(backup, tmp_path, two_roles):
    def from_the_future(text):
        manifest = json.loads(text)
        return json.dumps(manifest | {"migrations": [*manifest["migrations"], ["journal", "9999_later"]]})

    new, cut, flipped = tmp_path / "new", tmp_path / "cut", repack(backup, tmp_path / "flipped", {})
    cut.write_bytes(backup.read_bytes()[:-200])
    flipped.write_bytes(flipped.read_bytes().replace(b"post.taken", b"post.token"))
    for file, fault, variables in [
        (cut, "cut short", {}),
        (flipped, "damaged", two_roles),
        (repack(backup, tmp_path / "newer", {"backup.json": from_the_future}), "newer version", two_roles),
    ]:
        result = depot("restore", file, "--data", new, **variables)
        assert (result.returncode, fault in result.stderr, new.exists()) == (1, True, False), result.stderr
    with psycopg.connect(two_roles["DATABASE_URL"]) as database:
        assert database.execute("SELECT FROM pg_tables WHERE schemaname = 'public'").rowcount == 0


def test_later_checkpoints_are_never_overwritten(backup, working, crew, tmp_path, two_roles, settings):
    orders.leave_post(working, crew.pointsman, {"post": "СП"})
    run("checkpoint")
    result = depot(
        "restore", backup, "--data", tmp_path / "new", DEPOT_CHECKPOINTS=settings.CHECKPOINT_DIR, **two_roles
    )
    assert (result.returncode, "north.jsonl is not the backup's" in result.stderr) == (1, True)


def test_a_backup_of_a_forged_journal_is_kept_and_reported(backup, tmp_path, two_roles):
    forgery.recompute()
    run("backup", backup)
    result = depot("restore", backup, "--data", tmp_path / "new", **two_roles)
    assert result.returncode == 1
    assert "is restored, but" in result.stderr
    assert "rewritten after the checkpoint" in result.stderr


def test_every_stored_backup_restores_migrates_and_verifies(tmp_path):
    assert STORED
    for file in STORED:
        result = depot("restore", file, "--data", tmp_path / file.stem)
        assert result.returncode == 0, result.stderr
        assert result.stdout.count("last checkpoint") == result.stdout.count(": sound") >= 2
        assert depot("migrate", "--check", "--data", tmp_path / file.stem).returncode == 0
        with ZipFile(file) as archive:
            assert all(MARK.encode() in archive.read(name) for name in archive.namelist() if name.startswith("data/"))
            assert archive.read("tables/people_token") == b""
            assert b"pbkdf2" not in archive.read("tables/people_staff")


def test_an_older_schema_is_migrated_forward(backup, tmp_path, two_roles):
    def before_the_search_index(text):
        manifest = json.loads(text)
        later = {key for key in graph.nodes if ("journal", "0003_search_index") in graph.forwards_plan(key)}
        manifest["migrations"] = [key for key in manifest["migrations"] if tuple(key) not in later]
        kept = graph.make_state([key for key in graph.nodes if key not in later]).apps.get_models(True)
        manifest["tables"] = {model._meta.db_table: manifest["tables"][model._meta.db_table] for model in kept}
        assert "journal_block" not in manifest["tables"]
        del manifest["tables"]["journal_head"]["columns"][head_columns:]
        return json.dumps(manifest)

    def without_later_columns(rows):
        return b"".join(b"\t".join(row.split(b"\t")[:head_columns]) + b"\n" for row in rows.splitlines())

    graph, head_columns = MigrationLoader(None).graph, 6
    repack(backup, backup, {"backup.json": before_the_search_index, "tables/journal_head": without_later_columns})
    result = depot("restore", backup, "--data", tmp_path / "new", **two_roles)
    assert result.returncode == 0, result.stderr
    with psycopg.connect(two_roles["DATABASE_URL"]) as database:
        assert database.execute("SELECT FROM journal_block").rowcount == 0
