"""Why a night cannot be worked, in words that say what to change."""

from collections.abc import Iterator

from operations.night.planning.choices import Choices
from operations.night.planning.night_file import clock_of
from operations.night.planning.rehearsal import Fault
from operations.night.planning.task import NEVER, NO_DUTY, Task, Visitor
from operations.rules.text import Joined, Plural, Text

# An arrival may wait outside this long for a departure to make room. Any longer, and the depot is too small.
LONGEST_WAIT_S = 1800


class Unworkable(Exception):
    def __init__(self, *causes: Text) -> None:
        self.causes = causes
        self.message = Joined(causes, " ")
        super().__init__(self.message.say("en"))


def plain_causes(task: Task) -> Iterator[Text]:
    """What can be told with no search."""
    here = {train.id: train for train in task.trains if train.is_main}
    for job in task.night.jobs:
        place = task.places.get(job.job)
        if job.train not in here:
            yield Text(
                "Train {stock} has a job ({job}), but neither stands here nor arrives.", stock=job.train, job=job.job
            )
        elif place is None or not place.tracks:
            yield Text("Train {stock} has a job ({job}), and no track is given for that.", stock=job.train, job=job.job)
        elif any(work.job == job.job for work in here[job.train].work) and here[job.train].failed:
            yield Text("Train {stock} has failed, and cannot go to its job ({job}).", stock=job.train, job=job.job)
    for train, duties in zip(task.trains, task.may_take, strict=True):
        if sum(task.duties[duty].train == train.id for duty in duties - {NO_DUTY}) > 1:
            yield Text("Train {stock} is given more than one duty.", stock=train.id)
        if not duties:
            yield _never_leaves(train)
    for number, duty in enumerate(task.duties):
        if duty.train and not any(number in duties for duties in task.may_take):
            yield Text(
                "Duty {duty} needs train {stock}, which is not here, has failed or is of another type.",
                duty=duty.duty,
                stock=duty.train,
            )
    yield from _too_little_room(task)


def _never_leaves(train: Visitor) -> Text:
    return Text(
        "Train {stock} is due in at {time}, but is here already and has no duty before that.",
        stock=train.id,
        time=clock_of(train.back_at or 0)[:5],
    )


