from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._robot import RobotLike, as_robot
from ._trajectory import Trajectory, fields_of
from ._values import Array, as_numbers


def tracking_gains(
    robot: RobotLike,
    trajectory: Trajectory,
    *,
    error: ArrayLike | None = None,
    control: ArrayLike | None = None,
) -> Array:
    """Time-varying LQR gains: for each action, a matrix of controls by entries of the tracking error.

    To follow the trajectory, apply at step k, within the controls' bounds,

        actions[k] - gains[k] @ tracking_error(robot, measured, states[k])

    `error` and `control` are the diagonals of Q and R, derived from the robot's limits unless given.
    """
    native = as_robot(robot)._native
    rows = _native.tracking_gains(
        native, fields_of(trajectory), as_numbers(error, "error"), as_numbers(control, "control")
    )
    controls = len(native.control)
    return rows.reshape(len(rows), controls, rows.shape[1] // controls)


def tracking_error(robot: RobotLike, state: ArrayLike, reference: ArrayLike) -> Array:
    """`state` minus `reference`, with angles wrapped.

    In place of an attitude's four entries it has three: the rotation vector that turns the reference into the
    state, in the reference's body frame.
    """
    return np.array(
        _native.tracking_error(
            as_robot(robot)._native, as_numbers(state, "state"), as_numbers(reference, "reference")
        )
    )
