from __future__ import annotations

from dataclasses import dataclass

from . import _native
from ._robot import Robot
from ._values import as_instance, as_number


@dataclass(frozen=True)
class Preferences:
    """The terms of the ride cost, which the planner lowers by default.

    None of them affects which trajectories are valid. Those left as None are derived from the robot.
    """

    clearance: float | None = None
    """The distance to keep from obstacles, beyond the margin, where there is room."""
    reverse: float | None = None
    """The cost, in seconds, of one second of driving backwards."""
    gear_change: float | None = None
    """The cost, in seconds, of each change between forwards and backwards."""
    smoothness: float | None = None
    """Multiplies the usual weight on changes of the controls; 0 turns it off."""
    reserve: float | None = None
    """The share of each control's range to leave for feedback."""
    cost: str = ""
    """Your own term, integrated over time: an expression of the state and the control, as `0.2*speed^2`."""

    def __post_init__(self) -> None:
        if not isinstance(self.cost, str):
            raise TypeError(f"preferences.cost: expected a string, but found {type(self.cost).__name__}")
        for name, value in vars(self).items():
            if name != "cost" and value is not None:
                vars(self)[name] = as_number(value, f"preferences.{name}")


def preference_fields(given: Preferences | None) -> _native._Preferences | None:
    if given is None:
        return None
    return given.clearance, given.reverse, given.gear_change, given.smoothness, given.reserve, given.cost


def checked_preferences(given: Preferences | None, robot: Robot) -> Preferences | None:
    """Raises InputError for a number out of its range, or a cost that does not fit the robot."""
    if given is not None and (fields := preference_fields(as_instance(given, Preferences, "preferences"))):
        _native.validate_preferences(robot._native, fields)
    return given
