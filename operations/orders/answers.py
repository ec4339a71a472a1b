"""What the API says of orders and of a station's state."""

from datetime import datetime
from typing import Any

from pydantic import BaseModel, Field

from operations.people.models import Station
from operations.rules.act import Lock, Position
from operations.rules.checks.moves import Proposal
from operations.rules.checks.path import points_to_set
from operations.rules.checks.speeds import Speed
from operations.rules.orders.kinds import KINDS
from operations.rules.station.contact_rail import rail_states
from operations.rules.station.desk import Desk
from operations.rules.station.state import Channel, Lie, Order, Path, Power, Securing, Stage, Step


class PathAnswer(BaseModel):
    tracks: list[str]
    points: dict[str, Position]
    crossings: list[str]
    flank: dict[str, Position] = Field(description="Held with the path, under an approved interlocking table.")

    @classmethod
    def of(cls, path: Path) -> "PathAnswer":
        return cls(tracks=list(path.tracks), points=path.points, crossings=list(path.crossings), flank=path.flank)


class OrderAnswer(BaseModel):
    id: str
    station: str
    number: int
    kind: str = Field(json_schema_extra={"enum": list(KINDS)})
    state: Stage
    text: str = Field(description="The order as spoken, in the station's language.")
    facts: dict[str, Any] = Field(description="What the recipient must repeat.")
    path: PathAnswer | None = Field(description="What a move still holds.")
    speed_reasons: list[str]
    director: str
    to: str
    channel: Channel
    issued_at: datetime
    awaited: str | None = Field(description="The login of whoever owes the next step.")
    awaited_step: Step | None
    waiting_since: datetime
    overdue: bool
    awaits_leader: bool
    stop: bool = Field(description="The recipient must stop and report how things stand.")
    reason: str | None = Field(description="Why it was cancelled or declined.")
    seen: bool = Field(default=False, description="The present recipient's own screen has shown it.")

    @classmethod
    def of(cls, station: Station, order: Order) -> "OrderAnswer":
        path = order.holds.path
        return cls(
            id=order.id,
            station=station.code,
            number=order.number,
            kind=order.kind,
            state=order.state,
            text=order.text,
            facts=order.facts,
            path=PathAnswer.of(path) if path.tracks else None,
            director=order.issuer.login,
            to=order.recipient.login,
            channel=order.channel,
            issued_at=order.issued_at,
            awaited=order.awaited.login if order.awaited else None,
            awaited_step=order.awaited_step,
            waiting_since=order.waiting_since,
            overdue=order.escalation > 0,
            awaits_leader=order.awaits_leader,
            stop=order.must_stop,
            reason=order.reason,
            seen=order.seen,
            **{"speed_reasons": []} | order.rules.details(order.task),
        )


class PointAnswer(BaseModel):
    position: Lie
    lock: Lock


class StockAnswer(BaseModel):
    stock: str
    length_m: int | float
    secured: Securing
    tail_on: str | None = Field(
        default=None, exclude_if=lambda track: track is None, description="Left out where nobody has said."
    )
    collectors: bool = Field(default=True, exclude_if=bool, description="Left out where the stock has them.")


class AlarmAnswer(BaseModel):
    id: int
    kind: str
    element: str | None
    element_kind: str | None
    text: str
    at: datetime
    order: str | None


class StateAnswer(BaseModel):
    seq: int = Field(description="The last journal entry that this state includes.")
    act: int | None = Field(description="The version in force.")
    posts: dict[str, str | None]
    keys: dict[str, str | None]
    points: dict[str, PointAnswer]
    tracks: dict[str, list[StockAnswer]] = Field(description="Stock from end `a` to end `b`.")
    open_orders: list[str]
    handovers: dict[str, str] = Field(description="By post, the successor to whom it is being handed.")
    hand_worked: dict[str, str] = Field(description="By point, who works it by crank handle.")
    leader: str | None
    alarms: list[AlarmAnswer]
    power: dict[str, Power] = Field(description="A section that a train may be feeding from another is unknown.")
    links: dict[str, list[str]] = Field(
        description="By power section, the shorting links on it. An empty list: there may be some, not yet numbered."
    )
    reminders_delayed: bool = Field(description="The broker or the worker is down. Orders still work.")

    @classmethod
    def of(cls, desk: Desk, language: str, *, reminders_delayed: bool) -> "StateAnswer":
        layout, state = desk.layout, desk.state
        return cls(
            seq=desk.last_seq,
            act=state.act,
            posts={post: state.holder(post) for post in layout.posts},
            keys={key: state.keys[key].login if key in state.keys else None for key in layout.keys},
            points={
                point: PointAnswer.model_validate(state.point(point), from_attributes=True) for point in layout.points
            },
            tracks={
                track: [
                    StockAnswer.model_validate(standing, from_attributes=True) for standing in state.standing(track)
                ]
                for track in layout.tracks
            },
            open_orders=[order.id for order in state.open_orders()],
            handovers={post: successor.login for post, successor in state.handovers.items()},
            hand_worked={point: by_hand.worker.login for point, by_hand in state.hand_worked.items()},
            leader=state.leader.login if state.leader else None,
            alarms=[
                AlarmAnswer(
                    id=alarm.id,
                    kind=alarm.kind,
                    element=alarm.element,
                    element_kind=alarm.element_kind,
                    text=alarm.text[language],
                    at=alarm.at,
                    order=alarm.order,
                )
                for alarm in state.alarms.values()
            ],
            power=rail_states(layout, state),
            links={section: list(links) for section, links in state.links.items()},
            reminders_delayed=reminders_delayed,
        )


class SpeedAnswer(BaseModel):
    speed_kmh: int
    reasons: list[str]

    @classmethod
    def of(cls, speed: Speed, language: str) -> "SpeedAnswer":
        return cls(speed_kmh=speed.kmh, reasons=[reason.say(language) for reason in speed.reasons])


class ProposalAnswer(BaseModel):
    path: PathAnswer | None
    speed: SpeedAnswer | None
    points_to_set: dict[str, Position] = Field(description="The points that lie wrong or lack their lock.")
    violations: list[dict[str, str | None]] = Field(description="As in a refusal. Empty if the order would be taken.")
    warnings: list[str] = Field(description="What would follow from the order, though nothing stands against it.")

    @classmethod
    def of(cls, desk: Desk, proposal: Proposal, language: str) -> "ProposalAnswer":
        move, speed = proposal.move, proposal.speed
        return cls(
            path=PathAnswer.of(move.path) if move else None,
            speed=SpeedAnswer.of(speed, language) if speed else None,
            points_to_set=points_to_set(desk.layout, desk.state, move.path) if move else {},
            violations=[violation.as_json(language) for violation in proposal.violations],
            warnings=[warning.say(language) for warning in proposal.warnings],
        )
