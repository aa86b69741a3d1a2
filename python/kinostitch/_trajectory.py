from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._values import Array, as_instance, as_number, as_rows


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Trajectory:
    """K + 1 states, and the K actions that are each held for `dt` seconds between them.

    A guess to repair may leave out the actions, and have a `dt` of 0 if its timing is unknown.
    """

    dt: float
    states: Array
    actions: Array

    def __init__(self, dt: float, states: ArrayLike, actions: ArrayLike | None = None) -> None:
        vars(self).update(
            dt=as_number(dt, "dt"), states=as_rows(states, "states"), actions=as_rows(actions, "actions")
        )

    @property
    def times(self) -> Array:
        """The time of each state, in seconds from the first."""
        return self.dt * np.arange(len(self.states), dtype=np.float64)

    @property
    def duration(self) -> float:
        """The time of the last state."""
        return self.dt * max(len(self.states) - 1, 0)

    @property
    def effort(self) -> float:
        """The sum of |u|² dt."""
        return float(np.square(self.actions).sum() * self.dt)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Trajectory)
            and self.dt == other.dt
            and np.array_equal(self.states, other.states)
            and np.array_equal(self.actions, other.actions)
        )

    def __repr__(self) -> str:
        return f"<Trajectory of {len(self.states)} states, {self.duration:g} s>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Trajectory, fields_of(self)


def trajectory_of(fields: tuple[float, Array, Array]) -> Trajectory:
    """From the extension's own arrays, which need no conversion."""
    trajectory = Trajectory.__new__(Trajectory)
    vars(trajectory).update(dt=fields[0], states=fields[1], actions=fields[2])
    return trajectory


def fields_of(trajectory: Trajectory) -> tuple[float, Array, Array]:
    as_instance(trajectory, Trajectory, "trajectory")
    return trajectory.dt, trajectory.states, trajectory.actions


def fields_of_each(trajectories: Iterable[Trajectory]) -> list[tuple[float, Array, Array]]:
    if isinstance(trajectories, Trajectory):
        raise TypeError("trajectories: expected one for each robot, but found a single Trajectory")
    return [fields_of(each) for each in trajectories]
