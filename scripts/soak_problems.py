"""Random problems for soak.py, each known by its construction to have a solution or to have none."""

import math
from dataclasses import dataclass, field, replace
from random import Random
from typing import Any

import generate_worlds as worlds
import numpy as np
from generate_worlds import Obstacle

Document = dict[str, Any]


@dataclass(frozen=True)
class Roamer:
    robot: worlds.Robot  # In multiples of `unit`, as its worlds are until they are written.
    width: float  # No narrower gap lets it through. In metres.
    rush: dict[int, float] | None  # The entries of a state in which its next step must go along x.
    unit: float = 1


ROAMERS = {
    name: Roamer(worlds.ROBOTS[name], width, rush)
    for name, width, rush in (
        ("unicycle1_v0", 0.25, None),
        ("unicycle1_v1", 0.25, {}),
        ("unicycle1_v2", 0.25, {}),
        ("unicycle2_v0", 0.25, {3: 0.5}),
        ("car1_v0", 0.25, None),
        ("car2_v0", 0.25, {3: 0.5}),
        ("integrator1_2d_v0", 0.25, None),
        ("integrator2_2d_v0", 0.25, {2: 1.0}),
        ("quad2d_v0", 0.2, {3: 4.0}),
        ("quad2dpole_v0", 0.25, {4: 3.0}),
        ("quad3d_v0", 0.5, {7: 4.0}),
        ("quad3d_omplapp", 0.5, {7: 4.0}),
    )
} | {
    "boat": Roamer(worlds.Robot(lambda heading: [heading, 0, 0, 0], 0.45, 0.6), 0.6, {3: 1.8}, 2),
    "tugger": Roamer(worlds.Robot(lambda heading: [heading] * 3, 0.5, 0.9, turn=1), 0.8, None, 4.5),
    "airplane": Roamer(worlds.Robot(lambda course: [course, 0, 0, 16], 0.3, 0.4, 1.1, 3), 6, {}, 30),
}
ROBOTS = [*ROAMERS, worlds.ACROBOT, "cartpole"]


@dataclass
class Case:
    robot: str
    kind: str
    solvable: bool
    problem: Document
    files: dict[str, bytes] = field(default_factory=dict)  # Those that the problem names.


def document(robot: str, environment: Document, start: list[float], goal: list[float]) -> Document:
    return {"environment": environment, "robots": [{"type": robot, "start": start, "goal": goal}]}


def calm_problem(robot: str) -> Document:
    """A start that is the goal."""
    roamer = ROAMERS.get(robot)
    size = roamer.robot.dimensions if roamer else 2
    state = [0.0] * size + roamer.robot.rest(0) if roamer else [0.0] * 4
    return document(robot, {"min": [-1] * size, "max": [1] * size}, state, state)


def swing_up(robot: str, random: Random) -> Case:
    """Obstacles stay out of the acrobot's reach, and clear of a hanging pole and of where it swings up."""
    if robot == worlds.ACROBOT:
        bearing = random.uniform(-math.pi, math.pi)
        center = [2.31 * math.cos(bearing), 2.31 * math.sin(bearing)]
        start = [random.uniform(-1, 1), random.uniform(-1, 1), 0, 0]
        goal = [math.pi, 0, 0, 0]
    else:
        center = [random.uniform(-2.5, -1), random.uniform(0.5, 0.9)]
        start, goal = [random.uniform(-2.2, 2.2), 0, 0, 0], [random.uniform(0.7, 1.8), math.pi, 0, 0]
    obstacles = [{"type": "sphere", "center": center, "size": [0.3]}]
    environment = {"min": [-2.5, -2.5], "max": [2.5, 2.5], "obstacles": obstacles}
    return Case(robot, "swing-up", True, document(robot, environment, start, goal))


