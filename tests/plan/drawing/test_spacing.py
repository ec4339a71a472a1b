from itertools import combinations, product
from random import Random

import pytest

from operations.plan.drawing.spacing import Spacing


@pytest.mark.parametrize("seed", range(20))
def test_spacing_is_as_snug_as_any_found_by_trying_everything(seed):
    chance = Random(seed)
    pairs = [pair for pair in combinations(range(5), 2) if chance.random() < 0.6]
    gaps = [(*pair, chance.randint(0, 1), chance.choice([0, 1, 5])) for pair in pairs]
    spacing = Spacing()
    for gap in gaps:
        spacing.keep(*gap)

    def cost(places):
        if any(places[after] - places[before] < least for before, after, least, _ in gaps):
            return float("inf")
        return sum(weight * (places[after] - places[before]) for before, after, _, weight in gaps)

    assert cost(spacing.solve()) == min(map(cost, product(range(5), repeat=5)))
