"""Small acts that the tests share."""

ROLES = {
    "admin": ["admin"],
    "chief": ["station_chief"],
    "dispatcher": ["dispatcher"],
    "colleague": ["dispatcher"],
    "officer": ["post_officer"],
    "pointsman": ["pointsman"],
    "driver": ["driver"],
    "driver2": ["driver"],
    "engineer": ["signal_engineer"],
    "foreman": ["track_foreman"],
    "inspector": ["inspector"],
    "electrician": ["power_dispatcher"],
}


def track(name, a, b, length_m=160, kind="park", **more):
    return {"id": name, "kind": kind, "length_m": length_m, "a": a, "b": b, **more}


def link(name, a, b, length_m=25, kind="park"):
    return track(name, a, b, length_m, kind, link=True)


def hand(name, **more):
    return {"id": name, "control": "hand", "post": "СП", "normal": "plus", "lock": "latch", **more}


def central(name, **more):
    return {"id": name, "control": "central", "post": "ЭЦ", "normal": "plus", **more}


def act(tracks, points, **more):
    return {
        "format": 1,
        "name": "Test station",
        "als": False,
        "posts": [
            {"id": "ЭЦ", "name": "Пост централизации", "kind": "interlocking"},
            {"id": "СП", "name": "Стрелочный пост", "kind": "points"},
        ],
        "shunting_post": "ЭЦ",
        "tracks": tracks,
        "points": points,
        **more,
    }


def depot(**changes):
    r"""Point 1 is central, 5 is padlocked, and drivers work 8. End `a` is on the left.

             <Ч        М2>                      ,--- 1 ---|--- 11 ---]
    --- В ---|--- П ---(1)--- 1-3 ---(3)-- 3-5 --(5)--- 2А ---]
                       /               \
              [--- Т -'                 '- 3-7 --(7)--- 3 ---(8)--- 9 ---]
                      М4>                          '--- 4 ---'
    """
    tracks = [
        track("В", "boundary", "joint:1", 700, "connecting"),
        track("П", "joint:1", "point:1:plus", 220),
        track("Т", "buffer", "point:1:minus", 200, "other"),
        link("1-3", "point:1:toe", "point:3:toe"),
        link("3-5", "point:3:plus", "point:5:toe"),
        link("3-7", "point:3:minus", "point:7:toe"),
        track("1", "point:5:minus", "joint:2"),
        track("11", "joint:2", "buffer", kind="depot"),
        track("2А", "point:5:plus", "buffer", 120),
        track("3", "point:7:plus", "point:8:plus", 200),
        track("4", "point:7:minus", "point:8:minus", 200),
        track("9", "point:8:toe", "buffer"),
    ]
    points = [central("1"), hand("3"), hand("5", lock="padlock", key="К5"), hand("7")]
    points.append(hand("8", post=None, operators=["driver"]))
    signals = [
        {"id": "Ч", "track": "П", "end": "a", "kind": "exit", "guards_exit": True},
        {"id": "М2", "track": "П", "end": "b", "kind": "shunting", "calling_on": True},
        {"id": "М4", "track": "Т", "end": "b", "kind": "shunting"},
    ]
    return act(tracks, points, signals=signals, keys=[{"id": "К5", "kept_at": "Пост централизации"}]) | changes


def equipped(content=None):
    """With numbered shoes, a crank handle, a lamp and a detonator. The depot's road 3 is on a gradient."""
    kit = {
        "Б1": "brake_shoe",
        "Б2": "brake_shoe",
        "Б3": "brake_shoe",
        "КР": "crank_handle",
        "Ф": "lamp",
        "ПТ": "detonator",
    }
    content = content or edited(depot(), "tracks", "3", gradient_permille=4.0, securing_shoes=2)
    return content | {
        "leaders": ["station_chief"],
        "equipment": [{"id": name, "kind": kind} for name, kind in kit.items()],
    }


