import json
import shutil
import subprocess
import sys
from zipfile import ZipFile

import pytest
from django.core.management import CommandError

from operations.evidence.checkpoints import checkpoint_path
from operations.evidence.keys import fingerprint, key_path, stored_key
from operations.evidence.signing import sign_head
from operations.evidence.standalone import entry_hash
from tests.evidence import forgery
from tests.evidence.forgery import repack, run
from tests.servers import depot

URL = "/stations/north/journal/export.zip"


@pytest.fixture
def export(working, tmp_path):
    sign_head(working, 3)
    run("export", "north", tmp_path / "north.zip")
    return tmp_path / "north.zip"


def on_paper(file, *options):
    """The export's own script, on a Python with no packages, so that OpenSSL checks the signatures."""
    if not shutil.which("openssl"):
        pytest.skip("needs openssl")
    with ZipFile(file) as archive:
        script = archive.extract("verify.py", file.parent)
    return subprocess.run([sys.executable, "-IS", script, file, *options], capture_output=True, text=True)


def assert_refused(file, fault):
    with pytest.raises(CommandError, match=fault):
        run("verify_export", file)
    result = on_paper(file)
    assert (result.returncode, result.stdout) == (1, "")
    assert fault in result.stderr


def test_an_export_verifies_with_no_server(export, tmp_path):
    key = fingerprint(stored_key())
    for result in (
        on_paper(export, "--key", key),
        depot("verify-export", export, "--key", key, "--data", tmp_path / "no"),
    ):
        assert result.returncode == 0, result.stderr
        assert run("verify").splitlines()[0] in result.stdout
        assert "NOT checked" not in result.stdout
    assert "The key was NOT checked" in run("verify_export", export)


@pytest.mark.parametrize(
    ("forge", "fault"),
    [
        (forgery.edit, "entry 5: its content does not match"),
        (forgery.remove, "entry 5: it is missing"),
        (forgery.reorder, "entry 5: it does not link"),
        (forgery.cut_tail, "entry 6: it is missing; the checkpoint"),
        (forgery.recompute, "rewritten after the checkpoint"),
    ],
)
def test_a_forged_database_is_found_on_the_server_and_in_its_export(export, forge, fault):
    forge()
    with pytest.raises(CommandError, match=fault):
        run("verify")
    run("export", "north", export)
    assert_refused(export, fault)


@pytest.mark.parametrize("forge", [forgery.cut_tail, forgery.recompute])
def test_without_checkpoints_these_forgeries_would_pass(working, forge):
    forge()
    assert "No fault found" in run("verify")


def lines(change):
    return lambda text: b"".join(change(text.splitlines(keepends=True)))


def recomputed(entries):
    prev = "0" * 64
    for entry in map(json.loads, entries):
        entry |= {"prev": prev, "text": "x" if entry["seq"] == 5 else entry["text"]}
        prev = entry["hash"] = entry_hash("north", entry)
        yield json.dumps(entry).encode() + b"\n"


FIRST_CHECKPOINT = {"checkpoints.jsonl": lines(lambda rows: rows[:1])}


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"entries.jsonl": lambda text: text.replace(b'"Chief"', b'"Admin"')}, "entry 1: its content"),
        ({"entries.jsonl": lines(lambda rows: rows[:4] + rows[5:])}, "entry 5: it is missing"),
        ({"entries.jsonl": lines(lambda rows: [rows[1], rows[0], *rows[2:]])}, "entry 1: it is missing"),
        ({"entries.jsonl": lines(lambda rows: rows[:3]), **FIRST_CHECKPOINT}, "do not end as was signed"),
        ({"entries.jsonl": lines(recomputed), **FIRST_CHECKPOINT}, "do not end as was signed"),
        ({"head.json": lambda text: text.replace(b'"seq":', b'"seq":1')}, "does not match its signature"),
        ({"acts/1.json": lambda text: text.replace(b"220", b"320")}, "differs from what was approved"),
        ({"acts/2.json": lambda _: b"{}"}, "an act that no entry approves"),
        ({"entries.jsonl": lambda _: b"[]\n"}, "damaged"),
    ],
)
def test_a_forged_export_is_found(export, changes, fault):
    assert_refused(repack(export, export, changes), fault)


def test_a_rewrite_signed_with_another_key_is_found_by_the_fingerprint(export):
    trusted = fingerprint(stored_key())
    forgery.recompute()
    key_path().unlink()
    checkpoint_path("north").unlink()
    run("export", "north", export)
    with pytest.raises(CommandError, match="signed with another key"):
        run("verify_export", export, "--key", trusted)


def test_bad_input_is_named(export, tmp_path):
    export.write_bytes(export.read_bytes()[:-100])
    for arguments, fault in [
        (("verify_export", export), "damaged"),
        (("verify_export", tmp_path / "absent"), "No such file"),
        (("export", "south", export), "The stations are: north"),
        (("export", "north", tmp_path / "absent" / "file"), "Cannot write"),
    ]:
        with pytest.raises(CommandError, match=fault):
            run(*arguments)


def test_inspector_admin_and_chief_download_it_from_the_reports_page(working, crew, client_of, tmp_path):
    for person in crew.inspector, crew.admin, crew.chief:
        client = client_of(person)
        assert URL in client.get("/stations/north/reports/").text
        (tmp_path / "got.zip").write_bytes(client.get(URL).getvalue())
        assert "Last checkpoint" in run("verify_export", tmp_path / "got.zip")
    assert URL not in client_of(crew.dispatcher).get("/stations/north/reports/").text
    assert [client_of(person).get(URL).status_code for person in (crew.dispatcher, crew.outsider)] == [403, 404]


def test_the_page_says_when_the_key_is_lost(export, crew, client_of):
    key_path().unlink()
    assert "cannot read its signing key" in client_of(crew.chief).get(URL, follow=True).text
