#!/usr/bin/env python3
"""Writes seeded problem files for the built-in robots: forests, mazes and corridors, 6 to 25 m across.

Each world is built around a route that its robot can follow: it bends no tighter than the robot turns, and
has room for the outline all along. The acrobot gets swing-ups past obstacles near the edge of its reach,
which carry no such proof.

More obstacles split a wall into pieces, so a maze or a corridor keeps its shape. A forest's trees become more
and thinner, which closes gaps and makes it harder too.
"""

import argparse
import itertools
import json
import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from random import Random

Point = tuple[float, ...]
Cell = tuple[int, int]

WALL = 0.2  # Thickness. Lengths are in metres throughout.
INSET = 1.3  # From the ends of a world to the start and the goal.
ACROBOT = "acrobot_v0"


@dataclass(frozen=True)
class Robot:
    rest: Callable[[float], list[float]]  # The entries after the position, at rest with a heading.
    lane: float  # The clearance that it needs along a route.
    room: float  # The clearance that it needs at the start and the goal.
    turn: float = 0  # A radius that it can turn in. 0 if it can face any way on the spot, or nearly so.
    dimensions: int = 2


def level(heading: float) -> list[float]:
    return [0, 0, math.sin(heading / 2), math.cos(heading / 2)] + [0] * 6


ROBOTS = {
    "unicycle1_v0": Robot(lambda heading: [heading], 0.4, 0.5),
    "unicycle1_v1": Robot(lambda heading: [heading], 0.5, 0.6, turn=0.7),
    "unicycle1_v2": Robot(lambda heading: [heading], 0.5, 0.6, turn=1.2),
    "unicycle2_v0": Robot(lambda heading: [heading, 0, 0], 0.4, 0.5),
    "car1_v0": Robot(lambda heading: [heading, heading], 0.5, 0.9, turn=1),
    "car2_v0": Robot(lambda heading: [heading, 0, 0], 0.45, 0.7),
    "integrator1_2d_v0": Robot(lambda _: [], 0.4, 0.5),
    "integrator2_2d_v0": Robot(lambda _: [0] * 2, 0.4, 0.5),
    "quad2d_v0": Robot(lambda _: [0] * 4, 0.5, 0.6),
    "quad2dpole_v0": Robot(lambda _: [0] * 6, 1.15, 1.25),
    "quad3d_v0": Robot(level, 0.45, 0.6, dimensions=3),
    "quad3d_omplapp": Robot(level, 0.45, 0.6, dimensions=3),
}


@dataclass(frozen=True)
class Obstacle:
    type: str
    center: Point
    size: Point
    angle: float = 0


@dataclass(frozen=True)
class Site:
    """What a world is built for. Worlds in the plane are built in space too, and lose their heights."""

    robot: Robot
    extent: Point
    crowding: float  # Multiplies the number of obstacles, and leaves the space that they fill as it is.
    random: Random

    def height(self) -> float:
        return self.random.uniform(0.7, self.extent[2] - 0.7) if self.robot.dimensions == 3 else 0

    def wall(self, low: Point, high: Point) -> list[Obstacle]:
        """The box between two corners, in as many pieces as `crowding` asks for."""
        size = [b - a for a, b in zip(low, high, strict=True)]
        axis = 0 if size[0] > size[1] else 1
        count = max(1, round(self.crowding))
        size[axis] /= count
        first = [a + length / 2 for a, length in zip(low, size, strict=True)]
        centers = (tuple(c + i * size[axis] * (k == axis) for k, c in enumerate(first)) for i in range(count))
        return [Obstacle("box", center, tuple(size)) for center in centers]

    def upright(self, x0: float, y0: float, x1: float, y1: float) -> list[Obstacle]:
        return self.wall((x0, y0, -1), (x1, y1, self.extent[2] + 1))


# A route of at least two points, whose ends give the start and the goal, and the obstacles around it.
World = tuple[list[Point], list[Obstacle]]


def winding_route(site: Site) -> list[Point]:
    """A sine wave from one end of the site to the other, at steps of about 5 cm."""
    random, (length, width, _) = site.random, site.extent
    x0, x1 = INSET + random.random() / 2, length - INSET - random.random() / 2
    y0, y1 = (random.uniform(0.2, 0.8) * width for _ in range(2))
    z0, z1 = site.height(), site.height()
    phase = math.pi * max(1, round((x1 - x0) / width * random.uniform(1.5, 3.5)))
    swing = min(y0, y1, width - y0, width - y1) - 0.5
    swing = min(swing, ((x1 - x0) / phase) ** 2 / max(site.robot.turn, 0.7)) * random.choice((-1, 1))
    steps = round(math.hypot(x1 - x0, abs(y1 - y0) + abs(swing) * phase) / 0.05)
    return [
        (x0 + s * (x1 - x0), y0 + s * (y1 - y0) + swing * math.sin(phase * s), z0 + s * (z1 - z0))
        for s in (i / steps for i in range(steps + 1))
    ]