def complete():
    """The depot, with all that chapter 17 asks an act to say."""
    content = edited(depot(), "points", "8", procedure="Переводит машинист", indicator="unlit")
    kit = {"Б1": "brake_shoe", "КР": "crank_handle"}
    return content | {
        "tracks": [one | {"securing_shoes": 2} for one in content["tracks"]],
        "keys": [key | {"issue_procedure": "Под роспись"} for key in content["keys"]],
        "equipment": [{"id": name, "kind": kind, "kept_at": "Пост централизации"} for name, kind in kit.items()],
        "responsible": [{"id": "1", "duty": "Стрелки", "name": "Начальник станции"}],
        "shunting_duties": "Распоряжается дежурный поста централизации",
        "shunting_limits": [{"id": "1", "limits": "От светофора Ч до упоров"}],
        "leaders": ["station_chief"],
        "leader_notice": "По радиосвязи",
        "exit_procedure": "По приказу диспетчера",
    }


def with_safety_siding(**changes):
    return edited(edited(depot(**changes), "tracks", "Т", kind="safety"), "points", "1", normal="minus")


def electrified(**changes):
    """The depot with a contact rail: Г is the throat and roads 1 and 2А, П the park beyond point 7. 11 has a cable."""
    sections = {"Г": ["В", "П", "Т", "1-3", "3-5", "3-7", "1", "2А"], "П": ["3", "4", "9"]}
    return edited(depot(signals=[]), "tracks", "11", cable=True) | {
        "power_sections": [
            {"id": name, "tracks": fed, "operators": ["power_dispatcher"]} for name, fed in sections.items()
        ],
        "equipment": [{"id": "З1", "kind": "shorting_link"}, {"id": "З2", "kind": "shorting_link"}],
        **changes,
    }


def scissors(**changes):
    r"""Points 11/14 and 12/13 are paired.

    --- 1Г ---(11)-------(13)--- 1Т ---]
            А>     \   /
                    (Х)
            Б>     /   \
    --- 2Г ---(12)-------(14)--- 2Т ---]
    """
    tracks = [
        track("1Г", "boundary", "point:11:toe", 300, "main"),
        track("2Г", "boundary", "point:12:toe", 300, "main"),
        link("11-13", "point:11:plus", "point:13:plus", 40, "main"),
        link("12-14", "point:12:plus", "point:14:plus", 40, "main"),
        link("11-Х", "point:11:minus", "crossing:Х:a1", 22, "station"),
        link("Х-14", "crossing:Х:a2", "point:14:minus", 22, "station"),
        link("12-Х", "point:12:minus", "crossing:Х:b1", 22, "station"),
        link("Х-13", "crossing:Х:b2", "point:13:minus", 22, "station"),
        track("1Т", "point:13:toe", "buffer", 175, "station"),
        track("2Т", "point:14:toe", "buffer", 175, "station"),
    ]
    pairs = {"11": "14", "14": "11", "12": "13", "13": "12"}
    points = [central(name, paired_with=partner) for name, partner in pairs.items()]
    signals = [
        {"id": "А", "track": "1Г", "end": "b", "kind": "shunting", "calling_on": True},
        {"id": "Б", "track": "2Г", "end": "b", "kind": "shunting"},
    ]
    return act(tracks, points, als=True, crossings=[{"id": "Х"}], signals=signals) | changes


def edited(content, part, name, **changes):
    return content | {part: [item | changes if item["id"] == name else item for item in content[part]]}


def train(name="0101", length_m=78, secured="handbrake"):
    return {"stock": name, "length_m": length_m, "secured": secured}


def as_the_act_locks(content, positions):
    locks = {
        point["id"]: point.get("lock", "latch" if point["control"] == "hand" else "none") for point in content["points"]
    }
    return {name: {"position": position, "lock": locks[name]} for name, position in positions.items()}


def normal_positions(content):
    return as_the_act_locks(content, {point["id"]: point.get("normal") or "plus" for point in content["points"]})


def points_order(points, to="pointsman", **more):
    return {"kind": "points", "to": to, "channel": "radio", "purpose": "shunting", "points": points, **more}


def shunt_order(stock, origin, destination, to="driver", **more):
    return {
        "kind": "shunt",
        "to": to,
        "channel": "radio",
        "stock": stock,
        "from_track": origin,
        "to_track": destination,
        "cab": "leading",
        "authority": "order",
        "calling_on_failed": True,
        "brakes_tested": True,
        **more,
    }
