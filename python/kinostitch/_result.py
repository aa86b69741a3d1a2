import enum
import functools
import html
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from . import _native
from ._problem import Problem, native_of
from ._trajectory import Trajectory, fields_of
from ._values import NO_ROWS, Array


class Status(enum.Enum):
    """How a query ended."""

    # In the order of kinostitch::Status.
    SOLVED = "solved"
    TIMED_OUT = "timed_out"
    CANCELLED = "cancelled"
    INVALID_START = "invalid_start"
    INVALID_GOAL = "invalid_goal"
    UNREACHABLE = "unreachable"
    """The obstacles are proven to separate the start from the goal."""
    REPAIR_FAILED = "repair_failed"

    BAD_INPUT = "bad_input"
    """Only from `plan_many`, where `plan` would raise InputError."""
    ERROR = "error"
    """Only from `plan_many`: out of memory, or workers kept dying."""


STATUSES = list(Status)


class NoTrajectoryError(RuntimeError):
    """A result that is not solved was asked for its trajectory."""


class Improvement(NamedTuple):
    """A better trajectory's cost, and the seconds from the query's start at which it was verified."""

    time_s: float
    cost: float


class _Work(NamedTuple):
    time_s: float = 0
    search_s: float = 0
    repair_s: float = 0
    seed: int = 0
    rounds: int = 0
    expansions: int = 0
    repair_iterations: int = 0
    improvements: tuple[Improvement, ...] = ()


class Stats(_Work):
    """The work done, and the trajectory's clearance and reversing.

    `time_s` is the wall time of all that depends on the world, the start or the goal. `least_clearance`,
    `reverse_distance` and `gear_changes` are measured when first read, and are None without a trajectory.
    """

    _subject: tuple[Problem, Trajectory] | None = None

    @functools.cached_property
    def _ride(self) -> "_native._RideStats":
        if self._subject is None:
            return None, None, None
        problem, trajectory = self._subject
        return native_of(problem).ride_stats(fields_of(trajectory))

    @property
    def least_clearance(self) -> float | None:
        """The least distance from an obstacle at any state, whatever the margin; None without obstacles."""
        return self._ride[0]

    @property
    def reverse_distance(self) -> float | None:
        """How far the position moves backwards; None for a robot without a heading."""
        return self._ride[1]

    @property
    def gear_changes(self) -> int | None:
        """Changes between forwards and backwards; None for a robot without a heading."""
        return self._ride[2]


def stats_of(fields: "_native._Stats") -> Stats:
    return Stats(*fields[:-1], tuple(map(Improvement._make, fields[-1])))


class RoundReport(NamedTuple):
    """One pass through the outer loop: a search, and a repair if that found a path."""

    thread: int
    round: int
    preset: str
    """The preset "fast" turns to rounds of "paper" as its own keep failing."""
    delta: float
    primitives: int
    nodes: int
    expansions: int
    repair_iterations: int
    outcome: str
    """One of "solved", "no_path", "repair_failed", "wrong_duration" and "interrupted"."""


def round_report_of(fields: Sequence[Any]) -> RoundReport:
    # In the order of kinostitch::Preset and of RoundReport::Outcome.
    presets = ("fast", "paper")
    outcomes = ("solved", "no_path", "repair_failed", "wrong_duration", "interrupted")
    return RoundReport(*fields)._replace(preset=presets[fields[2]], outcome=outcomes[fields[-1]])


class Trace(NamedTuple):
    """The last round's search: each edge of the trees, and the path before its repair, as rows of states."""

    forward_tree: Sequence[Array] = ()
    backward_tree: Sequence[Array] = ()
    path: Array = NO_ROWS


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """What a query found. It is true only if it is solved, and it shows itself in a notebook."""

    status: Status
    message: str
    """Why there is no trajectory."""
    stats: Stats
    problem: Problem | None = None
    """What was asked; None only if `plan_many` could not read it."""
    trace: Trace | None = None
    """None unless the query had `trace=True`."""
    _trajectory: Trajectory | None = None
    via_steps: tuple[int, ...] = ()
    """The first step inside each waypoint of `problem.goal.via`."""
    via_passed: int = 0
    """Only from `replan`: how many waypoints the robot had passed already. `problem` leaves them out."""

    def __post_init__(self) -> None:
        # A variant of a result must not share the figures of its ride.
        stats = vars(self)["stats"] = Stats._make(self.stats)
        if self.problem is not None and self._trajectory is not None:
            stats._subject = self.problem, self._trajectory

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.__post_init__()

    @property
    def solved(self) -> bool:
        return self.status is Status.SOLVED

    @property
    def trajectory(self) -> Trajectory:
        """The verified trajectory. Raises NoTrajectoryError, with the reason, if there is none."""
        if self._trajectory is None:
            raise NoTrajectoryError(f"{self.status.value}: {self.message}")
        return self._trajectory

    @property
    def warning(self) -> str:
        """Empty, or a note on where the integration error is larger than the trajectory's clearance."""
        if self.problem is None or self._trajectory is None:
            return ""
        return native_of(self.problem).integration_warning(fields_of(self._trajectory))

    def __bool__(self) -> bool:
        return self.solved

    def __repr__(self) -> str:
        if not self.solved:
            return f"<Result {self.status.value}: {self.message}>"
        motion = f"{self.trajectory.duration:g} s of motion in {len(self.trajectory.actions)} steps"
        note = f"; {warning}" if (warning := self.warning) else ""
        return f"<Result solved in {self.stats.time_s * 1000:.1f} ms: {motion}{note}>"

    def _repr_html_(self) -> str:
        if self.problem is None:
            return notebook_html(self)
        motion = fields_of(self.trajectory) if self.solved else (0, NO_ROWS, NO_ROWS)
        return notebook_html(self, _native.draw_html(native_of(self.problem), motion, self.trace or Trace()))


def notebook_html(result: object, page: str = "") -> str:
    caption = f"<p>{html.escape(repr(result)[1:-1])}</p>"
    if not page:
        return caption
    # The frame keeps the page's script and styles apart from the notebook's.
    return (
        f'{caption}<iframe sandbox="allow-scripts" srcdoc="{html.escape(page)}" '
        'style="width: 100%; height: 600px; border: 0"></iframe>'
    )