def forest(site: Site) -> World:
    random, robot, (length, width, height) = site.random, site.robot, site.extent
    route = winding_route(site)
    count = round(length * width * random.uniform(0.2, 0.4) / (2 * robot.lane) * site.crowding)
    trees: list[Obstacle] = []
    while len(trees) < count:
        radius = random.uniform(0.15, 0.5) / math.sqrt(site.crowding)
        center = (random.uniform(0, length), random.uniform(0, width), site.height())
        shape = random.choice(("sphere", "box", "cylinder" if robot.dimensions == 3 else "sphere"))
        seen = 3 if shape == "sphere" else 2
        reach = radius + robot.lane + 0.01
        if any(abs(p[0] - center[0]) < reach and math.dist(p[:seen], center[:seen]) < reach for p in route):
            continue
        if any(math.dist(end[:seen], center[:seen]) < radius + robot.room for end in (route[0], route[-1])):
            continue
        trunk = (center[0], center[1], height / 2)
        if shape == "sphere":
            trees.append(Obstacle(shape, center, (radius,)))
        elif shape == "cylinder":
            trees.append(Obstacle(shape, trunk, (radius, height + 2)))
        else:
            size = (1.6 * radius, 1.2 * radius, height + 2)
            trees.append(Obstacle(shape, trunk, size, random.choice((0, random.uniform(0, math.pi)))))
    return route, trees


def spanning_tree(random: Random, columns: int, rows: int, root: Cell) -> dict[Cell, Cell]:
    """Each cell's parent. Growing mostly from the newest cell gives passages with side branches."""
    parents, growing = {root: root}, [root]
    while growing:
        x, y = cell = growing[-1] if random.random() < 0.7 else random.choice(growing)
        around = ((x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1))
        free = [c for c in around if 0 <= c[0] < columns and 0 <= c[1] < rows and c not in parents]
        if free:
            growing.append(random.choice(free))
            parents[growing[-1]] = cell
        else:
            growing.remove(cell)
    return parents


def maze(site: Site) -> World:
    """A quarter circle fits each cell, so that any walk through the cells can be driven."""
    random, robot, (length, width, _) = site.random, site.robot, site.extent
    least = max(2 * robot.room + WALL, 2 * robot.turn, 1.5)
    rows = max(2, min(int(width / least), random.randint(4, 8)))
    columns = max(2, int(length / (width / rows) + 1e-9))
    dx, dy = length / columns, width / rows
    goal = (columns - 1, random.randrange(rows))
    parents = spanning_tree(random, columns, rows, goal)
    cells = [(0, random.randrange(rows))]
    while cells[-1] != goal:
        cells.append(parents[cells[-1]])
    route: list[Point] = [((x + 0.5) * dx, (y + 0.5) * dy, site.height()) for x, y in cells]

    half, walls = WALL / 2, []
    for x, y in itertools.product(range(columns), range(rows)):
        for other in ((x + 1, y), (x, y + 1)):
            joined = parents[x, y] == other or parents.get(other) == (x, y)
            if other not in parents or joined or random.random() < 0.15:
                continue
            x1, y1 = (x + 1) * dx + half, (y + 1) * dy + half
            walls += site.upright(other[0] * dx - half, other[1] * dy - half, x1, y1)
    return route, walls


def corridor(site: Site) -> World:
    """Cross walls with a door each, or in space a window. Half a cosine leads from one to the next."""
    random, robot, (length, width, height) = site.random, site.robot, site.extent
    count = max(1, int(length / random.uniform(3, 5)) - 1)
    spacing = length / (count + 1)

    def shifted(y: float, run: float) -> float:
        shift = 2 * (run / math.pi) ** 2 / robot.turn if robot.turn else width
        return random.uniform(max(1.5, y - shift), min(width - 1.5, y + shift))

    y = random.uniform(1.5, width - 1.5)
    start = (INSET, y, site.height())
    walls = []
    for i in range(1, count + 1):
        y = shifted(y, spacing - INSET if i == 1 else spacing)
        z, half = site.height(), robot.lane * random.uniform(1.05, 1.3)
        x0, x1 = i * spacing - WALL / 2, i * spacing + WALL / 2
        walls += site.upright(x0, -2, x1, y - half) + site.upright(x0, y + half, x1, width + 2)
        if robot.dimensions == 3:
            walls += site.wall((x0, y - half, -1), (x1, y + half, z - half))
            walls += site.wall((x0, y - half, z + half), (x1, y + half, height + 1))
    end = (length - INSET, shifted(y, spacing - INSET), site.height())
    return [start, (spacing, *start[1:]), (length - spacing, *end[1:]), end], walls


