"""Trajectories on disk. A file is written whole or not at all."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any, overload

from numpy.typing import ArrayLike

from . import _native
from ._fleet import FleetProblem, FleetResult
from ._native import InputError
from ._problem import Problem, native_of
from ._result import Result
from ._robot import RobotLike, as_robot
from ._trajectory import Trajectory, fields_of, fields_of_each, trajectory_of
from ._values import NO_ROWS, Array, FilePath, as_array, as_instance, as_path, as_rows


def load_trajectory(path: FilePath, robot: RobotLike) -> Trajectory:
    """Reads YAML, JSON or CSV, with K + 1 states and K actions that fit the robot."""
    return trajectory_of(_native.load_trajectory(as_path(path, "path"), as_robot(robot)._native))


def load_trajectories(path: FilePath, problem: FleetProblem) -> list[Trajectory]:
    """Reads one trajectory for each of a fleet's robots."""
    fleet = as_instance(problem, FleetProblem, "problem")._native
    return [trajectory_of(each) for each in _native.load_trajectories(as_path(path, "path"), fleet)]


def load_guess(path: FilePath, robot: RobotLike) -> Trajectory:
    """Reads a rough trajectory to repair. It may lack actions, have any `dt`, and give only positions."""
    return trajectory_of(_native.load_guess(as_path(path, "path"), as_robot(robot)._native))


def load_primitives(path: FilePath, robot: RobotLike) -> list[Trajectory]:
    """Reads motion primitives in Dynoplan's MessagePack format, for `Planner`."""
    return [
        trajectory_of(each)
        for each in _native.load_primitives(as_path(path, "path"), as_robot(robot)._native)
    ]


def save_primitives(path: FilePath, primitives: Iterable[Trajectory]) -> None:
    """Writes motion primitives in that format."""
    _native.save_primitives(as_path(path, "path"), [fields_of(each) for each in primitives])


def _gain_rows(gains: ArrayLike | None) -> Array:
    array = NO_ROWS if gains is None else as_array(gains, "gains")
    return as_rows(
        array.reshape(len(array), math.prod(array.shape[1:])) if array.ndim == 3 else array, "gains"
    )


def save_trajectory(
    path: FilePath, robot: RobotLike, trajectory: Trajectory, gains: ArrayLike | None = None
) -> None:
    """Writes JSON or CSV if the extension says so, and otherwise YAML. `gains` are `tracking_gains`'."""
    _native.save_trajectory(
        as_path(path, "path"), as_robot(robot)._native, fields_of(trajectory), _gain_rows(gains)
    )


def _gains_of_each(gains: Iterable[ArrayLike] | None) -> list[Array]:
    return [] if gains is None else [_gain_rows(each) for each in gains]


def save_trajectories(
    path: FilePath,
    problem: FleetProblem,
    trajectories: Iterable[Trajectory],
    gains: Iterable[ArrayLike] | None = None,
) -> None:
    """As `save_trajectory`, with a trajectory for each of a fleet's robots, and gains for each or none."""
    fleet = as_instance(problem, FleetProblem, "problem")._native
    _native.save_trajectories(
        as_path(path, "path"), fleet, fields_of_each(trajectories), _gains_of_each(gains)
    )


@overload
def save_result(path: FilePath, result: FleetResult, gains: Iterable[ArrayLike] | None = None) -> None: ...
@overload
def save_result(path: FilePath, result: Result, gains: ArrayLike | None = None) -> None: ...
def save_result(path: FilePath, result: Result | FleetResult, gains: Any = None) -> None:
    """Writes what `kinostitch plan` would. Raises NoTrajectoryError if the result is not solved."""
    if isinstance(result, FleetResult):
        motions = fields_of_each(result.trajectories)
        fleet = result.problem._native
        _native.save_fleet_result(as_path(path, "path"), fleet, motions, result.stats, _gains_of_each(gains))
        return
    motion = fields_of(as_instance(result, Result, "result").trajectory)
    problem = native_of(problem_of(result))
    _native.save_result(
        as_path(path, "path"),
        problem,
        motion,
        result.stats,
        result.via_steps,
        result.via_passed,
        _gain_rows(gains),
    )


def problem_of(result: Result) -> Problem:
    if result.problem is None:
        raise InputError(result.message)
    return result.problem
