"""Whistle and horn signals, and the alarms."""

from operations.rules.text import Text
from operations.signalling.rulebooks.appearance import Sound
from operations.signalling.rulebooks.reference import Entry, Group

_RUNNING = Text("Running a train")
_DOUBLE = Text("Two locomotives at the head")
_BANKING = Text("With a banking locomotive")
_WARNING = Text("Warning and vigilance")

_HEARD = {
    ".": Text("One short"),
    "..": Text("Two short"),
    "...": Text("Three short"),
    "-": Text("One long"),
    "--": Text("Two long"),
    "---": Text("Three long"),
    "----": Text("Four long"),
    "---.": Text("Three long and one short"),
    "---..": Text("Three long and two short"),
    "--..": Text("Two long and two short"),
    ".-.": Text("Short, long, short"),
    "-.-": Text("Long, short, long"),
}


def _whistle(name: str, marks: str, topic: Text, meaning: Text, ru: str = "96", kz: str = "113") -> Entry:
    return Entry(f"sound-{name}", Group.SOUNDS, {"ru": ru, "kz": kz}, _HEARD[marks], meaning, Sound(marks), topic)


def _alarm(name: str, ru: str, kz: str, sound: Sound | None, heard: Text, meaning: Text) -> Entry:
    return Entry(f"alarm-{name}", Group.ALARMS, {"ru": ru, "kz": kz}, heard, meaning, sound)


ENTRIES = (
    _whistle("stop", "...", _RUNNING, Text("Stop. The train crew, station staff or any other worker may give it.")),
    _whistle(
        "depart",
        "-",
        _RUNNING,
        Text(
            "The train is to depart. The duty officer gives it or has it given, and the driver answers; where "
            "there is an exit signal, the driver gives it once that has cleared."
        ),
    ),
    _whistle("brake", "---", _RUNNING, Text("The leading driver tells the train's staff to apply the brakes.")),
    _whistle("release", "--", _RUNNING, Text("The leading driver tells the train's staff to release the brakes.")),
    _whistle(
        "incomplete", "---.", _RUNNING, Text("The driver reports that the train has arrived with part of it missing.")
    ),
    _whistle(
        "summon",
        "---..",
        _RUNNING,
        Text(
            "The driver of a train standing on the open line calls the assistant, chief guard, train manager or"
            " works manager to the locomotive."
        ),
    ),
    _whistle("less-power", ".", _DOUBLE, Text("The second driver is to reduce power, and repeats the signal.")),
    _whistle("more-power", "..", _DOUBLE, Text("The second driver is to increase power, and repeats the signal.")),
    # The Kazakh table prints "release" for "lower", one letter apart in Russian: its meaning is not assumed.
    Entry(
        "sound-pantograph",
        Group.SOUNDS,
        {"ru": "96"},
        _HEARD["--.."],
        Text("The second driver is to lower the pantograph, and repeats the signal."),
        Sound("--.."),
        _DOUBLE,
    ),
    Entry(
        "sound-pantograph-kz",
        Group.SOUNDS,
        {"kz": "113"},
        _HEARD["--.."],
        Text(
            "A pantograph order to the second driver, who repeats it. This edition prints “release the "
            "pantograph” where the Russian book has “lower”."
        ),
        Sound("--.."),
        _DOUBLE,
    ),
    _whistle("start-banking", "..", _BANKING, Text("The banking locomotive is to start pushing.")),
    _whistle(
        "stop-banking", ".-.", _BANKING, Text("The banking locomotive is to stop pushing and keep up with the train.")
    ),
    _whistle("bank-return", "----", _BANKING, Text("The banking locomotive is to stop pushing and go back.")),
    _whistle(
        "warning",
        "-",
        _WARNING,
        Text(
            "Warning signal: a train is nearing a station, a crossing, a curve, a tunnel, a work site or people"
            " on the track. In poor visibility it is repeated."
        ),
        "97",
        "114",
    ),
    _whistle("wrong-line", "-.-", _WARNING, Text("Warning signal of a train running on the wrong line."), "97", "114"),
    Entry(
        "sound-vigilance",
        Group.SOUNDS,
        {"ru": "98", "kz": "115"},
        Text("One short and one long, repeated at intervals"),
        Text(
            "Vigilance signal: the train is passing a red, dark or unclear signal, or is being received on a "
            "calling-on signal or on a wrong line that has no entry signal."
        ),
        Sound(".-"),
        _WARNING,
    ),
    _whistle(
        "meeting",
        "-",
        _WARNING,
        Text("Trains meet on double track: given on nearing the other train, and again on nearing its tail."),
        "99",
        "116",
    ),
    _whistle(
        "odd-train",
        "-",
        _WARNING,
        Text(
            "From staff on the ground: an odd-numbered train is coming. Signallers and entry point posts give "
            "the same on hearing a departure signal."
        ),
        "100",
        "117",
    ),
    _whistle(
        "even-train", "--", _WARNING, Text("From staff on the ground: an even-numbered train is coming."), "100", "117"
    ),
    _alarm(
        "general",
        "103",
        "120",
        Sound("-...", 3),
        Text("One long and three short, in groups"),
        Text(
            "General alarm: a dangerous track fault, a crash, a train stuck in snow, or any other need of help."
            " Any worker gives it."
        ),
    ),
    _alarm(
        "fire",
        "104",
        "121",
        Sound("-..", 3),
        Text("One long and two short, in groups"),
        Text("Fire alarm. Any worker gives it."),
    ),
    _alarm(
        "air-raid",
        "105",
        "122",
        Sound("." * 12),
        Text("A drawn-out siren, or short sounds without a break, for 2 to 3 minutes"),
        Text("Air-raid alarm."),
    ),
    _alarm(
        "contamination",
        "106",
        "123",
        Sound("-.", 3),
        Text("One long and one short, in groups, for 2 to 3 minutes"),
        Text("Radiation danger or chemical alarm, on the open line. The leading driver gives it."),
    ),
    _alarm(
        "contamination-station",
        "106",
        "123",
        None,
        Text("Rapid blows on hanging metal, for 2 to 3 minutes"),
        Text("Radiation danger or chemical alarm, at a station or other railway premises."),
    ),
)
