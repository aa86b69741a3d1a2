from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from . import _native
from ._files import problem_of
from ._fleet import FleetProblem, FleetResult
from ._native import InputError
from ._pictures import Motion, Subject
from ._problem import as_problem
from ._recording import Origin, fleet_records, robot_records
from ._result import Result
from ._robot import Robot
from ._trajectory import Trajectory, fields_of
from ._values import FilePath, as_number, as_path


def _origin(
    robots: Sequence[Robot], trajectories: Sequence[Trajectory], frame: str, start_time: float
) -> Origin:
    """Raises InputError unless the trajectories fit the robots, and their times a stamp."""
    if len(trajectories) != len(robots):
        raise InputError(
            f"expected a trajectory for each of the {len(robots)} robots, but found {len(trajectories)}"
        )
    start = as_number(start_time, "start_time")
    for index, (robot, trajectory) in enumerate(zip(robots, trajectories)):
        try:
            _native.validate_trajectory(robot._native, fields_of(trajectory))
        except InputError as error:
            raise InputError(f"robots[{index}]: {error}" if len(robots) > 1 else str(error)) from None
        if not (0 <= start < 2**31 - len(trajectory.states) * robot.dt):
            raise InputError(f"start_time: ROS stamps hold 0 to 2^31 seconds, but this is {start}")
    return Origin(str(frame), round(start * 1e9))


def save_mcap(
    path: FilePath, subject: Subject, trajectory: Motion = None, *, frame: str = "map", start_time: float = 0
) -> None:
    """Writes a solved result, or a problem and a trajectory, as ROS 2 messages in an MCAP file.

    The topics are /path, /obstacles, /pose, /robot and /tf, all in `frame`. An arm adds /joint_states and
    /joint_trajectory. A fleet takes a trajectory for each robot, and has /robot_0/path and so on in place of
    /path and /pose. The first state is stamped `start_time`, in seconds. It needs the extra
    `kinostitch[mcap]`.
    """
    try:
        from ._bag import bag_of
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(f"{error}; writing MCAP needs: pip install 'kinostitch[mcap]'") from error

    motion: Any = trajectory
    if isinstance(subject, FleetResult):
        motion = subject.trajectories if motion is None else motion
        subject = subject.problem
    elif isinstance(subject, Result):
        motion = motion or subject.trajectory
        subject = problem_of(subject)
    if motion is None:
        raise TypeError("save_mcap needs a result, or a problem and a trajectory")
    if isinstance(subject, FleetProblem):
        motion = [motion] if isinstance(motion, Trajectory) else list(motion)
        origin = _origin([one.robot for one in subject.robots], motion, frame, start_time)
        records = fleet_records(subject, motion, origin)
    else:
        problem = as_problem(subject)
        records = robot_records(problem, motion, _origin([problem.robot], [motion], frame, start_time))
    _native.write_whole(as_path(path, "path"), bag_of(records))