def as_map(
    obstacles: list[Obstacle], extent: worlds.Point, unit: float, origin: list[float]
) -> dict[str, bytes]:
    """A ROS map. Only cells wholly inside an obstacle block, so every route stays open."""
    cell, border = 0.1, 2.0
    xs, ys = (np.arange(-border, length + border, cell) for length in extent[:2])
    image = np.full((len(ys) - 1, len(xs) - 1), 254, np.uint8)
    for obstacle in obstacles:
        x, y = xs[None, :] - obstacle.center[0], ys[:, None] - obstacle.center[1]
        if obstacle.type == "box":
            cos, sin = math.cos(obstacle.angle), math.sin(obstacle.angle)
            inside = (abs(cos * x + sin * y) < obstacle.size[0] / 2) & (
                abs(cos * y - sin * x) < obstacle.size[1] / 2
            )
        else:
            inside = x**2 + y**2 < obstacle.size[0] ** 2
        image[inside[1:, 1:] & inside[:-1, 1:] & inside[1:, :-1] & inside[:-1, :-1]] = 0
    corner = [origin[0] - border * unit, origin[1] - border * unit, 0]
    header = f"image: map.pgm\nresolution: {cell * unit}\norigin: {worlds.numbers(corner)}\nnegate: 0\n"
    return {
        "map.yaml": (header + "occupied_thresh: 0.65\nfree_thresh: 0.2\n").encode(),
        "map.pgm": b"P5 %d %d 255\n" % image.shape[::-1] + image[::-1].tobytes(),
    }


def barrier(site: worlds.Site, x: float, gap: float) -> list[Obstacle]:
    """A wall across the site, from a film to a slab, that reaches well past its bounds."""
    half, y = 10 ** site.random.uniform(-3.3, -1.3), site.random.uniform(0, site.extent[1])
    return site.upright(x - half, -3, x + half, y) + site.upright(
        x - half, y + gap, x + half, site.extent[1] + 3
    )


def roam(name: str, random: Random) -> Case:
    roamer = ROAMERS[name]
    robot, unit, size = roamer.robot, roamer.unit, roamer.robot.dimensions
    across = 6 + 9 * random.random() ** 3
    # Nothing keeps a route's climb within an airplane's, so it gets next to none.
    height = 1.5 if name == "airplane" else random.uniform(3, 5)
    site = worlds.Site(robot, (across, random.uniform(5, across), height), 1, random)
    kind = random.choice([*worlds.KINDS, *worlds.KINDS, "empty"])
    route, obstacles = worlds.KINDS[kind](site) if kind != "empty" else (worlds.winding_route(site), [])
    headings = [
        math.atan2(b[1] - a[1], b[0] - a[0]) if robot.turn else random.uniform(-20, 20)
        for a, b in (route[:2], route[-2:])
    ]
    origin = [389_000.0, 5_819_000.0, 0.0] if random.random() < 0.1 else [0.0] * 3

    def placed(point: worlds.Point) -> list[float]:
        return [origin[axis] + unit * point[axis] for axis in range(size)]

    environment: Document = {"min": placed((0, 0, 0)), "max": placed(site.extent)}
    start, goal = (placed(route[end]) + robot.rest(headings[end]) for end in (0, -1))
    case = Case(name, kind, True, document(name, environment, start, goal))
    if size == 2 and obstacles and random.random() < 0.15:
        case = replace(case, kind="grid", files=as_map(obstacles, site.extent, unit, origin))
        environment["map"], obstacles = "map.yaml", []
    if random.random() < 0.15:
        environment["margin"] = random.uniform(0, 0.05) * unit
    if random.random() < 0.15:
        tolerance = [random.uniform(0, 0.2) * unit for _ in range(size)]
        case.problem["robots"][0]["goal_tolerance"] = tolerance + [0] * (len(goal) - size)
        case.problem["robots"][0]["goal"] = goal[:size] + [None] * (len(goal) - size)

    fate = random.random()
    if fate < 0.12:
        gap = random.uniform(0.3, 0.95) * roamer.width / unit if fate < 0.08 else 0
        obstacles = obstacles + barrier(site, (route[0][0] + route[-1][0]) / 2, gap)
        case = replace(case, kind="narrow gap" if gap else "wall", solvable=False)
    elif fate < 0.15 and roamer.rush is not None and not case.files:
        # Its first step leaves the bounds, whatever the control.
        start[:] = [environment["max"][0] - 0.01, *start[1:size], *robot.rest(0)]
        for entry, value in roamer.rush.items():
            start[entry] = value
        case, obstacles = replace(case, kind="crash", solvable=False), []
    environment["obstacles"] = [
        {"type": o.type, "center": placed(o.center), "size": [unit * length for length in o.size[:size]]}
        | ({"angle": o.angle} if o.angle else {})
        for o in obstacles
    ]
    return case


def random_case(robot: str, random: Random) -> Case:
    return roam(robot, random) if robot in ROAMERS else swing_up(robot, random)
