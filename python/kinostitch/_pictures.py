"""Figures and pages."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeAlias

from . import _native
from ._files import problem_of
from ._fleet import FleetProblem, FleetResult
from ._problem import ProblemLike, as_problem, native_of
from ._result import Result, Trace
from ._trajectory import Trajectory, fields_of, fields_of_each
from ._values import NO_ROWS, FilePath, as_path

Subject: TypeAlias = Result | ProblemLike | FleetResult | FleetProblem
# For a fleet, a trajectory for each robot.
Motion: TypeAlias = Trajectory | Iterable[Trajectory] | None


def _scene(subject: Subject, trajectory: Any) -> tuple[Any, ...]:
    if isinstance(subject, FleetResult):
        return _scene(subject.problem, subject._trajectories if trajectory is None else trajectory)
    if isinstance(subject, FleetProblem):
        return subject._native, [] if trajectory is None else fields_of_each(trajectory)
    trace = Trace()
    if isinstance(subject, Result):
        trace, trajectory = subject.trace or trace, trajectory or subject._trajectory
        subject = problem_of(subject)
    motion = (0, NO_ROWS, NO_ROWS) if trajectory is None else fields_of(trajectory)
    return native_of(as_problem(subject)), motion, trace


def draw_svg(subject: Subject, trajectory: Motion = None) -> str:
    """A figure of a result, with its trees if it has a trace; or of a problem and any trajectory.

    A fleet's problem takes a trajectory for each robot, or none.
    """
    return _native.draw_svg(*_scene(subject, trajectory))


def draw_html(subject: Subject, trajectory: Motion = None) -> str:
    """As `draw_svg`, a self-contained page that plays the trajectory and plots it against its limits."""
    return _native.draw_html(*_scene(subject, trajectory))


def save_picture(path: FilePath, subject: Subject, trajectory: Motion = None) -> None:
    """Writes the figure of `draw_svg` to a .svg file, or the page of `draw_html` to a .html file."""
    _native.save_picture(as_path(path, "path"), *_scene(subject, trajectory))
