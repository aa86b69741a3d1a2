"""What is said on each ROS 2 topic of a problem and its motion, and when."""

from __future__ import annotations

import heapq
import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from . import _markers, _native
from ._fleet import FleetProblem
from ._markers import Fields
from ._problem import Obstacle, Problem
from ._robot import Robot
from ._trajectory import Trajectory

_GREY, _BLUE, _BROWN = (0.55, 0.57, 0.6, 1.0), (0.1, 0.45, 0.8, 1.0), (0.54, 0.38, 0.25, 1.0)


class Record(NamedTuple):
    topic: str
    time: int
    """In nanoseconds."""
    fields: Fields
    once: bool = False
    """Whether the topic has no other message."""


def _stamp(nanoseconds: int) -> Fields:
    return dict(zip(("sec", "nanosec"), divmod(nanoseconds, 10**9)))


@dataclass(frozen=True)
class Origin:
    """The world's frame, and the time of the first state in nanoseconds."""

    frame: str
    start: int

    def times(self, count: int, dt: float) -> list[int]:
        return [self.start + round(step * dt * 1e9) for step in range(count)]

    def header(self, time: int) -> Fields:
        return {"stamp": _stamp(time), "frame_id": self.frame}

    def transform(self, time: int, child: str, pose: Sequence[float]) -> Fields:
        translation, rotation = _markers.pose(pose).values()
        motion = {"translation": translation, "rotation": rotation}
        return {"header": self.header(time), "child_frame_id": child, "transform": motion}

    def carried(self, markers: list[Fields], frame: str, colour: Sequence[float]) -> list[Fields]:
        """Markers that are sent once, and move with a frame of /tf."""
        header = {"stamp": _stamp(self.start), "frame_id": frame}
        return [{**marker, "frame_locked": True} for marker in _markers.named(markers, header, frame, colour)]

    def path(self, topic: str, times: list[int], stances: list[list[list[float]]]) -> Record:
        poses = [
            {"header": self.header(time), "pose": _markers.pose(stance[0])}
            for time, stance in zip(times, stances)
        ]
        return Record(topic, self.start, {"header": self.header(self.start), "poses": poses}, once=True)


class _World:
    """The obstacles. Each that moves has a frame of its own, named by its place in the problem."""

    def __init__(self, problem: Problem, robots: Sequence[Robot], origin: Origin) -> None:
        self._origin = origin
        self._dimensions = problem.robot._native.dimensions
        self._movers: list[tuple[str, Obstacle, np.ndarray]] = []
        flat = self._dimensions == 2
        self.thickness = (
            max(robot._native.body_sizes().max(initial=0) for robot in robots) / 4 if flat else None
        )
        still, moving = [], []
        for index, solid in enumerate(_markers.solids(problem)):
            if solid.path or any(solid.velocity):
                frame = f"obstacle_{index}"
                self._movers.append((frame, solid, np.transpose(solid.path)))
                shape = _markers.obstacle(_markers.own_shape(solid), self.thickness)
                moving += origin.carried(shape, frame, _BROWN)
            else:
                still += _markers.obstacle(solid, self.thickness)
        markers = _markers.named(still, origin.header(origin.start), "obstacles", _GREY) + moving
        self.obstacles = Record("/obstacles", origin.start, {"markers": markers}, once=True)

    def _pose(self, obstacle: Obstacle, columns: np.ndarray, seconds: float) -> list[float]:
        count = self._dimensions
        if obstacle.path:
            numbers = [float(np.interp(seconds, columns[0], column)) for column in columns[1:]]
        else:
            center = obstacle.center or (0, 0, 0)
            numbers = [center[axis] + obstacle.velocity[axis] * seconds for axis in range(count)]
        angle = numbers[count] if len(numbers) > count else obstacle.angle
        return [*numbers[:count], *[0] * (5 - count), math.sin(angle / 2), math.cos(angle / 2)]

    def transforms(self, time: int) -> list[Fields]:
        seconds = (time - self._origin.start) / 1e9
        return [
            self._origin.transform(time, frame, self._pose(obstacle, columns, seconds))
            for frame, obstacle, columns in self._movers
        ]


def _stances(robot: Robot, trajectory: Trajectory) -> list[list[list[float]]]:
    """At each state, the robot's own pose and then those of its bodies."""
    return [robot._native.poses_at(state).tolist() for state in trajectory.states.tolist()]


