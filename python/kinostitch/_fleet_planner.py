"""Queries for fleets, on planners that are kept warm between them."""

import dataclasses
from collections.abc import Callable

from . import _native
from ._fleet import FleetProblem, FleetResult
from ._preferences import preference_fields
from ._progress import primitives_bar
from ._result import STATUSES, stats_of
from ._settings import ParsedSettings
from ._trajectory import trajectory_of

# As many as have been at work at once. Each has the primitives of its last fleet, and a list that holds the
# function which shows their progress.
_idle: list[tuple[_native.FleetPlanner, list[Callable[[float], None]]]] = []


def _take() -> tuple[_native.FleetPlanner, list[Callable[[float], None]]]:
    try:
        return _idle.pop()
    except IndexError:
        shown: list[Callable[[float], None]] = []
        return _native.FleetPlanner(_native.default_cache_directory(), lambda share: shown[0](share)), shown


def plan_fleet(problem: FleetProblem, settings: ParsedSettings) -> FleetResult:
    if settings.preferences is not None:
        problem = dataclasses.replace(problem, preferences=settings.preferences)
    planner, shown = _take()
    with primitives_bar("the fleet") as show:
        shown[:] = [show]
        status, message, stats, motions, unplaced = planner.query(
            problem._native,
            preference_fields(problem.preferences),
            settings.native,
            settings.cancel,
            settings.callbacks,
        )
    _idle.append((planner, shown))
    trajectories = tuple(map(trajectory_of, motions))
    return FleetResult(STATUSES[status], message, stats_of(stats), problem, tuple(unplaced), trajectories)
