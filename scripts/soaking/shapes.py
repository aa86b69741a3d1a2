"""Polygons in a planar scene: obstacles, a boundary and a footprint."""

import math
import re
from dataclasses import replace

from generate_worlds import Obstacle, Point

from soaking.roaming import Scene

# It lies within the box of 0.5 by 0.25 m that it replaces, and holds a disc of FORKS_WIDTH.
FORKS = [
    [-0.25, -0.06], [-0.1, -0.125], [0.25, -0.125], [0.25, -0.08], [0.1, -0.08],
    [0.1, 0.08], [0.25, 0.08], [0.25, 0.125], [-0.1, 0.125], [-0.25, 0.06],
]  # fmt: skip
FORKS_WIDTH = 0.24
TAKE_FORKS = ("unicycle1_v0", "unicycle1_v1", "unicycle1_v2", "unicycle2_v0", "car1_v0", "car2_v0")


def wound(scene: Scene, points: list[Point]) -> list[list[float]]:
    return [scene.placed(point) for point in points[:: scene.site.random.choice((1, -1))]]


def inscribed(scene: Scene, obstacle: Obstacle) -> list[Point]:
    """A star in a disc, or a box with a notch in one side."""
    random = scene.site.random
    if obstacle.type == "box":
        a, b = obstacle.size[0] / 2, obstacle.size[1] / 2
        points = [(-a, -b), (a, -b), (a, b), (0, b * random.uniform(-0.5, 1)), (-a, b)]
    else:
        count = random.randint(3, 12)
        rays = ((obstacle.size[0] * random.uniform(0.3, 1), math.tau * i / count) for i in range(count))
        points = [(length * math.cos(angle), length * math.sin(angle)) for length, angle in rays]
    cos, sin = math.cos(obstacle.angle), math.sin(obstacle.angle)
    return [
        (obstacle.center[0] + cos * x - sin * y, obstacle.center[1] + sin * x + cos * y) for x, y in points
    ]


def use_polygons(scene: Scene) -> None:
    """Each is no larger than the obstacle that it replaces, so the route stays open."""
    polygons = (wound(scene, inscribed(scene, obstacle)) for obstacle in scene.obstacles)
    scene.environment["obstacles"] += [{"type": "polygon", "points": points} for points in polygons]
    scene.obstacles = []
    scene.case.features.append("polygons")


def use_boundary(scene: Scene, *, pinched: bool) -> None:
    """Its teeth reach towards the route. If `pinched`, two of them leave less than the robot's width."""
    random, (length, width, _) = scene.site.random, scene.site.extent
    room = scene.site.robot.room + 0.1
    teeth = []  # Each is an x, half a width, and the y of the lower and the upper tip.
    if pinched:
        y, gap = random.uniform(0, width), random.uniform(0.3, 0.95) * scene.roamer.width / scene.roamer.unit
        teeth.append((scene.halfway, random.uniform(0.002, 0.05), y, y + gap))
        scene.case.doom("neck")
    elif scene.traced:
        for x in range(1, int(length), 2):
            if ys := [p[1] for p in scene.route if abs(p[0] - x) < room + 0.4]:
                teeth.append((x, 0.4, min(ys) - room, max(ys) + room))
    low, high = -room - 0.5, width + room + 0.5
    lower: list[Point] = [(-room, low)]
    upper: list[Point] = [(-room, high)]
    for at, half, bottom, top in teeth:
        lower += [(at - half, low), (at, bottom), (at + half, low)]
        upper += [(at - half, high), (at, top), (at + half, high)]
    points = [*lower, (length + room, low), (length + room, high), *upper[::-1]]
    scene.environment["boundary"] = wound(scene, points)
    scene.case.features.append("boundary")


def use_forks(scene: Scene, text: str) -> str:
    """Returns the robot's file with that footprint. At the goal there may be a post between the forks."""
    scene.roamer = replace(scene.roamer, width=FORKS_WIDTH)
    scene.case.features.append("footprint")
    if scene.traced and not scene.site.robot.turn and scene.site.random.random() < 0.5:
        heading, (x, y, _) = scene.heading(-1), scene.route[-1]
        scene.obstacles.append(
            Obstacle("sphere", (x + 0.2 * math.cos(heading), y + 0.2 * math.sin(heading)), (0.015,))
        )
        scene.robot["goal"][2] = heading
        scene.case.features.append("post between forks")
    return re.sub(r"(?m)^(shape|size):.*\n", "", text) + f"\nfootprint: {FORKS}\n"
