"""Disjoint sets that also know whether two members are alike or opposite."""

from collections.abc import Hashable
from typing import Generic, TypeVar

Member = TypeVar("Member", bound=Hashable)


class Sets(Generic[Member]):
    def __init__(self) -> None:
        self._parent: dict[Member, tuple[Member, bool]] = {}
        self._size: dict[Member, int] = {}

    def find(self, member: Member) -> tuple[Member, bool]:
        """The set's representative, and whether the member is opposite to it."""
        opposite = False
        while member in self._parent:
            member, step = self._parent[member]
            opposite ^= step
        return member, opposite

    def unite(self, one: Member, other: Member, *, opposite: bool = False) -> bool:
        """False, with nothing changed, when the two are already in one set."""
        (small, first), (large, second) = self.find(one), self.find(other)
        if small == large:
            return False
        if self._size.get(small, 1) > self._size.get(large, 1):
            small, large = large, small
        self._parent[small] = (large, first ^ second ^ opposite)
        self._size[large] = self._size.get(large, 1) + self._size.get(small, 1)
        return True
