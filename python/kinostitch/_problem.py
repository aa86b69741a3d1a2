import math
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple, dataclass
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._grid import Grid, grid_of
from ._native import InputError
from ._preferences import Preferences, checked_preferences
from ._robot import Robot, RobotLike, as_robot
from ._values import (
    NO_ROWS,
    FilePath,
    Numbers,
    as_instance,
    as_json,
    as_number,
    as_numbers,
    as_path,
    as_points,
)

_Shape: TypeAlias = Literal["box", "sphere", "cylinder", "polygon", "capsule"]
_SHAPES = get_args(_Shape)


@dataclass(frozen=True, init=False)
class Obstacle:
    """A "box", whose `size` is its full edge lengths; a "sphere", whose `size` is its radius; or a "cylinder"
    or a "capsule", whose `size` is its radius and its height without the caps. `angle` turns it about the
    vertical, or else the quaternion `orientation` (x, y, z, w) turns it any way.

    A "polygon" has only `points`, in the world's frame, and in space perhaps the `heights` of its bottom and
    top.

    It moves if it has a `velocity`, or in place of that and `center` a `path`: rows of a time, a place and
    perhaps an angle. Time 0 is a trajectory's first state.
    """

    shape: _Shape
    center: Numbers
    size: Numbers
    angle: float
    # The defaults also serve pickles that have no such fields.
    points: tuple[Numbers, ...] = ()
    heights: Numbers = ()
    orientation: Numbers = ()
    velocity: Numbers = ()
    path: tuple[Numbers, ...] = ()

    def __init__(
        self,
        shape: _Shape,
        center: ArrayLike = (),
        size: ArrayLike = (),
        angle: float = 0,
        points: ArrayLike = (),
        heights: ArrayLike = (),
        orientation: ArrayLike = (),
        velocity: ArrayLike = (),
        path: Iterable[ArrayLike] = (),
    ) -> None:
        if shape not in _SHAPES:
            raise InputError(f"shape: {shape!r:.60} is not one of {', '.join(_SHAPES)}")
        vars(self).update(
            shape=shape,
            center=as_numbers(center, "center"),
            size=as_numbers(size, "size"),
            angle=as_number(angle, "angle"),
            points=as_points(points, "points"),
            heights=as_numbers(heights, "heights"),
            orientation=as_numbers(orientation, "orientation"),
            velocity=as_numbers(velocity, "velocity"),
            path=tuple(as_numbers(row, "path") for row in path),
        )


def _extent(grid: Grid | None, boundary: Sequence[Numbers]) -> tuple[Numbers, Numbers]:
    low, high = (grid.min, grid.max) if grid else ((), ())
    if not boundary:
        return low, high
    least = np.maximum(np.min(boundary, axis=0), low[:2] or -math.inf)
    most = np.minimum(np.max(boundary, axis=0), high[:2] or math.inf)
    return (*least.tolist(), *low[2:]), (*most.tolist(), *high[2:])


