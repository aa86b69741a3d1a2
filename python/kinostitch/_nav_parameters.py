"""The planner server's parameters. docs/reference/ros.md says what each means."""

import dataclasses
import difflib
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ._native import InputError
from ._preferences import Preferences


@dataclass(frozen=True)
class Parameters:
    """Named as Nav2 names them, where it has the like. None stands for a number that was not given."""

    robot: str = ""
    footprint: str = ""
    robot_radius: float | None = None
    max_vel_x: float | None = None
    min_vel_x: float | None = None
    max_vel_theta: float | None = None
    acc_lim_x: float | None = None
    acc_lim_theta: float | None = None
    minimum_turning_radius: float | None = None

    map_topic: str = "map"
    allow_unknown: bool = False
    lethal_cost_threshold: float = 100
    margin: float = 0.05

    robot_base_frame: str = "base_link"
    odom_topic: str = "odom"
    recover_within: float = 1

    xy_goal_tolerance: float = 0.05
    yaw_goal_tolerance: float = 0.05
    xy_via_tolerance: float = 0.25
    yaw_via_tolerance: float = 0.5
    tolerance: float = 0.25

    planner_plugins: tuple[str, ...] = ("GridBased",)
    max_planning_time: float = 2
    path_spacing: float = 0.05
    preview: bool = False
    autostart_node: bool = False

    preferences: Preferences = dataclasses.field(default_factory=Preferences)


DEFAULTS: dict[str, Any] = {
    **{name: value for name, value in vars(Parameters()).items() if name != "preferences"},
    **{f"preferences.{name}": value for name, value in vars(Preferences()).items()},
}

_ABOVE_ZERO = {
    "robot_radius", "max_vel_x", "max_vel_theta", "acc_lim_x", "acc_lim_theta", "recover_within",
    "max_planning_time",
}  # fmt: skip
# Any other number is 0 or more. A robot must be able to stop at its goal, and a path to fit in a message.
_RANGES = {"min_vel_x": (-math.inf, 0), "lethal_cost_threshold": (1, 100), "path_spacing": (0.005, math.inf)}


def _checked_number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise InputError(f"{name}: expected a number, but found {value!r:.60}")
    low, high = _RANGES.get(name, (0, math.inf))
    if name in _ABOVE_ZERO and value <= 0:
        raise InputError(f"{name}: expected more than 0, but found {value}")
    if not low <= value <= high:
        bound = f"{low} or more" if value < low else f"{high} or less"
        raise InputError(f"{name}: expected {bound}, but found {value}")
    return float(value)


def _checked(name: str, value: object) -> object:
    if name not in DEFAULTS:
        hints = [f"; did you mean '{each}'?" for each in difflib.get_close_matches(name, DEFAULTS, 1)]
        raise InputError(f"{name}: there is no such parameter{''.join(hints)}")
    default = DEFAULTS[name]
    if isinstance(default, tuple):
        if not isinstance(value, list | tuple) or not all(isinstance(each, str) for each in value):
            raise InputError(f"{name}: expected a list of strings, but found {value!r:.60}")
        return tuple(value)
    if isinstance(default, bool | str):
        if type(value) is not type(default):
            kind = "a string" if isinstance(default, str) else "true or false"
            raise InputError(f"{name}: expected {kind}, but found {value!r:.60}")
        return value
    return _checked_number(name, value)


def read_parameters(given: Mapping[str, object]) -> Parameters:
    """From values by their names in ROS, such as `preferences.clearance`. None leaves the default."""
    values: dict[str, Any] = {
        name: _checked(name, value) for name, value in given.items() if value is not None
    }
    wishes = {name.partition(".")[2]: values.pop(name) for name in list(values) if "." in name}
    return Parameters(**values, preferences=Preferences(**wishes))
