"""Several robots in one world: their problem and their result."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from . import _native
from ._preferences import Preferences, checked_preferences
from ._problem import Environment, Goal, GoalLike, Problem, environment_of, goal_fields, goal_of
from ._result import NoTrajectoryError, Stats, Status, notebook_html
from ._robot import Robot, RobotLike, as_robot
from ._trajectory import Trajectory, fields_of_each
from ._values import FilePath, Numbers, as_instance, as_json, as_number, as_numbers, as_path


@dataclass(frozen=True, init=False)
class FleetRobot:
    """One robot of a fleet. The fields mean what those of `Problem` do."""

    robot: Robot
    start: Numbers
    goal: Goal
    recover_within: float

    def __init__(self, robot: RobotLike, start: ArrayLike, goal: GoalLike, recover_within: float = 0) -> None:
        vars(self).update(
            robot=as_robot(robot),
            start=as_numbers(start, "start"),
            goal=goal if isinstance(goal, Goal) else Goal(goal),
            recover_within=as_number(recover_within, "recover_within"),
        )


@dataclass(frozen=True, init=False)
class FleetProblem:
    """Several robots in one world. All start at time 0, and one that has arrived is still in the way.

    `separation` is the distance to keep between any two; the environment's margin is kept from obstacles
    only. `preferences` hold for every robot. It never changes; `dataclasses.replace` makes a variant.
    """

    robots: tuple[FleetRobot, ...]
    environment: Environment
    separation: float
    name: str
    preferences: Preferences | None

    def __init__(
        self,
        robots: Iterable[FleetRobot],
        environment: Environment,
        separation: float = 0,
        name: str = "",
        preferences: Preferences | None = None,
    ) -> None:
        vars(self).update(
            robots=tuple(as_instance(each, FleetRobot, "robots") for each in robots),
            environment=as_instance(environment, Environment, "environment"),
            separation=as_number(separation, "separation"),
            name=str(name),
            preferences=preferences,
        )
        fields = [
            (each.robot._native, each.start, goal_fields(each.goal), each.recover_within)
            for each in self.robots
        ]
        self._native: _native.FleetProblem
        vars(self)["_native"] = _native.FleetProblem(fields, environment._native, self.separation, self.name)
        for robot in {each.robot for each in self.robots}:
            checked_preferences(preferences, robot)

    def alone(self, robot: int) -> Problem:
        """That robot's problem, as if there were no others."""
        one = self.robots[robot]
        return Problem(
            one.robot, self.environment, one.start, one.goal, self.name, one.recover_within, self.preferences
        )

    def _repr_svg_(self) -> str:
        return _native.draw_svg(self._native, [])

    def __reduce__(self) -> tuple[Any, ...]:
        return FleetProblem, (self.robots, self.environment, self.separation, self.name, self.preferences)


def load_fleet(
    source: FilePath | Mapping[str, Any], *, models_directory: FilePath | None = None
) -> FleetProblem:
    """As `load_problem`, for a file or a dict with any number of robots."""
    models = os.fspath(models_directory or "")
    if isinstance(source, Mapping):
        fields = _native.parse_fleet(as_json(source), models)
    else:
        fields = _native.load_fleet(as_path(source, "problem", "a path or a dict"), models)
    robots, world, separation, name, wishes = fields
    return FleetProblem(
        [
            FleetRobot(Robot(robot, text), start, goal_of(goal), seconds)
            for robot, text, start, goal, seconds in robots
        ],
        environment_of(world),
        separation,
        name,
        None if wishes is None else Preferences(*wishes),
    )


@dataclass(frozen=True, eq=False, repr=False)
class FleetResult:
    """What a query for a fleet found. It is true only if it is solved."""

    status: Status
    message: str
    """Why there are no trajectories."""
    stats: Stats
    """The work of all robots together. The costs of its improvements are sums of durations."""
    problem: FleetProblem
    unplaced: tuple[int, ...] = ()
    """The robots that could not be placed, or whose start or goal is invalid."""
    _trajectories: tuple[Trajectory, ...] = ()

    @property
    def solved(self) -> bool:
        return self.status is Status.SOLVED

    @property
    def trajectories(self) -> tuple[Trajectory, ...]:
        """A verified one for each robot. Raises NoTrajectoryError, with the reason, if there are none."""
        if not self.solved:
            raise NoTrajectoryError(f"{self.status.value}: {self.message}")
        return self._trajectories

    @property
    def cost(self) -> float:
        """The sum of the durations, waiting included."""
        return sum(each.duration for each in self.trajectories)

    @property
    def makespan(self) -> float:
        """The longest of the durations."""
        return max(each.duration for each in self.trajectories)

    def __bool__(self) -> bool:
        return self.solved

    def __repr__(self) -> str:
        if not self.solved:
            return f"<FleetResult {self.status.value}: {self.message}>"
        motion = f"{len(self.trajectories)} robots, {self.cost:g} s of motion in all"
        return f"<FleetResult solved in {self.stats.time_s * 1000:.1f} ms: {motion}>"

    def _repr_html_(self) -> str:
        return notebook_html(
            self, _native.draw_html(self.problem._native, fields_of_each(self._trajectories))
        )
