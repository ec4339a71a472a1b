"""Who may follow a station. Asked for all open streams at once, in a fixed number of queries."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from functools import lru_cache

from django.conf import settings
from django.contrib.auth import HASH_SESSION_KEY, SESSION_KEY
from django.http import HttpRequest, parse_cookie
from django.utils import timezone, translation
from django.utils.crypto import constant_time_compare

from operations.people.models import Staff, Station, Token
from operations.people.sessions import SessionStore
from operations.rules.roles import NETWORK_WIDE
from operations.web import prepared

_SESSIONS = "SELECT session_key, session_data FROM django_session WHERE session_key = ANY(%s) AND expire_date > %s"
_STAFF = f"SELECT {prepared.columns(Staff, 'staff')} FROM people_staff staff WHERE id = ANY(%s::bigint[]) AND is_active"
_POSTINGS = "SELECT staff_id, station_id FROM people_staff_stations WHERE staff_id = ANY(%s::bigint[])"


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


def language_asked(headers: Iterable[tuple[bytes, bytes]]) -> str:
    texts = [(name, value.decode("latin-1")) for name, value in headers]
    request = HttpRequest()
    request.COOKIES = parse_cookie("; ".join(value for name, value in texts if name == b"cookie"))
    request.META["HTTP_ACCEPT_LANGUAGE"] = dict(texts).get(b"accept-language", "")
    return translation.get_language_from_request(request)


@dataclass(frozen=True, slots=True)
class Watch:
    shown: Pass
    station: int
    # As they were at the latest check.
    person: Staff = field(default_factory=Staff, compare=False)

    @property
    def login(self) -> str:
        return self.person.login


def admit(knocks: Collection[tuple[Pass, str]]) -> dict[tuple[Pass, str], Watch | None]:
    """By pass and station code. One with no valid sign-in is left out; None is a station that is not the person's."""
    bearers = _bearers({shown for shown, _ in knocks})
    codes = {code for _, code in knocks if "\0" not in code}
    stations = dict(Station.objects.filter(code__in=codes).values_list("code", "pk"))
    asked = {
        (shown, code): Watch(shown, stations.get(code, 0), bearers[shown]) for shown, code in knocks if shown in bearers
    }
    allowed = _posted(asked.values(), bearers)
    return {knock: watch if watch.station and watch in allowed else None for knock, watch in asked.items()}


def still_allowed(watches: Collection[Watch]) -> set[Watch]:
    return _posted(watches, _bearers({watch.shown for watch in watches}))


def _posted(watches: Iterable[Watch], bearers: dict[Pass, Staff]) -> set[Watch]:
    postings = set(prepared.run(_POSTINGS, [staff.pk for staff in bearers.values()]))
    return {
        Watch(watch.shown, watch.station, staff)
        for watch in watches
        if (staff := bearers.get(watch.shown))
        and (staff.has_role(*NETWORK_WIDE) or (staff.pk, watch.station) in postings)
    }


def _bearers(passes: Collection[Pass]) -> dict[Pass, Staff]:
    tokens = Token.objects.valid().filter(digest__in=[shown.digest for shown in passes if shown.digest])
    bearers = {Pass(digest=token.digest): token.staff for token in tokens.select_related("staff")}
    rows = prepared.run(_SESSIONS, [shown.session for shown in passes if shown.session], timezone.now())
    sessions = {key: _signed_in(data) for key, data in rows}
    people = {row[0]: prepared.loaded(Staff, row) for row in prepared.run(_STAFF, [pk for pk, _ in sessions.values()])}
    for key, (pk, proof) in sessions.items():
        # The hash changes with the password, and on dismissal.
        if (staff := people.get(pk)) and constant_time_compare(proof, staff.get_session_auth_hash()):
            bearers[Pass(session=key)] = staff
    return bearers


@lru_cache(maxsize=4096)
def _signed_in(session_data: str) -> tuple[int, str]:
    """Whose session it is, or 0, and the hash that it was opened with."""
    data = SessionStore().decode(session_data)
    return int(data.get(SESSION_KEY, 0)), data.get(HASH_SESSION_KEY, "")
