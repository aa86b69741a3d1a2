"""Obstacles and the bodies of robots, as the fields of ROS 2 markers."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np

from ._problem import Obstacle, Problem, native_of
from ._values import Array

# A message, as a dict of the fields that are not zero or empty.
Fields: TypeAlias = dict[str, Any]

# A pose is a position and a quaternion.
UNMOVED = (0, 0, 0, 0, 0, 0, 1)
_MARKER_TYPES = {"box": 1, "sphere": 2, "cylinder": 3, "lines": 5, "mesh": 11}
# No environment is as high.
_ENDLESS = 2e15


def pose(numbers: Sequence[float]) -> Fields:
    return {"position": dict(zip("xyz", numbers)), "orientation": dict(zip("xyzw", numbers[3:]))}


def _marker(shape: str, at: Sequence[float], size: Sequence[float]) -> Fields:
    return {"type": _MARKER_TYPES[shape], "pose": pose(at), "scale": dict(zip("xyz", size))}


def named(markers: list[Fields], header: Fields, name: str, colour: Sequence[float]) -> list[Fields]:
    common = {"header": header, "ns": name, "color": dict(zip("rgba", colour))}
    return [{**common, **marker, "id": index} for index, marker in enumerate(markers)]


def _lines(points: Sequence[Sequence[float]], heights: Sequence[float], at: Sequence[float]) -> Fields:
    """The edges of an upright prism."""
    bottom, top = heights
    ends: list[tuple[float, ...]] = []
    for here, following in zip(points, [*points[1:], points[0]]):
        ends += [(*here, bottom), (*following, bottom), (*here, top), (*following, top)]
        ends += [(*here, bottom), (*here, top)]
    width = min(float(np.ptp(points, axis=0).max()), top - bottom or math.inf) / 10
    return {**_marker("lines", at, [width]), "points": [dict(zip("xyz", end)) for end in ends]}


def solids(problem: Problem) -> Iterator[Obstacle]:
    """The obstacles, the boundary, and the maps' cells merged into boxes."""
    world = problem.environment
    # Walls without top or bottom are shown as high as the robot may go.
    low, high = (world.min[2], world.max[2]) if len(world.min) == len(world.max) == 3 else (0, 1)
    for solid in world.obstacles:
        endless = solid.points and not solid.heights
        yield dataclasses.replace(solid, heights=(low, high)) if endless else solid
    if world.boundary:
        yield Obstacle("polygon", points=world.boundary, heights=(low, high))
    if world.map is None:
        return
    for x, y, z, length, width, height, angle in native_of(problem).map_boxes().tolist():
        if height > _ENDLESS:
            z, height = (low + high) / 2, high - low
        yield Obstacle("box", (x, y, z), (length, width, height), angle)


def _capsule(at: Sequence[float], radius: float, length: float) -> list[Fields]:
    """A cylinder and two balls."""
    x, y, z, w = at[3:]
    half = length * np.array([x * z + w * y, y * z - w * x, 0.5 - x * x - y * y])
    ends = [_marker("sphere", (*(at[:3] + side * half), *at[3:]), [2 * radius] * 3) for side in (-1, 1)]
    return [_marker("cylinder", at, (2 * radius, 2 * radius, length)), *ends]


def obstacle(solid: Obstacle, thickness: float | None) -> list[Fields]:
    """A world in the plane is given a `thickness`, and its spheres are discs."""
    shape, center, size = solid.shape, solid.center, solid.size
    if shape == "polygon":
        heights = solid.heights if thickness is None else (-thickness / 2, thickness / 2)
        # Viewers draw in float, so the points are given from the first of them.
        points = np.subtract(solid.points, solid.points[0]).tolist()
        return [_lines(points, heights, (*solid.points[0], 0, 0, 0, 0, 1))]
    turn = solid.orientation or (0, 0, math.sin(solid.angle / 2), math.cos(solid.angle / 2))
    turn = tuple(part / math.hypot(*turn) for part in turn)
    if shape == "capsule" and thickness is None:
        return _capsule((*center, *turn), *size)
    if shape != "box":
        size = (2 * size[0], 2 * size[0], 2 * size[0] if shape == "sphere" else size[-1])
    if thickness is not None:
        shape, center, size = (
            "box" if shape == "box" else "cylinder",
            (*center[:2], 0),
            (*size[:2], thickness),
        )
    return [_marker(shape, (*center, *turn), size)]


def body(
    size: Sequence[float], corners: Sequence[Sequence[float]], at: Sequence[float], thickness: float | None
) -> list[Fields]:
    length, width, radius, height = size
    if height > 0:
        return _capsule(at, radius, height) if radius > 0 else [_marker("box", at, (length, width, height))]
    if thickness is None:
        return [_marker("sphere", at, [2 * radius] * 3)]
    if corners:
        return [_lines(corners, (-thickness / 2, thickness / 2), at)]
    if radius > 0:
        return [_marker("cylinder", at, (2 * radius, 2 * radius, thickness))]
    return [_marker("box", at, (length, width, thickness))]


def link(shapes: Sequence[tuple[str, Sequence[float], Sequence[float], Array]]) -> list[Fields]:
    """Of an arm's link, in its own frame."""
    markers = []
    for shape, at, size, corners in shapes:
        if shape == "capsule":
            markers += _capsule(at, size[0] / 2, size[2])
        else:
            points = [dict(zip("xyz", corner)) for corner in corners.tolist()]
            markers.append({**_marker(shape, at, size), "points": points})
    return markers


def own_shape(solid: Obstacle) -> Obstacle:
    """One that moves, as it is seen from its track."""
    return dataclasses.replace(solid, center=() if solid.points else (0, 0, 0), angle=0, velocity=(), path=())
