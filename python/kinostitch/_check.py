import os
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple, TypeAlias, get_args, overload

from ._files import load_trajectories, load_trajectory
from ._fleet import FleetProblem
from ._problem import ProblemLike, as_problem, native_of
from ._trajectory import Trajectory, fields_of, fields_of_each
from ._values import FilePath

_Kind: TypeAlias = Literal[
    "start", "goal", "dynamics", "control_bounds", "state_bounds", "penetration", "penetration_between", "via"
]


class Violation(NamedTuple):
    """One way in which a trajectory is not valid, at one step."""

    kind: _Kind
    step: int
    amount: float
    tolerance: float
    message: str


class FleetViolation(NamedTuple):
    """The same for one `robot` of a fleet, and perhaps a later, `other` one that it is too close to."""

    kind: _Kind
    step: int
    amount: float
    tolerance: float
    message: str
    robot: int
    other: int | None


@overload
def check(problem: FleetProblem, trajectory: Iterable[Trajectory] | FilePath) -> list[FleetViolation]: ...
@overload
def check(problem: ProblemLike, trajectory: Trajectory | FilePath) -> list[Violation]: ...
def check(problem: ProblemLike | FleetProblem, trajectory: Any) -> list[Violation] | list[FleetViolation]:
    """Every violation, in order of step: none for a valid trajectory, from this planner or any other.

    A fleet takes a trajectory for each robot. Each one's own violations come first, and then those of pairs.
    """
    if isinstance(problem, FleetProblem):
        if isinstance(trajectory, str | os.PathLike):
            trajectory = load_trajectories(trajectory, problem)
        among = problem._native.check(fields_of_each(trajectory))
        return [FleetViolation(get_args(_Kind)[fields[0]], *fields[1:]) for fields in among]
    problem = as_problem(problem)
    if isinstance(trajectory, str | os.PathLike):
        trajectory = load_trajectory(trajectory, problem.robot)
    found = native_of(problem).check(fields_of(trajectory))
    return [Violation(get_args(_Kind)[fields[0]], *fields[1:]) for fields in found]
