"""Make the first admin, or let a locked-out one back in."""

import sys
from argparse import ArgumentParser
from getpass import getpass
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import transaction
from django.utils import translation

from operations.people import second_factor, services, throttle
from operations.people.models import Staff
from operations.people.shapes import StaffChanges
from operations.rules.errors import Malformed
from operations.rules.roles import Role
from operations.rules.shapes import parse


class Command(BaseCommand):
    help = "Create an admin. On a terminal it asks for what the options leave out."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("login", nargs="?")
        parser.add_argument("--name", help="the name shown in orders and the journal (default: the login)")
        parser.add_argument("--password-stdin", action="store_true", help="read the password from standard input")
        parser.add_argument("--token", action="store_true", help="print a new API token, alone, on standard output")
        parser.add_argument(
            "--reset",
            action="store_true",
            help="make an existing person an active admin, unlocked and with no second factor",
        )
        parser.add_argument("--no-input", action="store_true", help="never ask")

    def handle(self, *args: Any, **options: Any) -> None:
        login, name, password = self._details(options)
        try:
            with translation.override("en"), transaction.atomic():
                if options["reset"]:
                    admin = _reset(login, name, password)
                else:
                    admin = services.create_staff(login, name or login, [Role.ADMIN], password=password)
                secret = services.issue_token(admin, "create_admin")[1] if options["token"] else None
        except Malformed as error:
            raise CommandError(" ".join(f"{field}: {text.say('en')}" for field, text in error.fields.items())) from None
        self.stderr.write(f"{admin.login} is an admin.", style_func=self.style.SUCCESS)
        if secret:
            self.stdout.write(secret)

    def _details(self, options: dict[str, Any]) -> tuple[str, str | None, str | None]:
        login, name, password = options["login"], options["name"], None
        if options["password_stdin"]:
            password = sys.stdin.readline().rstrip("\r\n")
        elif sys.stdin.isatty() and not options["no_input"]:
            try:
                login = login or self._ask("Login: ")
                name = name or self._ask("Name: ")
                password = getpass("Password: ") or None
                if password and password != getpass("Password again: "):
                    raise CommandError("The two passwords differ.")
            except (EOFError, KeyboardInterrupt):
                raise CommandError("Cancelled.") from None
        if not login:
            raise CommandError("Give a login.")
        if password is None and not options["token"]:
            raise CommandError("The admin needs a way in: give a password (--password-stdin) or ask for --token.")
        return login, name or None, password

    def _ask(self, question: str) -> str:
        # Standard output is kept for the token.
        self.stderr.write(question, style_func=str, ending="")
        self.stderr.flush()
        return input().strip()


def _reset(login: str, name: str | None, password: str | None) -> Staff:
    try:
        staff = Staff.objects.get_by_natural_key(login)
    except Staff.DoesNotExist:
        raise CommandError(f"Nobody has the login {login}.") from None
    changes = {"name": name, "password": password, "roles": [*staff.roles, Role.ADMIN], "is_active": True}
    second_factor.remove(staff)
    throttle.unlock(staff)
    return services.change_staff(staff, parse(StaffChanges, changes))