@dataclass(frozen=True, init=False)
class Environment:
    """The world. `min` and `max` bound the robot's position, not its outline, and default to what the
    extents of the map and the boundary have in common.

    `margin` is the distance to keep from every obstacle and blocked cell. A robot in the plane on a 3D map
    needs `height_band`, the lowest and the highest z at which cells block it.

    The robot's whole outline stays inside the polygon `boundary`. `extra_maps`, such as a keep-out mask,
    block as `map` does.
    """

    min: Numbers
    max: Numbers
    obstacles: tuple[Obstacle, ...]
    margin: float
    map: Grid | None
    height_band: Numbers
    boundary: tuple[Numbers, ...]
    extra_maps: tuple[Grid, ...]

    def __init__(
        self,
        min: ArrayLike | None = None,
        max: ArrayLike | None = None,
        obstacles: Iterable[Obstacle] = (),
        margin: float = 0,
        map: Grid | None = None,
        height_band: ArrayLike | None = None,
        boundary: ArrayLike | None = None,
        extra_maps: Iterable[Grid] = (),
    ) -> None:
        if map is not None:
            as_instance(map, Grid, "map")
        corners = as_points(boundary, "boundary")
        low, high = _extent(map, corners)
        vars(self).update(
            min=low if min is None else as_numbers(min, "min"),
            max=high if max is None else as_numbers(max, "max"),
            obstacles=tuple(as_instance(obstacle, Obstacle, "obstacles") for obstacle in obstacles),
            margin=as_number(margin, "margin"),
            map=map,
            height_band=as_numbers(height_band, "height_band"),
            boundary=corners,
            extra_maps=tuple(as_instance(grid, Grid, "extra_maps") for grid in extra_maps),
        )
        fields = [
            (
                _SHAPES.index(each.shape),
                each.center,
                each.size,
                each.angle,
                each.points,
                each.heights,
                each.orientation,
                each.velocity,
                each.path,
            )
            for each in self.obstacles
        ]
        cells = map._native if map else None
        self._native: _native.Environment
        vars(self)["_native"] = _native.Environment(
            self.min,
            self.max,
            fields,
            self.margin,
            cells,
            self.height_band,
            corners,
            [grid._native for grid in self.extra_maps],
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Environment, (
            self.min,
            self.max,
            self.obstacles,
            self.margin,
            self.map,
            self.height_band,
            self.boundary,
            self.extra_maps,
        )


@dataclass(frozen=True, init=False)
class LinkPose:
    """Where a link of an arm is to be, in the frame of its root link.

    Without an `orientation`, a quaternion (x, y, z, w), the link may face any way. The tolerances are a
    distance and an angle in radians, and one below 1e-3 counts as 1e-3.
    """

    link: str
    position: Numbers
    orientation: Numbers
    position_tolerance: float
    orientation_tolerance: float

    def __init__(
        self,
        link: str,
        position: ArrayLike,
        orientation: ArrayLike | None = None,
        position_tolerance: float = 0,
        orientation_tolerance: float = 0,
    ) -> None:
        if not isinstance(link, str):
            raise TypeError(f"link: expected a name, but found {type(link).__name__}")
        vars(self).update(
            link=link,
            position=as_numbers(position, "position"),
            orientation=as_numbers(orientation, "orientation"),
            position_tolerance=as_number(position_tolerance, "position_tolerance"),
            orientation_tolerance=as_number(orientation_tolerance, "orientation_tolerance"),
        )


@dataclass(frozen=True, init=False)
class Goal:
    """A state to reach, or a region around it.

    `tolerance` says how far each entry may miss. None in `state`, or an infinite tolerance, leaves an entry
    free. `via` lists waypoints to pass, in order, each a Goal or a state. An arm's last state must
    also put a link at `pose`, if there is one; see `pose_goal`.
    """

    state: Numbers
    tolerance: Numbers
    # The defaults also serve pickles that have no such fields.
    via: tuple["Goal", ...] = ()
    pose: LinkPose | None = None

    def __init__(
        self,
        state: ArrayLike | Sequence[float | None],
        tolerance: ArrayLike | None = None,
        via: Iterable["GoalLike"] = (),
        pose: LinkPose | None = None,
    ) -> None:
        given: Any = state
        values, slack = as_numbers(given, "goal"), as_numbers(tolerance, "goal_tolerance")
        # NumPy has turned None into NaN, but a NaN that was given is a mistake for validation to name.
        if any(map(math.isnan, values)) and len(slack) in (0, len(values)):
            free = [entry is None for entry in np.asarray(given, dtype=object).ravel()]
            values = tuple(np.where(free, 0, values).tolist())
            slack = tuple(np.where(free, math.inf, slack or 0).tolist())
        places = tuple(place if isinstance(place, Goal) else Goal(place) for place in via)
        if any(place.via for place in places):
            raise InputError("via: a waypoint has a via of its own; list all the waypoints in the goal's")
        if any(place.pose for place in places):
            raise InputError("via: only the goal may be a pose; give the joints' values here")
        if pose is not None:
            as_instance(pose, LinkPose, "pose")
        vars(self).update(state=values, tolerance=slack, via=places, pose=pose)


GoalLike: TypeAlias = Goal | ArrayLike | Sequence[float | None]


def goal_fields(goal: Goal) -> "_native._Goal":
    places = [(place.state, place.tolerance) for place in goal.via]
    return goal.state, goal.tolerance, places, None if goal.pose is None else astuple(goal.pose)


def goal_of(fields: "_native._Goal") -> Goal:
    state, tolerance, via, pose = fields
    return Goal(state, tolerance, [Goal(*place) for place in via], None if pose is None else LinkPose(*pose))


def pose_goal(arm: RobotLike, pose: LinkPose) -> Goal:
    """The goal of an arm that ends at rest with a link at `pose`, whatever its joints then are."""
    return goal_of(_native.pose_goal(as_robot(arm)._native, astuple(as_instance(pose, LinkPose, "pose"))))


@dataclass(frozen=True, init=False)
class Problem:
    """A robot, its world, a start and a goal. `robot` is a Robot, or whatever `load_robot` takes.

    A measured start may lie within the margin or past a bound, if `recover_within` gives the robot that many
    seconds to get back. `preferences` say how to weigh clearance, reversing and smoothness.

    It never changes; `dataclasses.replace` makes a variant. It shows itself in a notebook.
    """

    robot: Robot
    environment: Environment
    start: Numbers
    goal: Goal
    name: str
    # The defaults also serve pickles that have no such fields.
    recover_within: float = 0.0
    preferences: Preferences | None = None

    def __init__(
        self,
        robot: RobotLike,
        environment: Environment,
        start: ArrayLike,
        goal: GoalLike,
        name: str = "",
        recover_within: float = 0,
        preferences: Preferences | None = None,
    ) -> None:
        seconds = as_number(recover_within, "recover_within")
        if not 0 <= seconds < math.inf:
            raise InputError(f"recover_within: expected 0 or more seconds, but found {seconds}")
        vars(self)["recover_within"] = seconds
        self._fill(
            as_robot(robot), as_instance(environment, Environment, "environment"), start, goal, str(name)
        )
        _native.validate(self.robot._native, environment._native, self.start, goal_fields(self.goal))
        vars(self)["preferences"] = checked_preferences(preferences, self.robot)

    def _fill(
        self, robot: Robot, environment: Environment, start: ArrayLike, goal: GoalLike, name: str = ""
    ) -> "Problem":
        """Sets the fields without validating them, which a planner does for itself."""
        region = goal if isinstance(goal, Goal) else Goal(goal)
        vars(self).update(
            robot=robot, environment=environment, start=as_numbers(start, "start"), goal=region, name=name
        )
        return self

    def _repr_svg_(self) -> str:
        return _native.draw_svg(native_of(self), (0, NO_ROWS, NO_ROWS), ((), (), NO_ROWS))


ProblemLike: TypeAlias = Problem | FilePath | Mapping[str, Any]


def native_of(problem: Problem) -> _native.Problem:
    return _native.Problem(
        problem.robot._native,
        problem.environment._native,
        problem.start,
        goal_fields(problem.goal),
        problem.name,
        problem.recover_within,
    )


def load_problem(
    source: FilePath | Mapping[str, Any], *, models_directory: FilePath | None = None
) -> Problem:
    """Reads a problem file, or a dict that holds what such a file would, with arrays for lists if you like.

    The robot is looked for in `models_directory`, then beside the file, then among the built-in robots.
    """
    if isinstance(source, Mapping):
        fields = _native.parse_problem(as_json(source), os.fspath(models_directory or ""))
    else:
        fields = _native.load_problem(
            as_path(source, "problem", "a path or a dict"), os.fspath(models_directory or "")
        )
    robot, robot_source, world, start, goal, name, recover_within, wishes = fields
    preferences = None if wishes is None else Preferences(*wishes)
    return Problem(
        Robot(robot, robot_source),
        environment_of(world),
        start,
        goal_of(goal),
        name,
        recover_within,
        preferences,
    )


def environment_of(world: _native.Environment) -> Environment:
    low, high, solids, margin, cells, height_band, boundary, extra_cells = world.fields()
    obstacles = [Obstacle(_SHAPES[solid[0]], *solid[1:]) for solid in solids]
    extra_maps = filter(None, map(grid_of, extra_cells))
    return Environment(low, high, obstacles, margin, grid_of(cells), height_band, boundary, extra_maps)


def as_problem(problem: ProblemLike) -> Problem:
    return problem if isinstance(problem, Problem) else load_problem(problem)
