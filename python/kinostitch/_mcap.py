from __future__ import annotations

from . import _native
from ._files import problem_of
from ._native import InputError
from ._problem import ProblemLike, as_problem
from ._result import Result
from ._trajectory import Trajectory, fields_of
from ._values import FilePath, as_number, as_path


def save_mcap(
    path: FilePath,
    subject: Result | ProblemLike,
    trajectory: Trajectory | None = None,
    *,
    frame: str = "map",
    start_time: float = 0,
) -> None:
    """Writes a solved result, or a problem and a trajectory, as ROS 2 messages in an MCAP file.

    The topics are /path, /obstacles, and at each step /pose, /robot and /tf, all in `frame`. The first state
    is stamped `start_time`, in seconds. It needs the extra `kinostitch[mcap]`.
    """
    try:
        from ._bag import bag_of
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(f"{error}; writing MCAP needs: pip install 'kinostitch[mcap]'") from error

    if isinstance(subject, Result):
        trajectory = trajectory or subject.trajectory
        subject = problem_of(subject)
    if trajectory is None:
        raise TypeError("save_mcap needs a result, or a problem and a trajectory")
    problem = as_problem(subject)
    _native.validate_trajectory(problem.robot._native, fields_of(trajectory))
    start = as_number(start_time, "start_time")
    if not (0 <= start < 2**31 - len(trajectory.states) * problem.robot.dt):
        raise InputError(f"start_time: ROS stamps hold 0 to 2^31 seconds, but this is {start}")
    _native.write_whole(as_path(path, "path"), bag_of(problem, trajectory, str(frame), start))
