"""The move planner: the shortest safe way for a train to a track, as steps that the rules would accept."""

from operations.planner.moves import plan_moves
from operations.planner.steps import Plan, PlanRequest, PlanStep

__all__ = ["Plan", "PlanRequest", "PlanStep", "plan_moves"]
