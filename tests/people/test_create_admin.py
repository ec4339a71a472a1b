from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from operations.people import services
from operations.people.models import Staff
from operations.people.shapes import StaffChanges
from tests.people.cast import PASSWORD

pytestmark = pytest.mark.django_db


class Terminal(StringIO):
    def isatty(self):
        return True


def run(*arguments):
    out = StringIO()
    call_command("create_admin", *arguments, stdout=out, stderr=StringIO())
    return out.getvalue()


def test_a_script_gets_the_token_alone(client):
    secret = run("head", "--token", "--no-input").strip()
    assert client.get("/api/v1/me/", headers={"Authorization": f"Bearer {secret}"}).json()["roles"] == ["admin"]


def test_a_terminal_is_asked(client, monkeypatch):
    monkeypatch.setattr("sys.stdin", Terminal("head\nНачальник службы\n"))
    monkeypatch.setattr("operations.people.management.commands.create_admin.getpass", lambda prompt: PASSWORD)
    run()
    assert client.login(username="head", password=PASSWORD)
    assert Staff.objects.get().name == "Начальник службы"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["head"], "needs a way in"), (["--token"], "Give a login"), (["head", "--password-stdin"], "too short")],
)
def test_an_admin_who_could_not_work_is_not_made(monkeypatch, arguments, cause):
    monkeypatch.setattr("sys.stdin", StringIO("abc\n"))
    with pytest.raises(CommandError, match=cause):
        run(*arguments)
    assert not Staff.objects.exists()


def test_an_existing_person_is_taken_over_only_with_reset(cast, client, monkeypatch):
    services.change_staff(cast.owner, StaffChanges(is_active=False))
    with pytest.raises(CommandError, match="Someone else has this login"):
        run("dispatcher", "--token", "--no-input")
    monkeypatch.setattr("sys.stdin", StringIO("fresh-words-71\n"))
    run("dispatcher", "--reset", "--password-stdin")
    assert client.login(username="dispatcher", password="fresh-words-71")
    assert Staff.objects.get(login="dispatcher").roles == ["admin", "dispatcher"]
