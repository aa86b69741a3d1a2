import copy
from collections.abc import Callable, Mapping
from typing import Any, Literal, TypedDict

from . import _native
from ._preferences import Preferences, checked_preferences
from ._problem import Problem
from ._result import RoundReport, round_report_of
from ._trajectory import Trajectory, trajectory_of
from ._values import as_instance


class Settings(TypedDict, total=False):
    """The keywords that every query takes. They are the flags of `kinostitch plan`; None is the default.

    planner: "idb-rrt-c" (default), "idb-rrt-f" or "idb-astar".
    preset: "fast" (default), or "paper" for iDb-RRT as it was published.
    seed: On one machine and one thread, a seed always gives the same first solution. Default 1.
    timeout: Seconds allowed for the first solution. Default 10.
    threads: With more than one, searches with different seeds run at once if the first round fails.
    improve: Seconds to spend, after the first solution, on lowering its `cost`.
    cost: "time", "effort", or "ride", which adds penalties such as those of `Preferences` to the duration.
        The default is "ride" if there are preferences, and otherwise "time".
    polish: False returns the first verified trajectory, without optimising it for the cost "ride".
    duration: How long the motion must take, in seconds.
    delta, delta_rate, primitive_count, goal_bias: Derived from the robot unless given.

    recover_within: Overrides the Problem's value, for a start that was measured.
    preferences: Overrides the Problem's preferences.
    trace: Keeps the search's trees, for pictures.
    cancel: A CancelFlag that ends the query. A trajectory already found is still returned.
    on_solution: Called with the first trajectory and each better one.
    on_round: Called with a RoundReport after each round on the way to the first trajectory.
    """

    planner: Literal["idb-rrt-c", "idb-rrt-f", "idb-astar"] | None
    preset: Literal["fast", "paper"] | None
    seed: int | None
    timeout: float | None
    threads: int | None
    improve: float | None
    cost: Literal["time", "effort", "ride"] | None
    polish: bool | None
    duration: float | None
    delta: float | None
    delta_rate: float | None
    primitive_count: int | None
    goal_bias: float | None
    recover_within: float | None
    preferences: Preferences | None
    trace: bool | None
    cancel: _native.CancelFlag | None
    on_solution: Callable[[Trajectory], object] | None
    on_round: Callable[[RoundReport], object] | None


# Each callback's keyword, and what makes its argument of the extension's plain values.
CALLBACKS: dict[str, Callable[[Any], object]] = {"on_solution": trajectory_of, "on_round": round_report_of}
# These can't travel to another process.
LOCAL_KEYWORDS = ("cancel", *CALLBACKS)


class ParsedSettings:
    """Settings that have been checked, before any long work."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        flags = dict(settings)
        cancel = flags.pop("cancel", None)
        self.cancel = (
            _native.CancelFlag() if cancel is None else as_instance(cancel, _native.CancelFlag, "cancel")
        )
        self.callbacks = {
            name: _callback(name, function)
            for name in CALLBACKS
            if (function := flags.pop(name, None)) is not None
        }
        self.preferences = flags.pop("preferences", None)
        if self.preferences is not None:
            as_instance(self.preferences, Preferences, "preferences")
        if "trace" in flags:
            flags["trace"] = bool(flags["trace"])
        texts = {name: None if value is None else str(value) for name, value in flags.items()}
        self.native = _native.Settings(texts, ("preferences", *LOCAL_KEYWORDS))
        self._has_recovery = texts.get("recover_within") is not None

    def applied_to(self, problem: Problem) -> Problem:
        """The problem that is really asked, which a result holds and is valid for."""
        if not self._has_recovery and self.preferences is None:
            return problem
        asked = copy.copy(problem)
        if self._has_recovery:
            vars(asked)["recover_within"] = self.native.recover_within
        if self.preferences is not None:
            vars(asked)["preferences"] = checked_preferences(self.preferences, problem.robot)
        return asked


def _callback(name: str, function: object) -> Callable[[Any], object]:
    if not callable(function):
        raise TypeError(f"{name}: expected a function, but found {type(function).__name__}")
    return lambda fields: function(CALLBACKS[name](fields))
