"""Who is to set which points, and what each of them still needs."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from django.http import QueryDict

from operations.console.scene import Scene, digest, one_of
from operations.rules.act import Key, Point, Position, Post
from operations.rules.checks.points import SEEN_ONESELF, as_worked, job_violations, may_work
from operations.rules.checks.statements import points_channels
from operations.rules.errors import Rule, Violation
from operations.rules.orders.points import points_order
from operations.rules.roles import GROUND_STAFF, Person
from operations.rules.station.state import Channel, Order, Party, PointsJob, Purpose
from operations.rules.text import Text


@dataclass(slots=True)
class Task:
    """One order, or one throw from the panel. With no `worker`, nobody can be asked."""

    worker: Person | None
    on_panel: bool
    post: Post | None
    points: dict[str, Position] = field(default_factory=dict)
    violations: list[Violation] = field(default_factory=list)
    keys: list[tuple[Key, Party | None]] = field(default_factory=list)
    central: list[str] = field(default_factory=list)
    words: Text | None = None

    @property
    def ready(self) -> bool:
        return bool(self.worker) and not self.violations


@dataclass(slots=True)
class PointWork:
    """`choice` is of those who may work a point that has no post; `running` are orders already setting the rest."""

    tasks: list[Task]
    running: list[Order]
    choice: list[Person]
    worker: str
    clear: str
    witness: Person | None
    channel: str
    channels: tuple[Channel, ...]

    @property
    def ready(self) -> list[Task]:
        return [task for task in self.tasks if task.ready]

    @property
    def to_see_clear(self) -> list[str]:
        return [point for task in self.ready for point in task.central]

    @property
    def speaks(self) -> bool:
        return any(not task.on_panel for task in self.ready)

    @property
    def preview(self) -> str:
        tasks = [(task.worker and task.worker.login, task.on_panel, task.points) for task in self.ready]
        return digest(tasks, self.clear, self.channel)


def workers_of(scene: Scene, point: str) -> list[Person]:
    """Those who may work the point and all that move with it."""
    gang = [scene.layout.points[name] for name in scene.layout.gang(point)]
    return [person for person in scene.staff.values() if all(may_work(scene.desk, one, person) for one in gang)]


def throws_from_panel(scene: Scene, point: str) -> bool:
    """A throw locks nothing, so a point that the act wants locked takes an order even from its own post."""
    gang = [as_worked(scene.layout, scene.state, name) for name in scene.layout.gang(point)]
    return all(
        one.control == "central" and one.required_lock == "none" and may_work(scene.desk, one, scene.desk.person)
        for one in gang
    )


def channels_for(scene: Scene, points: Iterable[str]) -> tuple[Channel, ...]:
    """The usual one first. For a point on a crank handle, the points phone is only a stand-by (17.7)."""
    moved = [member for point in points for member in scene.layout.gang(point)]
    usual = "points_phone" if scene.state.hand_worked.keys().isdisjoint(moved) else "radio"
    return tuple(sorted(points_channels(scene.layout, scene.state, moved), key=lambda channel: channel != usual))


def share_out(
    scene: Scene,
    points: Mapping[str, Position],
    answers: QueryDict,
    driver: Person | None,
    purpose: Purpose = "shunting",
) -> PointWork:
    layout = scene.layout
    running = [
        order
        for order in scene.state.open_orders()
        if any(points.get(point) == position for point, position in order.holds.setting.items())
    ]
    in_hand = {point: position for order in running for point, position in order.holds.setting.items()}
    witnesses = tuple(person.login for person in scene.having(*GROUND_STAFF))
    clear = one_of(answers, "clear", (*SEEN_ONESELF, *witnesses))
    witness = None if clear in SEEN_ONESELF else scene.staff[clear]
    channels = channels_for(scene, [point for point in points if in_hand.get(point) != points[point]])
    work = PointWork([], running, [], "", clear, witness, one_of(answers, "points_channel", channels), channels)
    preferred = (answers.get("worker"), driver and driver.login)
    tasks: dict[tuple[str, bool], Task] = {}
    for point, position in points.items():
        if in_hand.get(point) == position:
            continue
        post, on_panel = layout.posts.find(layout.points[point].post), throws_from_panel(scene, point)
        if point in scene.state.hand_worked:
            post = None
        able = [scene.desk.person] if on_panel else workers_of(scene, point)
        worker = next((one for login in preferred for one in able if one.login == login), next(iter(able), None))
        if worker and len(able) > 1:
            work.choice, work.worker = list(dict.fromkeys((*work.choice, *able))), worker.login
        by = worker.login if worker else f":{post.id if post else ''}"
        task = tasks.setdefault((by, on_panel), Task(worker, on_panel, post))
        task.points.update(dict.fromkeys(layout.gang(point), position))
    work.tasks = [_checked(scene, task, work, purpose) for task in tasks.values()]
    return work


def _checked(scene: Scene, task: Task, work: PointWork, purpose: Purpose) -> Task:
    points = [as_worked(scene.layout, scene.state, name) for name in task.points]
    job = PointsJob(task.points, {point.id: point.required_lock for point in points}, purpose, work.clear)
    task.central = [point.id for point in points if point.control == "central"]
    task.words = points_order(job)
    if task.worker:
        task.violations = list(job_violations(scene.desk, job, task.worker, work.witness))
        lacking = {violation.element for violation in task.violations if violation.rule == Rule.KEY_NOT_ISSUED}
        task.keys = keys_of(scene, [point for point in points if point.id in lacking])
    return task


def keys_of(scene: Scene, points: list[Point]) -> list[tuple[Key, Party | None]]:
    keys = {key.id: key for point in points if (key := scene.layout.keys.find(point.key))}
    return [(key, scene.state.keys.get(key.id)) for key in keys.values()]
