from __future__ import annotations

import functools
import math
import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._native import InputError
from ._values import FilePath, Numbers, as_number, as_numbers, as_path, as_rows


class Grid:
    """A map of squares or cubes, each free or solid. It never changes.

    `blocked` is indexed [y, x] or [z, y, x], as the data of a ROS OccupancyGrid is, and any value but 0
    blocks. `resolution` is a cell's edge length, and `origin` the lowest corner of the first cell. `yaw`
    turns the grid about the vertical through `origin`. `enclosed` makes all the space around it solid.
    """

    def __init__(
        self,
        blocked: ArrayLike,
        resolution: float,
        origin: ArrayLike | None = None,
        *,
        yaw: float = 0,
        enclosed: bool = False,
    ) -> None:
        counts, flags = cells_of(blocked)
        if flags.size == 0:
            raise InputError(f"blocked: a grid needs at least one cell, but the shape is {flags.shape}")
        corner = (0.0,) * flags.ndim if origin is None else as_numbers(origin, "origin")
        if len(corner) != flags.ndim:
            raise InputError(f"origin: expected {flags.ndim} numbers, but found {len(corner)}")
        self._native = _native.Grid(
            counts,
            as_number(resolution, "resolution"),
            (*corner, 0.0)[:3],
            as_number(yaw, "yaw"),
            bool(enclosed),
            flags,
        )

    @staticmethod
    def from_points(points: ArrayLike, resolution: float) -> Grid | None:
        """The smallest grid in which each point, a row of two or three numbers, blocks its cell.

        Points with NaN or infinity are skipped. With none left there is no map, and this returns None.
        """
        rows = as_rows(points, "points")
        if rows.size == 0:
            return None
        return grid_of(_native.Grid.from_points(rows, as_number(resolution, "resolution")))

    @property
    def dimensions(self) -> int:
        return self._native.dimensions

    @property
    def blocked(self) -> NDArray[np.bool_]:
        """A copy of the cells."""
        return _unpack(self._native.packed(), self._shape)

    @property
    def resolution(self) -> float:
        return self._native.layout()[1]

    @property
    def origin(self) -> Numbers:
        return tuple(self._native.layout()[2][: self.dimensions])

    @property
    def yaw(self) -> float:
        return self._native.layout()[3]

    @property
    def enclosed(self) -> bool:
        return self._native.layout()[4]

    @property
    def min(self) -> Numbers:
        """The lowest corner of the axis-aligned box around the grid."""
        return tuple(self._native.min())

    @property
    def max(self) -> Numbers:
        """Its highest corner."""
        return tuple(self._native.max())

    @property
    def _shape(self) -> tuple[int, ...]:
        return tuple(reversed(self._native.layout()[0][: self.dimensions]))

    @functools.cached_property
    def _compressed(self) -> bytes:
        return zlib.compress(self._native.packed(), 1)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Grid) and self._native.equals(other._native)

    def __hash__(self) -> int:
        return hash((self._shape, self.resolution, self.origin))

    def __repr__(self) -> str:
        return f"<Grid of shape {self._shape}, from {self.min} to {self.max}>"

    def __getstate__(self) -> tuple[Any, ...]:
        return self._native.layout(), self._shape, self._compressed

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        (counts, resolution, origin, yaw, enclosed), shape, compressed = state
        flags = _unpack(zlib.decompress(compressed), shape).view(np.uint8)
        self._native = _native.Grid(counts, resolution, origin, yaw, enclosed, flags)


def _unpack(packed: bytes, shape: Sequence[int]) -> NDArray[np.bool_]:
    bits = np.unpackbits(np.frombuffer(packed, np.uint8), count=math.prod(shape), bitorder="little")
    return bits.view(np.bool_).reshape(shape)


def cells_of(blocked: ArrayLike) -> tuple[tuple[int, ...], NDArray[np.uint8]]:
    """The counts along x, y and z, and a flag for each cell."""
    try:
        array = np.asarray(blocked)
    except ValueError as error:
        raise InputError(f"blocked: expected an array: {error}") from None
    if array.ndim not in (2, 3) or array.dtype.kind not in "biuf":
        raise InputError(
            "blocked: expected a 2D or 3D array of booleans or numbers, "
            f"but found one of {array.dtype} with shape {array.shape}"
        )
    return (*reversed(array.shape), 0)[:3], np.ascontiguousarray(array, dtype=np.bool_).view(np.uint8)


def grid_of(native: _native.Grid) -> Grid | None:
    if native.dimensions == 0:
        return None
    grid = Grid.__new__(Grid)
    grid._native = native
    return grid


def load_map(
    path: FilePath,
    *,
    unknown_blocks: bool = True,
    resolution: float | None = None,
    scale: float = 1,
    pose: ArrayLike = (0, 0, 0, 0, 0, 0),
) -> Grid:
    """Reads a ROS map, an OctoMap, a point cloud or a mesh, as the extension says.

    A point cloud needs a `resolution`; that of a mesh is 0.05 unless given. `scale` multiplies their
    coordinates, and `pose` (x, y, z, roll, pitch, yaw) then moves them.
    """
    placement = as_numbers(pose, "pose")
    if len(placement) != 6:
        raise InputError(f"pose: expected 6 numbers (x, y, z, roll, pitch, yaw), but found {len(placement)}")
    edge = None if resolution is None else as_number(resolution, "resolution")
    grid = grid_of(
        _native.load_map(
            as_path(path, "path"), bool(unknown_blocks), edge, as_number(scale, "scale"), placement
        )
    )
    if grid is None:
        raise InputError(f"{path}: the map has no cells")
    return grid
