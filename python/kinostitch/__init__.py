"""A kinodynamic motion planner that verifies every trajectory.

>>> import kinostitch
>>> result = kinostitch.plan(kinostitch.load_problem("examples/car_parking.yaml"))
>>> states = result.trajectory.states

Bad input raises `InputError`. A query that finds nothing returns a `Result` that says why.
"""

from . import _native
from . import symbols as symbols
from ._batch import plan_many
from ._check import FleetViolation, Violation, check
from ._equations import make_robot
from ._files import (
    load_guess,
    load_primitives,
    load_trajectories,
    load_trajectory,
    save_primitives,
    save_result,
    save_trajectories,
    save_trajectory,
)
from ._fleet import FleetProblem, FleetResult, FleetRobot, load_fleet
from ._gains import tracking_error, tracking_gains
from ._grid import Grid, load_map
from ._mcap import save_mcap
from ._native import CancelFlag, InputError
from ._pictures import draw_html, draw_svg, save_picture
from ._planner import Planner
from ._preferences import Preferences
from ._problem import Environment, Goal, LinkPose, Obstacle, Problem, load_problem, pose_goal
from ._queries import plan, repair
from ._result import Improvement, NoTrajectoryError, Result, RoundReport, Stats, Status, Trace
from ._robot import Entry, Robot, built_in_robot_names, load_robot
from ._settings import Settings
from ._trajectory import Trajectory

__version__ = _native.version

__all__ = [
    "CancelFlag", "Entry", "Environment", "FleetProblem", "FleetResult", "FleetRobot", "FleetViolation",
    "Goal", "Grid", "Improvement", "InputError", "LinkPose", "NoTrajectoryError", "Obstacle", "Planner",
    "Preferences", "Problem", "Result", "Robot", "RoundReport", "Settings", "Stats", "Status", "Trace",
    "Trajectory", "Violation", "built_in_robot_names", "check", "draw_html", "draw_svg", "load_fleet",
    "load_guess", "load_map", "load_primitives", "load_problem", "load_robot", "load_trajectories",
    "load_trajectory", "make_robot", "plan", "plan_many", "pose_goal", "repair", "save_mcap",
    "save_picture", "save_primitives", "save_result", "save_trajectories", "save_trajectory",
    "tracking_error", "tracking_gains",
]  # fmt: skip

# Pickles and tracebacks then hold the public names, which outlive the private modules.
for _name in __all__:
    if _name != "CancelFlag":
        globals()[_name].__module__ = __name__
