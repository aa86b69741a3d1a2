from collections.abc import Callable, Mapping
from typing import Any, Literal, TypedDict

from . import _native
from ._trajectory import Trajectory, trajectory_of
from ._values import as_instance


class Settings(TypedDict, total=False):
    """The keywords that every query takes. They are the flags of `kinostitch plan`; None is the default.

    planner: "idb-rrt-c" (default), "idb-rrt-f" or "idb-astar".
    seed: On one machine and one thread, a seed always gives the same first solution. Default 1.
    timeout: Seconds allowed for the first solution. Default 10.
    threads: More than one race independent seeds.
    improve: Seconds to spend, after the first solution, on lowering its `cost`: "time" (default) or "effort".
    duration: How long the motion must take, in seconds.
    delta, delta_rate, primitive_count, goal_bias: Derived from the robot unless given.

    trace: Keeps the search's trees, for pictures.
    cancel: A CancelFlag that ends the query. A trajectory already found is still returned.
    on_solution: Called with the first trajectory and each better one.
    """

    planner: Literal["idb-rrt-c", "idb-rrt-f", "idb-astar"] | None
    seed: int | None
    timeout: float | None
    threads: int | None
    improve: float | None
    cost: Literal["time", "effort"] | None
    duration: float | None
    delta: float | None
    delta_rate: float | None
    primitive_count: int | None
    goal_bias: float | None
    trace: bool | None
    cancel: _native.CancelFlag | None
    on_solution: Callable[[Trajectory], object] | None


class ParsedSettings:
    """Settings that have been checked, before any long work."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        flags = dict(settings)
        cancel = flags.pop("cancel", None)
        self.cancel = (
            _native.CancelFlag() if cancel is None else as_instance(cancel, _native.CancelFlag, "cancel")
        )
        report = flags.pop("on_solution", None)
        if report is not None and not callable(report):
            raise TypeError(f"on_solution: expected a function, but found {type(report).__name__}")
        self.on_solution = None if report is None else lambda fields: report(trajectory_of(fields))
        trace = bool(flags.pop("trace", False))
        self.native = _native.Settings(flags, trace)
