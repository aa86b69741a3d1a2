from __future__ import annotations

import copy
import dataclasses
import operator
import os
import tempfile
import threading
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._files import load_guess
from ._grid import cells_of, grid_of
from ._native import InputError
from ._preferences import preference_fields
from ._problem import Environment, GoalLike, Problem, goal_fields
from ._progress import primitives_bar
from ._result import STATUSES, Result, Trace, stats_of
from ._robot import Robot, RobotLike, as_robot
from ._settings import ParsedSettings, Settings
from ._trajectory import Trajectory, fields_of, trajectory_of
from ._values import FilePath, as_instance

if TYPE_CHECKING:
    from typing_extensions import Unpack

GuessLike: TypeAlias = Trajectory | FilePath | ArrayLike


class Planner:
    """Plans for one robot, and keeps its primitives, world and workspace between queries.

    It loads the robot's primitives from `cache_directory` ("" for no cache), or makes them, or takes those of
    `primitives`. It answers one query at a time. `copy.copy` gives a planner for another thread, which shares
    the primitives; a pickle carries them along.
    """

    def __init__(
        self,
        robot: RobotLike,
        environment: Environment | None = None,
        *,
        primitives: Iterable[Trajectory] = (),
        cache_directory: FilePath | None = None,
    ) -> None:
        robot = as_robot(robot)
        cache = _native.default_cache_directory() if cache_directory is None else os.fspath(cache_directory)
        with primitives_bar(robot.name) as on_progress:
            motions = [fields_of(each) for each in primitives]
            native = _native.Planner(robot._native, cache, motions, on_progress)
        self._adopt(robot, native, None, None if motions else cache)
        if environment is not None:
            self.set_environment(environment)

    def _adopt(
        self,
        robot: Robot,
        native: _native.Planner,
        environment: Environment | None,
        cache: str | bytes | None,
    ) -> Planner:
        self._robot, self._native, self._environment = robot, native, environment
        self._cache = cache  # None if the primitives were given.
        self._claim = _Claim()
        return self

    @property
    def robot(self) -> Robot:
        return self._robot

    @property
    def environment(self) -> Environment | None:
        """The world as it is now, with every patch."""
        return self._environment

    def primitives(self) -> list[Trajectory]:
        """The stored motion primitives. It first makes those that no query has needed yet."""
        return [trajectory_of(fields) for fields in self._native.primitives()]

    def set_environment(self, environment: Environment) -> None:
        """The next query indexes the new world, and counts that in its time."""
        with self._claim:
            self._native.set_environment(as_instance(environment, Environment, "environment")._native)
            self._environment = environment

    def patch_map(self, first: Sequence[int], blocked: ArrayLike) -> None:
        """Rewrites a box of the map's cells, and merges only those around it anew.

        `first` is the box's lowest cell, as (x, y) or (x, y, z). `blocked` is indexed as a Grid's is.
        """
        with self._claim:
            if self._environment is None or (grid := self._environment.map) is None:
                raise InputError("there is no map to patch")
            counts, flags = cells_of(blocked)
            if not len(first) == flags.ndim == grid.dimensions:
                raise InputError(
                    f"the map is {grid.dimensions}D, but first is {len(first)}D and blocked {flags.ndim}D"
                )
            cell = (*map(operator.index, first), 0)[:3]
            patched = dataclasses.replace(
                self._environment, map=grid_of(grid._native.patched(cell, counts, flags))
            )
            self._native.patch_map(cell, counts, flags)
            self._environment = patched

    def plan(self, start: ArrayLike, goal: GoalLike, **settings: Unpack[Settings]) -> Result:
        """Finds a verified trajectory. `Settings` lists the keywords."""
        return self._answer(self._problem(start, goal), ParsedSettings(settings))

    def repair(
        self, start: ArrayLike, goal: GoalLike, guess: GuessLike, **settings: Unpack[Settings]
    ) -> Result:
        """Makes a rough trajectory valid, without searching; see `kinostitch.repair`."""
        return self._answer(
            self._problem(start, goal), ParsedSettings(settings), guess=as_guess(guess, self._robot)
        )

    def replan(
        self, start: ArrayLike, goal: GoalLike, old: Trajectory, **settings: Unpack[Settings]
    ) -> Result:
        """Repairs what is left of `old` from its state nearest to `start`; searches only if that fails.

        The waypoints that `old` has reached by that state count as passed. The planner remembers them until
        its next `plan` or `repair`, so a control loop can give the same goal each time. A solved result with
        no actions means that `start` is in the goal.
        """
        return self._answer(
            self._problem(start, goal), ParsedSettings(settings), old=as_instance(old, Trajectory, "old")
        )

    def _problem(self, start: ArrayLike, goal: GoalLike) -> Problem:
        if self._environment is None:
            raise InputError("the planner has no environment: call set_environment first")
        return Problem.__new__(Problem)._fill(self._robot, self._environment, start, goal)

    def _answer(
        self,
        problem: Problem,
        settings: ParsedSettings,
        guess: Trajectory | None = None,
        old: Trajectory | None = None,
    ) -> Result:
        problem = settings.applied_to(problem)
        if problem.environment is not self._environment:
            self.set_environment(problem.environment)
        with self._claim:
            answer = self._native.query(
                problem.start,
                goal_fields(problem.goal),
                problem.recover_within,
                preference_fields(problem.preferences),
                None if guess is None else fields_of(guess),
                None if old is None else fields_of(old),
                settings.native,
                settings.cancel,
                settings.callbacks,
            )
        return _result_of(answer, problem)

    def _answer_each(self, problems: Sequence[tuple[Problem, int]], settings: ParsedSettings) -> list[Result]:
        """Plans problems with their seeds, up to the first that would raise. No result holds its problem."""
        with self._claim:
            questions = []
            world, self._environment = self._environment, None
            for problem, seed in problems:
                changed = None if problem.environment is world else problem.environment._native
                goal, wishes = goal_fields(problem.goal), preference_fields(problem.preferences)
                questions.append((changed, problem.start, goal, problem.recover_within, wishes, seed))
                world = problem.environment
            answers = self._native.query_each(questions, settings.native, settings.cancel, settings.callbacks)
            if len(answers) == len(questions):
                self._environment = world
        return [_result_of(answer, None) for answer in answers]

    def __copy__(self) -> Planner:
        with self._claim:
            return Planner.__new__(Planner)._adopt(
                self._robot, self._native.copy(), self._environment, self._cache
            )

    def __getstate__(self) -> tuple[Any, ...]:
        if self._cache is not None:
            # Given primitives would hold the new planner to one pace, so it gets the cache's files.
            with tempfile.TemporaryDirectory() as folder:
                _native.copy_primitives(self._robot._native, self._cache, folder)
                files = {path.name: path.read_bytes() for path in Path(folder).iterdir()}
            return self._robot, self._environment, files
        # A primitive's other states follow from its first, and its actions are stored in single precision.
        _, states, actions = zip(*self._native.primitives())
        ends = np.cumsum([len(rows) for rows in actions])
        starts = np.stack([rows[:1] for rows in states])
        return self._robot, self._environment, starts, ends, np.concatenate(actions).astype(np.float32)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        if len(state) == 3:
            robot, environment, files = state
            with tempfile.TemporaryDirectory() as folder:
                for name, content in files.items():
                    (Path(folder) / name).write_bytes(content)
                Planner.__init__(self, robot, environment, cache_directory=folder)
            self._cache = ""
            return
        robot, environment, starts, ends, actions = state
        motions = zip(starts, np.split(actions.astype(np.float64), ends[:-1]))
        Planner.__init__(
            self, robot, environment, primitives=(Trajectory(robot.dt, *each) for each in motions)
        )


class _Claim:
    """Refuses a second user of a planner. Waiting would hang a callback that used its own planner."""

    def __init__(self) -> None:
        self._lock = threading.Lock()

    def __enter__(self) -> None:
        if not self._lock.acquire(blocking=False):
            raise RuntimeError("the planner is busy with a query; copy.copy gives one for another thread")

    def __exit__(self, *_: object) -> None:
        self._lock.release()


def _result_of(answer: _native._Answer, problem: Problem | None) -> Result:
    status, message, stats, motion, trace, via_steps, via_passed = answer
    if via_passed and problem is not None:
        problem = copy.copy(problem)
        vars(problem)["goal"] = dataclasses.replace(problem.goal, via=problem.goal.via[via_passed:])
    return Result(
        STATUSES[status],
        message,
        stats_of(stats),
        problem,
        None if trace is None else Trace(*trace),
        None if motion is None else trajectory_of(motion),
        tuple(via_steps),
        via_passed,
    )


def as_guess(guess: GuessLike, robot: Robot) -> Trajectory:
    if isinstance(guess, str | os.PathLike):
        return load_guess(guess, robot)
    return guess if isinstance(guess, Trajectory) else Trajectory(0, guess)
