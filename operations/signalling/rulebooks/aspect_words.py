"""The sentences from which the meanings of aspects are put together."""

from operations.rules.text import Text

STOP = Text("Stop short of the signal.")
LINE_SPEED = Text("Proceed at line speed.")
PROCEED = Text("Proceed.")
SLOW = Text("Proceed at reduced speed.")
READY = Text("Proceed, ready to stop.")
MAIN = Text("The route is along the main track.")
SIDE = Text("The route leads to a side track.")
DEPART = Text("The train may leave.")
DIVERGES = Text("The route diverges over points.")
NEXT_OPEN = Text("The next signal is open.")
NEXT_CLEAR = Text("The next signal may be passed at line speed.")
NEXT_SLOW = Text("The next signal is open, but must be passed at reduced speed.")
NEXT_STOP = Text("The next signal is at stop: be ready to stop at it.")
ONE_BLOCK = Text("One block section ahead is clear.")
TWO_BLOCKS = Text("Two block sections ahead are clear.")
TWO_OR_MORE = Text("At least two block sections ahead are clear.")
THREE_OR_MORE = Text("At least three block sections ahead are clear.")
NO_BLOCK = Text("The next block section is occupied.")
LINE_CLEAR = Text("The line is clear to the next station or block post.")
ENTRY_OPEN = Text("The entry signal ahead is open.")
ENTRY_SIDE = Text("The entry signal ahead admits the train to a side track.")
MAIN_OPEN = Text("The main signal is open.")
MAIN_STOP = Text("The main signal is at stop.")
DARK = Text("The signal is dark, and so gives no indication.")
WRONG_IN = Text(
    "The train is received from the wrong line. Be ready to stop at the next signal or at the fouling post."
)
WRONG_OUT = Text("Run on along the wrong line by the cab signal.")
OTHER_LINE = Text(
    "The route leads to a branch, to one track of a multiple-track line, or to the wrong line under two-way "
    "automatic block."
)
BRANCH = Text("The route leads to a branch or to one track of a multiple-track line.")
NO_INDICATOR = Text("Used where there is no route indicator.")
UNBLOCKED = Text(
    "The route is set to a branch with no block system. Leave only with the staff or a line ticket in hand."
)
UNBLOCKED_KEY = Text(
    "The route is set to a branch with no block system. Leave only with the key staff or a line ticket (form DU-50)"
    " in hand."
)
CALLING_ON = Text(
    "Calling-on: pass the signal, red or dark, and go as far as the next signal, or the fouling post where the "
    "track has no exit signal."
)
VIGILANT = Text("Keep a sharp lookout and be ready to stop at once for any obstruction.")
PART_OCCUPIED = Text(
    "A multiple unit, light engine, motor trolley or railcar may enter the clear part of the track, with great "
    "care, as far as the route signal at red."
)
SHORT_BLOCK = Text("The section beyond is shorter than the braking distance.")
CLIMB = Text("Only a freight train may pass this red light, which stands on a long climb.")
DERAILMENT = Text(
    "The derailment detector sign is lit as well as the red light: stop the train smoothly with the service brake."
)
ENTER_SHUNTING = Text(
    "Enter as far as the first shunting signal, then go on as a shunting move to a partly occupied track or a "
    "works. Keep a sharp lookout and be ready to stop."
)
HELPER = Text(
    "A banking or depot engine, a recovery, fire or works train or a track machine may enter a clear part of a "
    "station track while the entry signal is at stop."
)
SHUNT = Text("Shunting is allowed.")
SHUNT_ON = Text("Beyond the signal, follow the signals ahead or the shunting leader.")
NO_SHUNT = Text("A shunting move must not pass the signal.")
TRACK_CLEAR = Text("The track beyond the signal is clear.")
BEYOND_LIMIT = Text("The shunting move may go out past the station limit.")
REPEATS_OPEN = Text("The exit or route signal ahead is open.")
REPEATS_SHUNT = Text("The shunting signal ahead is open.")
REPEATS_WORKS = Text("The works-entry or process signal ahead is open.")
HUMP = Text("Hump the wagons at the set speed.")
HUMP_MEDIUM = Text("Hump the wagons at a speed between the set and the reduced one.")
HUMP_SLOW = Text("Hump the wagons at reduced speed.")
HUMP_STOP = Text("Stop: no humping.")
HUMP_BACK = Text("Draw the wagons back from the hump.")
HUMP_BACK_TO = Text("Draw the wagons back from the hump to the reception yard or the headshunt.")
HUMP_OVER = Text("The hump engine may cross the crest and shunt in the sorting yard.")
WORKS = Text("The move may enter or leave the works building.")
WORKS_STOP = Text("Stop: do not enter or leave the works building.")
DELIVER = Text("Deliver the wagons to the plant, ready to stop.")
WITHDRAW = Text("Take the wagons away from the plant.")
CAB_GREEN = Text("The signal ahead shows green or another aspect that is passed at line speed.")
CAB_YELLOW = Text("The signal ahead shows one steady yellow or calls for reduced speed.")
CAB_RED = Text("The signal ahead shows red.")
CAB_PASSED = Text("The train has passed a signal at red.")
CAB_ENTERED = Text("The train has entered an occupied block section.")
NO_CODE = Text("The cab equipment is on, but receives nothing from the track.")
LINESIDE_ONLY = Text("Go by the lineside signals alone.")
NON_PUBLIC = Text("For non-public track.")


def at_most(speed_kmh: int) -> Text:
    return Text("Do not exceed {speed} km/h.", speed=speed_kmh)


def next_at_most(speed_kmh: int) -> Text:
    return Text("The next signal is open; pass it at no more than {speed} km/h.", speed=speed_kmh)
