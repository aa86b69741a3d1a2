"""One robot in a world that is built round a route which it can follow."""

import math
from dataclasses import dataclass
from random import Random

import generate_worlds as worlds
import numpy as np
from generate_worlds import Obstacle, Point

from soaking.case import Case, Document, entry, new_case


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
    return new_case(robot, "swing-up", environment, [entry(robot, start, goal)])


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


@dataclass
class Scene:
    """A case in the making. Its lengths are in the roamer's unit, but those in `case` are in metres."""

    case: Case
    roamer: Roamer
    site: worlds.Site
    route: list[Point]
    obstacles: list[Obstacle]
    origin: list[float]

    @property
    def size(self) -> int:
        return self.site.robot.dimensions

    @property
    def robot(self) -> Document:
        robot: Document = self.case.problem["robots"][0]
        return robot

    @property
    def environment(self) -> Document:
        environment: Document = self.case.problem["environment"]
        return environment

    @property
    def traced(self) -> bool:
        """Whether `route` has every point of the way. In a maze or a corridor it has only a few."""
        return self.case.kind in ("forest", "empty")

    @property
    def halfway(self) -> float:
        """An x at which a wall touches the robot at neither end."""
        return (self.route[0][0] + self.route[-1][0]) / 2

    def heading(self, end: int) -> float:
        a, b = self.route[-2:] if end else self.route[:2]
        return math.atan2(b[1] - a[1], b[0] - a[0])

    def placed(self, point: Point) -> list[float]:
        return [self.origin[axis] + self.roamer.unit * point[axis] for axis in range(self.size)]

    def written(self, o: Obstacle) -> Document:
        size = [self.roamer.unit * length for length in o.size[: self.size]]
        angle = {"angle": o.angle} if o.angle else {}
        return {"type": o.type, "center": self.placed(o.center), "size": size, **angle}

    def finished(self) -> Case:
        self.environment["obstacles"] += map(self.written, self.obstacles)
        return self.case


def new_scene(
    name: str, random: Random, kinds: tuple[str, ...] = (*worlds.KINDS, *worlds.KINDS, "empty")
) -> Scene:
    roamer = ROAMERS[name]
    robot, unit, size = roamer.robot, roamer.unit, roamer.robot.dimensions
    across = 6 + 9 * random.random() ** 3
    # Nothing keeps a route's climb within an airplane's, so it gets next to none.
    height = 1.5 if name == "airplane" else random.uniform(3, 5)
    site = worlds.Site(robot, (across, random.uniform(5, across), height), 1, random)
    kind = random.choice(kinds)
    route, obstacles = worlds.KINDS[kind](site) if kind != "empty" else (worlds.winding_route(site), [])
    origin = [389_000.0, 5_819_000.0, 0.0] if random.random() < 0.1 else [0.0] * 3
    scene = Scene(new_case(name, kind, {}, []), roamer, site, route, obstacles, origin)
    start, goal = (
        scene.placed(route[end]) + robot.rest(scene.heading(end) if robot.turn else random.uniform(-20, 20))
        for end in (0, -1)
    )
    environment = {"min": scene.placed((0, 0, 0)), "max": scene.placed(site.extent), "obstacles": []}
    scene.case = new_case(name, kind, environment, [entry(name, start, goal)])
    if random.random() < 0.15:
        scene.environment["margin"] = random.uniform(0, 0.05) * unit
    if random.random() < 0.15:
        tolerance = [random.uniform(0, 0.2) * unit for _ in range(size)]
        scene.robot["goal_tolerance"] = tolerance + [0] * (len(goal) - size)
        scene.robot["goal"] = goal[:size] + [None] * (len(goal) - size)
    return scene


def use_map(scene: Scene) -> None:
    scene.case.files |= as_map(scene.obstacles, scene.site.extent, scene.roamer.unit, scene.origin)
    scene.case.features.append("map")
    scene.environment["map"], scene.obstacles = "map.yaml", []


def wall_off(scene: Scene) -> None:
    random = scene.site.random
    gap = random.uniform(0.3, 0.95) * scene.roamer.width / scene.roamer.unit if random.random() < 0.67 else 0
    scene.obstacles += barrier(scene.site, scene.halfway, gap)
    scene.case.doom("narrow gap" if gap else "wall")


def rush(scene: Scene, factor: float) -> None:
    """Starts it along x, at this multiple of its top speed."""
    start = scene.robot["start"]
    start[scene.size :] = scene.site.robot.rest(0)
    for index, value in (scene.roamer.rush or {}).items():
        start[index] = factor * value


def crash(scene: Scene) -> None:
    """Its first step leaves the bounds, whatever the control."""
    rush(scene, 1)
    scene.robot["start"][0], scene.obstacles = scene.environment["max"][0] - 0.01, []
    scene.case.doom("crash")
