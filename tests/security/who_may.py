"""Who gets past the door of each route, as (to read, to write). None: the route takes no such request.

Past the door, the operating rules may still refuse, and have tests of their own.
In this world the dispatcher directs shunting, and the order, the drill and the exercise are the driver's.
"""

from operations.rules.roles import Role
from tests.security.world import S

STATION = frozenset(role.value for role in Role)
STAFF = STATION | {"outsider"}
ANYONE = STAFF | {"stranger"}
NOBODY = frozenset()
ADMIN, CHIEF, ENGINEER = {"admin"}, {"station_chief"}, {"signal_engineer"}
DIRECTOR, DRIVER = {"dispatcher"}, {"driver"}
NETWORK = {"admin", "inspector", "metro_head"}
DUTY = STATION - {"inspector", "metro_head"}
OVERSEERS = NETWORK | CHIEF
# The outsider has every local role at another station, and sees that station there.
ANY_OVERSEER = OVERSEERS | {"outsider"}
FLEET_KEEPERS = ADMIN | CHIEF | {"depot_officer", "outsider"}
NIGHT_STAFF = ADMIN | CHIEF | {"dispatcher", "post_officer", "depot_officer"}

ACT, TABLE = S + "acts/<version>/", S + "route-tables/<number>/"


def each(who, prefix, ends=""):
    return {prefix + end: who for end in ends.split() or [""]}


PAGES = {
    **each((ANYONE, None), "/healthz"),
    **each((NOBODY, None), "/metrics"),  # it has a token of its own
    **each((ADMIN | CHIEF | {"inspector"}, None), S, "journal/export.zip"),
    **each((ANYONE, ANYONE), "/sign-in/"),
    **each((ANYONE, ANYONE), "/sign-in/", "code/ first/"),
    **each((ADMIN, ADMIN), "/new/codes/"),
    **each((None, ANYONE), "/", "sign-out/ language/"),
    **each((STAFF, None), "/"),
    **each((ANYONE, None), "/my/", "offline/ manifest.webmanifest"),
    **each((STAFF, STAFF), "/my/"),
    **each((STAFF, STAFF), "/", "profile/ profile/second-factor/ practice/"),
    **each((STAFF, None), "/", "protection/ signals/ signals/lamps/ signals/finder/ import/templates/<name>/"),
    **each((ADMIN, ADMIN), "/", "stations/ staff/ staff/<login>/ new/station/ new/staff/ import/staff/"),
    **each((ADMIN, None), "/approvals/"),
    **each((STAFF, FLEET_KEEPERS), "/fleet/"),
    **each((FLEET_KEEPERS, FLEET_KEEPERS), "/import/fleet/"),
    **each((STATION, NIGHT_STAFF), S, "nights/<date>/duties/"),
    **each((STATION, NIGHT_STAFF), S, "nights/<date>/"),
    **each((STATION, None), S, "nights/ next-moves/"),
    **each((ANY_OVERSEER, None), "/overview/"),
    **each((DRIVER | CHIEF | ADMIN, None), "/practice/<key>/"),
    **each((DRIVER, DRIVER), "/practice/<key>/<number>/"),
    **each((ADMIN, ADMIN), S, "settings/"),
    **each((STATION, None), S),
    **each((STATION, None), S, "wall/"),
    **each((STATION, None), S, "journal/ console/ history/ reports/ training/ acts/at/ copies/<number>/pdf/"),
    **each((STATION, None), S, "track/line/ nights/<date>/plans/<number>/<paper>.<form>"),
    **each((STATION, STATION), S, "survey/ track/ track/own/ practice/ late-orders/"),
    **each((STATION, STATION), S, "shift/ shift/register/ shift/register/item/ shift/sites/ shift/defects/"),
    **each((None, STATION), S, "console/<action>/ journal/<seq>/corrections/"),
    **each((None, DIRECTOR), S, "late-orders/<seq>/observation/"),
    **each((STATION, CHIEF), S, "acts/ copies/"),
    **each((OVERSEERS, None), S, "acts/circulation/"),
    **each((OVERSEERS, None), ACT, "signatures/pdf/"),
    **each((CHIEF, CHIEF), S, "acts/import/ acts/<version>/import/ acts/<version>/edit/"),
    **each((None, CHIEF), S, "acts/amend/ acts/<version>/review/"),
    **each((CHIEF | ADMIN, None), S, "practice/results/"),
    **each((DRIVER, DRIVER), S, "training/<key>/"),
    **each((STATION, ADMIN), ACT),
    **each((STATION, STATION - NETWORK), ACT, "read/"),
    **each((STATION, None), ACT, "file/ changes/ pdf/ amendments/ workbook/ appendices/<sha256>/ training/"),
    **each((STATION, None), ACT, "routes/ routes/shown/ routes/workbook/ routes/pdf/"),
    **each((STATION, STATION), ACT, "routes/check/"),
    **each((ENGINEER, ENGINEER), ACT, "routes/draw-up/"),
    **each((STATION, NETWORK | ENGINEER), TABLE),
    **each((STATION, None), TABLE, "pdf/"),
}

