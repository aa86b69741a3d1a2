"""Single queries, on planners that are kept warm between them."""

from __future__ import annotations

import copy
import functools
import os
import threading
from typing import TYPE_CHECKING, overload

from ._fleet import FleetProblem, FleetResult
from ._fleet_planner import plan_fleet
from ._planner import GuessLike, Planner, as_guess
from ._problem import Problem, ProblemLike, as_problem
from ._result import Result
from ._robot import Robot
from ._settings import ParsedSettings, Settings
from ._trajectory import Trajectory

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Pool:
    """One robot's planners, as many as have been at work at once. They share its primitives."""

    def __init__(self, robot: Robot, original: Planner | None = None) -> None:
        self._robot = robot
        self._original = original
        self._idle: list[Planner] = []
        self._lock = threading.Lock()

    def original(self) -> Planner:
        """The planner that the others are copies of. It answers no query."""
        with self._lock:
            if self._original is None:
                self._original = Planner(self._robot)
            return self._original

    def _take(self) -> Planner:
        try:
            return self._idle.pop()
        except IndexError:
            original = self.original()
            with self._lock:
                return copy.copy(original)

    def answer(self, problem: Problem, settings: ParsedSettings, guess: Trajectory | None = None) -> Result:
        planner = self._take()
        result = planner._answer(problem, settings, guess)
        self._idle.append(planner)
        return result

    def answer_each(self, problems: list[tuple[Problem, int]], settings: ParsedSettings) -> list[Result]:
        planner = self._take()
        results = planner._answer_each(problems, settings)
        self._idle.append(planner)
        return results

    def __reduce__(self) -> tuple[object, ...]:
        return Pool, (self._robot, self.original())


@functools.lru_cache(maxsize=8)
def pool_for(robot: Robot) -> Pool:
    return Pool(robot)


# A thread that holds a pool's lock does not exist in the child.
os.register_at_fork(after_in_child=pool_for.cache_clear)


@overload
def plan(problem: FleetProblem, **settings: Unpack[Settings]) -> FleetResult: ...
@overload
def plan(problem: ProblemLike, **settings: Unpack[Settings]) -> Result: ...
def plan(problem: ProblemLike | FleetProblem, **settings: Unpack[Settings]) -> Result | FleetResult:
    """Finds a verified trajectory for a Problem, or for whatever `load_problem` takes.

    For a FleetProblem it finds one for each robot, and returns a FleetResult.

    `Settings` lists the keywords. A robot's first plan also makes and caches its motion primitives. Other
    threads run during a query, and Ctrl-C raises KeyboardInterrupt.
    """
    if isinstance(problem, FleetProblem):
        return plan_fleet(problem, ParsedSettings(settings))
    problem, parsed = as_problem(problem), ParsedSettings(settings)
    return pool_for(problem.robot).answer(problem, parsed)


def repair(problem: ProblemLike, guess: GuessLike, **settings: Unpack[Settings]) -> Result:
    """Makes a rough trajectory valid, without searching.

    The guess is a Trajectory, a file, or just rows of states or of positions. It may jump, collide, lack
    actions and have any `dt`.
    """
    problem, parsed = as_problem(problem), ParsedSettings(settings)
    return pool_for(problem.robot).answer(problem, parsed, as_guess(guess, problem.robot))
