"""Who may follow a station. Asked for all open streams at once, in a fixed number of queries."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from django.conf import settings
from django.contrib.auth import HASH_SESSION_KEY, SESSION_KEY
from django.contrib.sessions.models import Session
from django.http import parse_cookie
from django.utils import timezone
from django.utils.crypto import constant_time_compare

from operations.people.models import Staff, Station, Token
from operations.rules.roles import NETWORK_WIDE


@dataclass(frozen=True, slots=True)
class Pass:
    """What a stream was opened with: the digest of a token, or else a session's key."""

    digest: str = ""
    session: str = ""

    @classmethod
    def read(cls, headers: Iterable[tuple[bytes, bytes]]) -> "Pass":
        # PostgreSQL takes no NUL, and one bad value would fail the query that all streams share.
        texts = [(name, value.decode("latin-1").replace("\0", "?")) for name, value in headers]
        scheme, _, secret = dict(texts).get(b"authorization", "").strip().partition(" ")
        if scheme.lower() == "bearer":
            return cls(digest=Token.digest_of(secret.strip()))
        cookies = parse_cookie("; ".join(value for name, value in texts if name == b"cookie"))
        return cls(session=cookies.get(settings.SESSION_COOKIE_NAME, ""))


@dataclass(frozen=True, slots=True)
class Watch:
    shown: Pass
    station: int
    login: str = field(default="", compare=False)


def admit(knocks: Collection[tuple[Pass, str]]) -> dict[tuple[Pass, str], Watch | None]:
    """By pass and station code. One with no valid sign-in is left out; None is a station that is not the person's."""
    bearers = _bearers({shown for shown, _ in knocks})
    codes = {code for _, code in knocks if "\0" not in code}
    stations = dict(Station.objects.filter(code__in=codes).values_list("code", "pk"))
    asked = {
        (shown, code): Watch(shown, stations.get(code, 0), bearers[shown].login)
        for shown, code in knocks
        if shown in bearers
    }
    allowed = _posted(asked.values(), bearers)
    return {knock: watch if watch.station and watch in allowed else None for knock, watch in asked.items()}


def still_allowed(watches: Collection[Watch]) -> set[Watch]:
    return _posted(watches, _bearers({watch.shown for watch in watches}))


def _posted(watches: Iterable[Watch], bearers: dict[Pass, Staff]) -> set[Watch]:
    postings = set(Staff.objects.filter(pk__in={staff.pk for staff in bearers.values()}).values_list("pk", "stations"))
    return {
        watch
        for watch in watches
        if (staff := bearers.get(watch.shown))
        and (staff.has_role(*NETWORK_WIDE) or (staff.pk, watch.station) in postings)
    }


def _bearers(passes: Collection[Pass]) -> dict[Pass, Staff]:
    tokens = Token.objects.valid().filter(digest__in=[shown.digest for shown in passes if shown.digest])
    bearers = {Pass(digest=token.digest): token.staff for token in tokens.select_related("staff")}
    rows = Session.objects.filter(
        pk__in=[shown.session for shown in passes if shown.session], expire_date__gt=timezone.now()
    )
    sessions = {row.session_key: data for row in rows if SESSION_KEY in (data := row.get_decoded())}
    people = Staff.objects.filter(is_active=True).in_bulk({data[SESSION_KEY] for data in sessions.values()})
    for key, data in sessions.items():
        staff = people.get(int(data[SESSION_KEY]))
        # The hash changes with the password, and on dismissal.
        if staff and constant_time_compare(data.get(HASH_SESSION_KEY, ""), staff.get_session_auth_hash()):
            bearers[Pass(session=key)] = staff
    return bearers
