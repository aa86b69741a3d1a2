# The extension, src/python. An enumeration is passed as its index, and a struct as a tuple of its members.

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

# Converting a pathlib.Path would run Python code; see src/python/gil.hpp.
_Path: TypeAlias = str | bytes
_Numbers: TypeAlias = Sequence[float]
_Cell: TypeAlias = Sequence[int]
_Rows: TypeAlias = NDArray[np.float64]
_Flags: TypeAlias = NDArray[np.uint8]
_Trajectory: TypeAlias = tuple[float, _Rows, _Rows]
_Trace: TypeAlias = tuple[Sequence[_Rows], Sequence[_Rows], _Rows]
_Stats: TypeAlias = tuple[float, float, float, int, int, int, int, Sequence[tuple[float, float]]]
_RideStats: TypeAlias = tuple[float | None, float | None, int | None]
_Places: TypeAlias = Sequence[tuple[_Numbers, _Numbers]]
_Pose: TypeAlias = tuple[str, _Numbers, _Numbers, float, float]
_Goal: TypeAlias = tuple[_Numbers, _Numbers, _Places, _Pose | None]
_Answer: TypeAlias = tuple[int, str, _Stats, _Trajectory | None, _Trace | None, list[int], int]
_Points: TypeAlias = Sequence[_Numbers]
_Obstacle: TypeAlias = tuple[
    int, _Numbers, _Numbers, float, _Points, _Numbers, _Numbers, _Numbers, Sequence[_Numbers]
]
_Preferences: TypeAlias = tuple[float | None, float | None, float | None, float | None, float | None, str]
_Problem: TypeAlias = tuple[Robot, str, Environment, _Numbers, _Goal, str, float, _Preferences | None]
_Fleet: TypeAlias = tuple[
    list[tuple[Robot, str, _Numbers, _Goal, float]], Environment, float, str, _Preferences | None
]
_Callbacks: TypeAlias = dict[str, Callable[[Any], object]]

version: str

class InputError(ValueError):
    """Bad input. The message names the file if there is one, the key and the cause."""

class CancelFlag:
    """Ends the queries that were given it as `cancel`."""

    def set(self) -> None:
        """Ends them. Any thread may call it."""
    def is_set(self) -> bool: ...

class Robot:
    name: str
    dt: float
    state: list[tuple[str, int, float, float]]
    control: list[tuple[str, int, float, float]]
    fingerprint: int
    dimensions: int
    def body_sizes(self) -> _Rows: ...
    def body_corners(self) -> list[_Points]: ...
    def link_shapes(self) -> list[tuple[str, list[tuple[str, list[float], list[float], _Rows]]]]: ...
    def poses_at(self, state: _Numbers, /) -> _Rows: ...
    def step(self, state: _Numbers, control: _Numbers, /) -> list[float]: ...
    def distance(self, a: _Numbers, b: _Numbers, /) -> float: ...

class Grid:
    dimensions: int
    def __init__(
        self,
        counts: _Cell,
        resolution: float,
        origin: _Numbers,
        yaw: float,
        enclosed: bool,
        blocked: _Flags,
        /,
    ) -> None: ...
    @staticmethod
    def from_points(points: _Rows, resolution: float, /) -> Grid: ...
    def layout(self) -> tuple[list[int], float, list[float], float, bool]: ...
    def min(self) -> list[float]: ...
    def max(self) -> list[float]: ...
    def packed(self) -> bytes: ...
    def equals(self, other: Grid, /) -> bool: ...
    def patched(self, first: _Cell, counts: _Cell, blocked: _Flags, /) -> Grid: ...

class Environment:
    def __init__(
        self,
        min: _Numbers,
        max: _Numbers,
        obstacles: Sequence[_Obstacle],
        margin: float,
        map: Grid | None,
        height_band: _Numbers,
        boundary: _Points,
        extra_maps: Sequence[Grid],
        /,
    ) -> None: ...
    def fields(
        self,
    ) -> tuple[_Numbers, _Numbers, list[_Obstacle], float, Grid, _Numbers, _Points, list[Grid]]: ...

class Problem:
    def __init__(
        self,
        robot: Robot,
        environment: Environment,
        start: _Numbers,
        goal: _Goal,
        name: str,
        recover_within: float,
        /,
    ) -> None: ...
    def map_boxes(self) -> _Rows: ...
    def integration_warning(self, trajectory: _Trajectory, /) -> str: ...
    def ride_stats(self, trajectory: _Trajectory, /) -> _RideStats: ...
    def check(self, trajectory: _Trajectory, /) -> list[tuple[int, int, float, float, str]]: ...

class FleetProblem:
    def __init__(
        self,
        robots: Sequence[tuple[Robot, _Numbers, _Goal, float]],
        environment: Environment,
        separation: float,
        name: str,
        /,
    ) -> None: ...
    def check(
        self, trajectories: Sequence[_Trajectory], /
    ) -> list[tuple[int, int, float, float, str, int, int | None]]: ...

class Settings:
    seed: int
    recover_within: float
    def __init__(self, keywords: dict[str, str | None], other_keywords: Sequence[str], /) -> None: ...
    @staticmethod
    def names() -> list[str]: ...