KINDS = {"forest": forest, "maze": maze, "corridor": corridor}


def numbers(values: Point | list[float]) -> str:
    # Fixed point, because YAML 1.1 reads 1e-05 as text.
    return "[" + ", ".join(f"{value:.6f}".rstrip("0").rstrip(".") for value in values) + "]"


def problem_text(
    name: str, robot: str, bounds: tuple[Point, Point], obstacles: list[Obstacle], ends: list[list[float]]
) -> str:
    dimensions = len(bounds[0])
    lines = [f"name: {json.dumps(name)}", "environment:"]
    lines += [f"  min: {numbers(bounds[0])}", f"  max: {numbers(bounds[1])}", "  obstacles:"]
    for obstacle in obstacles:
        center, size = numbers(obstacle.center[:dimensions]), numbers(obstacle.size[:dimensions])
        angle = f", angle: {obstacle.angle:.6f}" if obstacle.angle else ""
        lines.append(f"    - {{type: {obstacle.type}, center: {center}, size: {size}{angle}}}")
    lines += [
        "robots:",
        f"  - type: {robot}",
        f"    start: {numbers(ends[0])}",
        f"    goal: {numbers(ends[1])}",
    ]
    return "\n".join(lines) + "\n"


def roaming_problem(
    name: str, robot_name: str, kind: str, random: Random, options: argparse.Namespace
) -> str:
    robot = ROBOTS[robot_name]
    drawn = random.uniform(6, 25)
    across = options.size or drawn
    width = max(4, across * random.uniform(0.25, 0.4)) if kind == "corridor" else across
    extent = (across * options.distance, width, random.uniform(3, 5))
    headings = [random.uniform(-math.pi, math.pi) for _ in range(2)]
    route, obstacles = KINDS[kind](Site(robot, extent, options.obstacles, random))
    if robot.turn:
        headings = [math.atan2(b[1] - a[1], b[0] - a[0]) for a, b in (route[:2], route[-2:])]
    size = robot.dimensions
    ends = [[*route[end][:size], *robot.rest(headings[end])] for end in (0, -1)]
    return problem_text(name, robot_name, ((0,) * size, extent[:size]), obstacles, ends)


def acrobot_problem(name: str, random: Random) -> str:
    obstacles = []
    for _ in range(random.randint(1, 3)):
        radius, bearing = random.uniform(0.15, 0.35), random.choice((-1, 1)) * random.uniform(0.6, 1.8)
        distance = random.uniform(1.7, 1.95) + radius
        center = (distance * math.sin(bearing), distance * math.cos(bearing))
        shapes = (Obstacle("sphere", center, (radius,)), Obstacle("box", center, (1.4 * radius,) * 2))
        obstacles.append(random.choice(shapes))
    return problem_text(name, ACROBOT, ((-2.5, -2.5), (2.5, 2.5)), obstacles, [[0] * 4, [math.pi, 0, 0, 0]])


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="gets ROBOT/KIND_N.yaml")
    parser.add_argument("--count", type=int, default=2, help="worlds of each kind for each robot (default 2)")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--robots", nargs="+", choices=[*ROBOTS, ACROBOT], metavar="NAME", help="default: all"
    )
    parser.add_argument("--kinds", nargs="+", choices=list(KINDS), default=list(KINDS))
    parser.add_argument("--size", type=float, help="metres across (default: anything from 6 to 25)")
    parser.add_argument(
        "--obstacles", type=float, default=1, help="this many times the obstacles, filling the same space"
    )
    parser.add_argument(
        "--distance", type=float, default=1, help="a world this many times as long, and as densely filled"
    )
    options = parser.parse_args()
    for option, least in (("count", 1), ("size", 6), ("obstacles", 1), ("distance", 1)):
        value = getattr(options, option)
        if value is not None and not least <= value < math.inf:
            parser.error(f"--{option} must be finite and at least {least}")
    return options


def main() -> None:
    options = parse_options()
    written = 0
    for robot in options.robots or [*ROBOTS, ACROBOT]:
        (options.folder / robot).mkdir(parents=True, exist_ok=True)
        for kind, index in itertools.product(
            ["swing"] if robot == ACROBOT else options.kinds, range(options.count)
        ):
            name = f"{robot}/{kind}_{index}"
            # A stream for each world, so that it is the same whichever others are asked for.
            random = Random(f"{options.seed} {name}")
            if robot == ACROBOT:
                text = acrobot_problem(name, random)
            else:
                text = roaming_problem(name, robot, kind, random, options)
            (options.folder / f"{name}.yaml").write_text(text, encoding="utf-8")
            written += 1
    print(f"Wrote {written} problems to {options.folder}")


if __name__ == "__main__":
    main()