CALLS = {
    **each((ANYONE, None), "/", "schema/ docs/"),
    **each((STAFF, STAFF), "/me/"),
    **each((STAFF, None), "/", "aspects/ protection/ me/orders/"),
    **each((STAFF, ADMIN), "/stations/"),
    **each((STAFF, FLEET_KEEPERS), "/fleet/"),
    **each((STAFF, FLEET_KEEPERS), "/fleet/<train>/"),
    **each((STATION, NIGHT_STAFF), S, "nights/<date>/duties/"),
    **each((STATION, None), S, "nights/<date>/"),
    **each((None, NIGHT_STAFF), S + "nights/<date>/", "plan/ stop/ accept/ trains/ swap/"),
    **each((ANY_OVERSEER, None), "/", "overview/ overview/activity/"),
    **each((NETWORK, ADMIN), "/", "staff/ staff/<login>/"),
    **each((ADMIN, ADMIN), "/staff/<login>/tokens/"),
    **each((None, ADMIN), "/staff/<login>/", "unlock/ password-code/ second-factor/reset/ tokens/<token_id>/revoke/"),
    **each((STATION, ADMIN), S),
    **each((STATION, None), S, "staff/ journal/ state/ speed/ handover/ register/ history/"),
    **each((STATION, None), S, "nights/<date>/plans/<number>/<paper>.<form>"),
    **each((STATION, None), S, "order-book.pdf order-book.xlsx shift-report.pdf shift-report.xlsx"),
    **each((STATION, None), S, "acts/at/ acts/unsigned/ acts/review/ copies/<number>/ copies/<number>/pdf/"),
    **each((STATION, CHIEF), S, "acts/ acts/<version>/ acts/attachments/<sha256>/ copies/"),
    **each((None, CHIEF), S, "acts/amend/ copies/<number>/replace/ copies/<number>/withdraw/"),
    **each((STATION, None), ACT, "changes/ pdf/ amendments/ workbook/ routes/ routes/workbook/"),
    **each((None, CHIEF), ACT, "discard/ submit/ recall/ redraft/ review/"),
    **each((None, ADMIN), ACT, "return/ approve/ withdraw/"),
    **each((None, STATION - NETWORK), ACT, "sign/"),
    **each((OVERSEERS, None), ACT, "signatures/"),
    **each((STATION, ENGINEER), S, "route-tables/"),
    **each((STATION, None), TABLE),
    **each((STATION, None), TABLE, "routes/ pdf/"),
    **each((None, {"admin", "inspector"}), TABLE, "agree/"),
    **each((None, {"metro_head"}), TABLE, "approve/"),
    **each((None, NETWORK | ENGINEER), TABLE, "return/"),
    **each((STATION, DUTY), S, "orders/ sites/ restrictions/ defects/"),
    **each((None, STATION), S, "orders/check/ plans/ journal/<seq>/corrections/"),
    **each((None, DUTY), S, "observations/ throws/ leader/ keys/issue/ keys/return/ stock/couple/ stock/divide/"),
    **each((None, DUTY), S, "hand-working/start/ hand-working/restore/ late-orders/"),
    **each((None, DIRECTOR), S, "late-orders/<seq>/observation/"),
    # No alarm is up: the director is told 404, and the rules refuse the rest.
    **each((None, DUTY - DIRECTOR), S, "alarms/<alarm>/acknowledge/"),
    **each((None, DUTY), S, "restrictions/<number>/lift/"),
    **each((None, DUTY), S + "posts/", "take/ leave/ hand-over/ accept/ relieve/"),
    **each((None, DUTY), S + "register/", "issue/ return/ break-seal/ seal/ lose/ find/ inspect/ write-off/"),
    **each((None, STATION), S + "sites/<number>/", "sign-on/ sign-off/"),
    **each((None, {"track_foreman"}), S + "sites/<number>/", "admit/ give-back/"),
    **each((STATION, STATION), S, "power/demands/"),
    # No demand stands, so everyone is told 404.
    **each((None, NOBODY), S, "power/demands/<number>/withdraw/"),
    **each((None, DUTY), S + "defects/<number>/", "progress/ use/ clear/"),
    **each((STATION, None), "/orders/<order>/"),
    **each((None, DIRECTOR | DRIVER), "/orders/<order>/", "repeat/ report/ cleared/ decline/"),
    **each((None, DIRECTOR), "/orders/<order>/", "confirm/ cancel/"),
    **each((None, DRIVER), "/orders/<order>/seen/"),
    # This move has no shunting leader.
    **each((None, NOBODY), "/orders/<order>/start/"),
}

WHO_MAY = PAGES | {f"/api/v1{route}": who for route, who in CALLS.items()} | {"/^api/": (NOBODY, NOBODY)}