def _too_little_room(task: Task) -> Iterator[Text]:
    trains = task.trains
    moments = sorted({train.ready + LONGEST_WAIT_S for train in trains}, reverse=True)
    for at in (*moments, NEVER - 1):
        gone = sum(duty.at <= at for duty in task.duties)
        # At best, it is the longest that have gone.
        lengths = sorted(train.build.length_m for train in trains if train.ready + LONGEST_WAIT_S <= at)
        lengths = lengths[: max(len(lengths) - gone, 0)]
        rooms = _rooms(task, at)
        for length in dict.fromkeys(lengths):
            count, places = sum(one >= length for one in lengths), sum(int(room // length) for room in rooms)
            if count > places:
                said = Plural("{n} train, room for {places}.", "{n} trains, room for {places}.", count, places=places)
                longer = Text("This counts those of {length} m or more.", length=length)
                yield said if length == lengths[0] else Joined((said, longer), " ")
                return
        if lengths and sum(lengths) > (metres := sum(room for room in rooms if room >= lengths[0])):
            yield Text(
                "The trains are {length} m long in all, and the roads hold {room} m.", length=sum(lengths), room=metres
            )
            return


def _rooms(task: Task, at: int) -> list[float]:
    """A train that stands on a closed, dead or overfull track from the start may stay there."""
    yard, standing = task.yard, dict[str, float]()
    for train in task.trains:
        if train.due is None and (train.failed or train.track not in task.night.no_stabling):
            standing[train.track] = standing.get(train.track, 0) + train.build.length_m
    dead = task.situation.dead if all(train.build.collectors for train in task.trains if train.due) else frozenset()
    open_roads = {
        road: yard.room[road] for road in yard.roads if road not in dead and not task.is_closed(road, at, at + 1)
    }
    return [max(open_roads.get(track, 0), standing.get(track, 0)) for track in {*open_roads, *standing}]


def no_way_in(task: Task, choices: Choices) -> Iterator[Text]:
    for train, ways in zip(task.trains, choices.ways_in, strict=True):
        if ways:
            continue
        values = {"stock": train.id, "length": train.build.length_m, "track": train.track}
        if pinned := train.pinned:
            yield Text(
                "Train {stock} is pinned to track {road}, which it cannot reach or does not fit.", road=pinned, **values
            )
        elif train.work:
            jobs = Joined(work.job for work in train.work)
            yield Text(
                "Train {stock} ({length} m) has no way from track {track} through its jobs ({jobs}) to a road.",
                jobs=jobs,
                **values,
            )
        else:
            yield Text("Train {stock} ({length} m) has no way from track {track} to a road that it fits.", **values)


def match_duties(task: Task, choices: Choices) -> list[int]:
    """A duty, or none, for each train, close to the earlier plan. Raises Unworkable if a duty has no train."""
    trains, duties = task.trains, [NO_DUTY] * len(task.trains)

    def able(duty: int) -> list[int]:
        at, name = task.duties[duty].at, task.duties[duty].duty
        found = (
            number
            for number in range(len(trains))
            if duty in task.may_take[number]
            and any(choices.ways_out(number, duty, road) for road in choices.ways_in[number])
        )
        # The last in is the first out of a dead end.
        return sorted(
            found, key=lambda n: (trains[n].duty_before != name, trains[n].ready > at, bool(trains[n].duty_before), -n)
        )

    candidates = [able(duty) for duty in range(len(task.duties))]

    def assign(duty: int, tried: set[int]) -> bool:
        for number in sorted(candidates[duty], key=lambda n: duties[n] != NO_DUTY):
            if number not in tried:
                tried.add(number)
                if duties[number] == NO_DUTY or assign(duties[number], tried):
                    duties[number] = duty
                    return True
        return False

    def send_out(number: int, tried: set[int]) -> bool:
        for duty, able_trains in enumerate(candidates):
            if number in able_trains and duty not in tried:
                tried.add(duty)
                if duty not in duties or send_out(duties.index(duty), tried):
                    duties[number] = duty
                    return True
        return False

    # Those that come back have to go. Once a train has a duty, it may be given another but never none.
    for number, train in enumerate(trains):
        if train.back_at is not None and not send_out(number, set()):
            raise Unworkable(_never_leaves(train))
    # Duties of the earlier plan come first, so that one which has lost its train takes a spare.
    kept = {train.duty_before for train in trains if not train.failed}
    for duty, departure in sorted(enumerate(task.duties), key=lambda one: one[1].duty not in kept):
        if duty not in duties and not assign(duty, rivals := set[int]()):
            if not rivals and any(duty in may_take for may_take in task.may_take):
                raise Unworkable(
                    Text(
                        "No train has a way out to track {track}, for duty {duty}.",
                        track=departure.track,
                        duty=departure.duty,
                    )
                )
            raise Unworkable(_too_few(task, departure.type))
    return duties


def _too_few(task: Task, kind: str | None) -> Text:
    trains = sum(not train.failed and kind in (None, train.type) for train in task.trains)
    types = {train.id: train.type for train in task.trains}
    duties = sum(kind in (None, duty.type, types.get(duty.train or "")) for duty in task.duties)
    if duties <= trains:
        return Text("Too few of the trains can get out to their duties.")
    if kind is None:
        return Plural("{n} duty, trains for {trains}.", "{n} duties, trains for {trains}.", duties, trains=trains)
    return Plural(
        "{n} duty for type {type}, trains for {trains}.",
        "{n} duties for type {type}, trains for {trains}.",
        duties,
        type=kind,
        trains=trains,
    )


def fault_in_words(task: Task, fault: Fault) -> Text:
    values = {"stock": task.trains[fault.train].id, "track": fault.track}
    if fault.kind == "blocked" and fault.other is not None and fault.leg:
        time, other = clock_of(fault.leg.at)[:5], task.trains[fault.other].id
        return Text(
            "At {time}, train {other} on track {track} is in the way of train {stock}.",
            time=time,
            other=other,
            **values,
        )
    wordings = {
        "no_room": Text("Track {track} has no room for train {stock}.", **values),
        "closed": Text("Train {stock} needs track {track} while that is closed.", **values),
        "left_standing": Text("Train {stock} cannot be got off track {track} in time.", **values),
        "off_its_road": Text("Train {stock} cannot be stabled on track {track}, to which it is pinned.", **values),
    }
    return wordings.get(fault.kind) or Text("Train {stock} cannot come in by track {track} in its turn.", **values)