class Planner:
    def __init__(
        self,
        robot: Robot,
        cache_directory: _Path,
        motions: Sequence[_Trajectory],
        on_progress: Callable[[float], object],
        /,
    ) -> None: ...
    def copy(self) -> Planner: ...
    def set_environment(self, environment: Environment, /) -> None: ...
    def patch_map(self, first: _Cell, counts: _Cell, blocked: _Flags, /) -> None: ...
    def primitives(self) -> list[_Trajectory]: ...
    def query(
        self,
        start: _Numbers,
        goal: _Goal,
        recover_within: float,
        preferences: _Preferences | None,
        guess: _Trajectory | None,
        old: _Trajectory | None,
        settings: Settings,
        cancel: CancelFlag,
        callbacks: _Callbacks,
        /,
    ) -> _Answer: ...
    def query_each(
        self,
        questions: Sequence[tuple[Environment | None, _Numbers, _Goal, float, _Preferences | None, int]],
        settings: Settings,
        cancel: CancelFlag,
        callbacks: _Callbacks,
        /,
    ) -> list[_Answer]: ...

class FleetPlanner:
    def __init__(self, cache_directory: _Path, on_progress: Callable[[float], object], /) -> None: ...
    def query(
        self,
        problem: FleetProblem,
        preferences: _Preferences | None,
        settings: Settings,
        cancel: CancelFlag,
        callbacks: _Callbacks,
        /,
    ) -> tuple[int, str, _Stats, list[_Trajectory], list[int]]: ...

def robot_colour(index: int, /) -> str: ...
def built_in_robot_names() -> list[str]: ...
def default_cache_directory() -> bytes: ...
def validate(robot: Robot, environment: Environment, start: _Numbers, goal: _Goal, /) -> None: ...
def pose_goal(arm: Robot, pose: _Pose, /) -> _Goal: ...
def validate_preferences(robot: Robot, preferences: _Preferences, /) -> None: ...
def validate_trajectory(robot: Robot, trajectory: _Trajectory, /) -> None: ...
def tracking_gains(robot: Robot, trajectory: _Trajectory, error: _Numbers, control: _Numbers, /) -> _Rows: ...
def tracking_error(robot: Robot, state: _Numbers, reference: _Numbers, /) -> list[float]: ...
def load_problem(path: _Path, models: _Path, /) -> _Problem: ...
def parse_problem(text: str, models: _Path, /) -> _Problem: ...
def load_fleet(path: _Path, models: _Path, /) -> _Fleet: ...
def parse_fleet(text: str, models: _Path, /) -> _Fleet: ...
def load_trajectories(path: _Path, problem: FleetProblem, /) -> list[_Trajectory]: ...
def load_robot(name_or_path: _Path, models: _Path, /) -> tuple[Robot, str]: ...
def parse_robot(name: str, text: str, warn: bool, /) -> Robot: ...
def load_map(
    path: _Path, unknown_blocks: bool, resolution: float | None, scale: float, pose: _Numbers, /
) -> Grid: ...
def load_trajectory(path: _Path, robot: Robot, /) -> _Trajectory: ...
def load_guess(path: _Path, robot: Robot, /) -> _Trajectory: ...
def copy_primitives(robot: Robot, source: _Path, target: _Path, /) -> None: ...
def load_primitives(path: _Path, robot: Robot, /) -> list[_Trajectory]: ...
def save_trajectory(path: _Path, robot: Robot, trajectory: _Trajectory, gains: _Rows, /) -> None: ...
def save_result(
    path: _Path,
    problem: Problem,
    trajectory: _Trajectory,
    stats: _Stats,
    via_steps: Sequence[int],
    via_passed: int,
    gains: _Rows,
    /,
) -> None: ...
def save_trajectories(
    path: _Path, problem: FleetProblem, trajectories: Sequence[_Trajectory], gains: Sequence[_Rows], /
) -> None: ...
def save_fleet_result(
    path: _Path,
    problem: FleetProblem,
    trajectories: Sequence[_Trajectory],
    stats: _Stats,
    gains: Sequence[_Rows],
    /,
) -> None: ...
def save_primitives(path: _Path, primitives: Sequence[_Trajectory], /) -> None: ...
@overload
def save_picture(path: _Path, problem: Problem, trajectory: _Trajectory, trace: _Trace, /) -> None: ...
@overload
def save_picture(path: _Path, problem: FleetProblem, trajectories: Sequence[_Trajectory], /) -> None: ...
@overload
def draw_svg(problem: Problem, trajectory: _Trajectory, trace: _Trace, /) -> str: ...
@overload
def draw_svg(problem: FleetProblem, trajectories: Sequence[_Trajectory], /) -> str: ...
@overload
def draw_html(problem: Problem, trajectory: _Trajectory, trace: _Trace, /) -> str: ...
@overload
def draw_html(problem: FleetProblem, trajectories: Sequence[_Trajectory], /) -> str: ...
def write_whole(path: _Path, data: bytes, /) -> None: ...
