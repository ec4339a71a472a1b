"""Issuing and taking back the keys of padlocked points (17.12)."""

from operations.rules.errors import Rule, Violation
from operations.rules.station.desk import Desk, named
from operations.rules.station.register import unfit
from operations.rules.station.requests import KeyIssue, KeyReturn
from operations.rules.text import Text


def issue_key(desk: Desk, request: KeyIssue) -> None:
    key = named(desk.layout.keys, request.key, "key").id
    person = desk.staff(to=request.to)["to"]
    violations = desk.not_director()
    if holder := desk.state.keys.get(key):
        message = Text("Key {key} is already with {name}.", key=key, name=holder.name)
        violations.append(Violation(Rule.KEY_OUT, key, message, "key"))
    violations += unfit(desk, "key", key)
    desk.check(Text("issuing key {key}", key=key), violations)
    desk.state.keys[key] = desk.party(person)
    text = Text("Key {key} is issued to {name}.", key=key, name=person.name)
    desk.log(
        "key.issued", text, subjects=[("key", key), ("person", person.login)], data={"key": key, "to": person.login}
    )


def return_key(desk: Desk, request: KeyReturn) -> None:
    key = named(desk.layout.keys, request.key, "key").id
    desk.check(Text("taking back key {key}", key=key), desk.not_director())
    if holder := desk.state.keys.pop(key, None):
        text = Text("Key {key} is returned by {name}.", key=key, name=holder.name)
        subjects = [("key", key), ("person", holder.login)]
        desk.log("key.returned", text, subjects=subjects, data={"key": key, "from": holder.login})
