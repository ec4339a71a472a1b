"""Balloon loops, wyes and rings need a track that doubles back; any other layout should have none."""

from collections import Counter
from heapq import heappop, heappush
from random import Random

from operations.plan.drawing.faces import Faces
from operations.plan.drawing.heading import turning_cost
from operations.plan.drawing.network import Leg, Node, free_key, reach, splice

BUDGET = 60_000
MOST_TRIES = 400


def avoid_turns(nodes: list[Node]) -> None:
    """Mirror parts of the network, keeping it planar, for as long as that does not add to the imbalance."""
    faces = Faces(nodes)
    best = _strain(faces)
    chance = Random(0)
    since_best: list[Node] = []
    for _ in range(min(MOST_TRIES, BUDGET // len(nodes))):
        if all(abs(imbalance) <= 1 for imbalance in faces.imbalance):
            break
        face = chance.choice([face for face, imbalance in enumerate(faces.imbalance) if imbalance])
        corners = [leg for leg in faces.walks[face] if len(leg.node.legs) > 2]
        if not corners:
            break
        part = _free_part(chance.choice(chance.choice(corners).node.legs), faces, chance)
        _mirror(part)
        trial = Faces(nodes) if part else faces
        if trial.flat and _strain(trial) <= best:
            since_best = [] if _strain(trial) < best else since_best + part
            faces, best = trial, _strain(trial)
        else:
            _mirror(part)
    _mirror(since_best)


def _strain(faces: Faces) -> int:
    return sum(map(abs, faces.imbalance))


def _mirror(nodes: list[Node]) -> None:
    for node in nodes:
        node.mirror()


def _free_part(leg: Leg, faces: Faces, chance: Random) -> list[Node]:
    others = [piece for piece in faces.cut(leg) if piece is not leg.piece]
    if others:
        return reach(leg.node, [leg.piece, chance.choice(others)])
    return [leg.node] if len(faces.beside(leg)) == 1 else []


def add_turns(nodes: list[Node]) -> None:
    """Balance the faces: each turn lends a sharp corner to one and a blunt one to its neighbour."""
    faces = Faces(nodes)
    turns: Counter[Leg] = Counter()
    for face in range(len(faces.walks)):
        while faces.imbalance[face] < 0:
            for leg in _way_to_spare_corner(faces, face):
                if turns[leg.other]:
                    turns[leg.other] -= 1
                else:
                    turns[leg] += 1
    for leg, number in turns.items():
        for _ in range(number):
            nodes.append(turn := Node.with_legs("turn", free_key(nodes, "turn", leg.piece), [], ["", ""]))
            splice(leg, turn.east[1], turn.east[0])


def _way_to_spare_corner(faces: Faces, start: int) -> list[Leg]:
    heap = [(0, start)]
    cost, entered = {start: 0}, dict[int, Leg]()
    while faces.imbalance[(nearest := heappop(heap))[1]] <= 0:
        distance, face = nearest
        for leg in faces.walks[face] if distance == cost[face] else ():
            beyond, further = faces.of[leg.other], distance + turning_cost(leg)
            if further < cost.get(beyond, further + 1):
                cost[beyond], entered[beyond] = further, leg
                heappush(heap, (further, beyond))
    face, way = nearest[1], []
    faces.imbalance[face] -= 1
    faces.imbalance[start] += 1
    while face != start:
        way.append(entered[face])
        face = faces.of[entered[face]]
    return way