def _joint_records(robot: Robot, trajectory: Trajectory, origin: Origin) -> Iterator[Record]:
    joints = robot.state[: len(robot.control)]
    names = [joint.name for joint in joints]
    positions, velocities = np.hsplit(np.array(trajectory.states), 2)
    # A controller would take a whole turn where an angle wraps.
    endless = [joint.kind == "angle" for joint in joints]
    positions[:, endless] = np.unwrap(positions[:, endless], axis=0)
    accelerations = [*trajectory.actions, np.zeros(len(joints))]
    times = origin.times(len(positions), robot.dt)
    points = [
        {"positions": q, "velocities": v, "accelerations": a, "time_from_start": _stamp(time - origin.start)}
        for time, q, v, a in zip(times, positions, velocities, accelerations)
    ]
    whole = {"header": origin.header(origin.start), "joint_names": names, "points": points}
    yield Record("/joint_trajectory", origin.start, whole, once=True)
    for time, q, v in zip(times, positions, velocities):
        state = {"header": origin.header(time), "name": names, "position": q, "velocity": v}
        yield Record("/joint_states", time, state)


def robot_records(problem: Problem, trajectory: Trajectory, origin: Origin) -> Iterator[Record]:
    """In order of time."""
    robot = problem.robot
    world = _World(problem, [robot], origin)
    times, stances = origin.times(len(trajectory.states), robot.dt), _stances(robot, trajectory)
    links = robot._native.link_shapes()
    # Under their own names they would contend with the frames of a robot_state_publisher.
    frames = [f"plan/{name}" for name, _ in links]
    bodies = list(zip(robot._native.body_sizes().tolist(), robot._native.body_corners()))

    def steps() -> Iterator[Record]:
        for time, stance in zip(times, stances):
            header = origin.header(time)
            placed = zip(frames, stance[1:]) if links else [("base_link", stance[0])]
            own = [origin.transform(time, frame, pose) for frame, pose in placed]
            yield Record("/tf", time, {"transforms": own + world.transforms(time)})
            yield Record("/pose", time, {"header": header, "pose": _markers.pose(stance[0])})
            if not links:
                markers = [
                    marker
                    for (size, corners), pose in zip(bodies, stance[1:])
                    for marker in _markers.body(size, corners, pose, world.thickness)
                ]
                yield Record("/robot", time, {"markers": _markers.named(markers, header, "robot", _BLUE)})

    yield world.obstacles
    yield origin.path("/path", times, stances)
    if not links:
        yield from steps()
        return
    markers = [
        marker
        for frame, (_, shapes) in zip(frames, links)
        for marker in origin.carried(_markers.link(shapes), frame, _BLUE)
    ]
    yield Record("/robot", origin.start, {"markers": markers}, once=True)
    yield from heapq.merge(_joint_records(robot, trajectory, origin), steps(), key=lambda record: record.time)


def fleet_records(
    problem: FleetProblem, trajectories: Sequence[Trajectory], origin: Origin
) -> Iterator[Record]:
    """In order of time."""
    robots = [one.robot for one in problem.robots]
    world = _World(problem.alone(0), robots, origin)
    makespan = max((len(each.states) - 1) * robot.dt for robot, each in zip(robots, trajectories))

    def transforms(name: str, dt: float, stances: list[list[list[float]]]) -> Iterator[tuple[int, Fields]]:
        # One that has arrived goes on saying where it stands, or tf could not place it at later times.
        for step, time in enumerate(origin.times(math.ceil(makespan / dt - 1e-6) + 1, dt)):
            own, *bodies = stances[min(step, len(stances) - 1)]
            yield time, origin.transform(time, f"{name}/base_link", own)
            for number, pose in enumerate(bodies):
                yield time, origin.transform(time, f"{name}/body_{number}", pose)

    yield world.obstacles
    markers, streams = [], []
    for index, (robot, trajectory) in enumerate(zip(robots, trajectories)):
        name, stances = f"robot_{index}", _stances(robot, trajectory)
        colour = [byte / 255 for byte in bytes.fromhex(_native.robot_colour(index)[1:] + "ff")]
        bodies = zip(robot._native.body_sizes().tolist(), robot._native.body_corners())
        for number, (size, corners) in enumerate(bodies):
            shape = _markers.body(size, corners, _markers.UNMOVED, world.thickness)
            markers += origin.carried(shape, f"{name}/body_{number}", colour)
        streams.append(transforms(name, robot.dt, stances))
        yield origin.path(f"/{name}/path", origin.times(len(stances), robot.dt), stances)
    yield Record("/robot", origin.start, {"markers": markers}, once=True)
    merged = heapq.merge(*streams, key=lambda timed: timed[0])
    for time, group in itertools.groupby(merged, key=lambda timed: timed[0]):
        yield Record("/tf", time, {"transforms": [each for _, each in group] + world.transforms(time)})
