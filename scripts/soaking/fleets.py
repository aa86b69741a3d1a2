"""Problems for several robots, all of which can stand still."""

import itertools
import math
from random import Random

import generate_worlds as worlds

from soaking.case import Case, Document, entry, new_case

SLIM = ("unicycle1_v0", "unicycle2_v0", "integrator1_2d_v0", "integrator2_2d_v0", "car2_v0")  # 0.5 by 0.25 m
PLANAR = (*SLIM, "car1_v0", "quad2d_v0")
FLYING = ("quad3d_v0", "quad3d_omplapp")
PITCH = 2.4  # Between places on a floor, in metres. It leaves an aisle between any two.


def at_rest(robot: str, position: list[float], heading: float) -> list[float]:
    return position + worlds.ROBOTS[robot].rest(heading)


def box(x0: float, y0: float, x1: float, y1: float) -> Document:
    return {"type": "box", "center": [(x0 + x1) / 2, (y0 + y1) / 2], "size": [x1 - x0, y1 - y0]}


def floor(random: Random) -> Case:
    """Robots and pillars stand on a lattice with a place to spare, so the robots can go one at a time."""
    flying = random.random() < 0.15
    count = random.randint(2, 5 if flying else random.choices((6, 12, 40), (13, 6, 1))[0])
    side = math.isqrt(count) + random.randint(1, 2)
    places = [
        [PITCH * (i + 1), PITCH * (j + 1)] + [random.uniform(0.8, 1.2)] * flying
        for i, j in itertools.product(range(side), repeat=2)
    ]
    random.shuffle(places)
    pillars = random.randint(0, (len(places) - count - 1) // 2)
    obstacles = [
        {"type": "sphere", "center": places.pop(), "size": [random.uniform(0.1, 0.6)]} for _ in range(pillars)
    ]
    names = random.choices(FLYING if flying else random.sample(PLANAR, random.randint(1, 4)), k=count)
    robots = [
        entry(name, at_rest(name, start, random.uniform(-4, 4)), at_rest(name, goal, random.uniform(-4, 4)))
        for name, start, goal in zip(
            names, random.sample(places, count), random.sample(places, count), strict=True
        )
    ]
    across, size = PITCH * (side + 1), 2 + flying
    environment = {"min": [0] * size, "max": [across, across, 2][:size], "obstacles": obstacles}
    case = new_case("fleet", "airspace" if flying else "floor", environment, robots)
    if not flying and random.random() < 0.35:
        x, y, door = PITCH * (random.randrange(1, side) + 0.5), PITCH * (random.randrange(side) + 0.5), 0.55
        case.kind = "door"
        if random.random() < 0.3 and any((r["start"][0] < x) != (r["goal"][0] < x) for r in robots):
            door = 0.09
            case.doom("door too narrow")
        obstacles += [box(x - 0.05, -2, x + 0.05, y - door), box(x - 0.05, y + door, x + 0.05, across + 2)]
    if random.random() < 0.2:
        center = [-1, PITCH * (random.randrange(side) + 0.5), 1][:size]
        velocity = [random.uniform(0.3, 2), 0, 0][:size]
        obstacles.append({"type": "sphere", "center": center, "size": [0.25], "velocity": velocity})
        case.features.append("fleet with a passer")
    if random.random() < 0.2:
        free = len(robots[0]["start"]) - size
        via = {"state": random.choice(places) + [None] * free, "tolerance": [0.2] * size + [0] * free}
        robots[0]["via"] = [via]
        case.features.append("fleet with via")
    if random.random() < 0.3:
        case.problem["separation"] = random.uniform(0, 0.15)
        case.features.append("separation")
    return case


def lane(random: Random) -> Case:
    """Two robots swap ends of a lane that is narrower than both together. It may have a bay."""
    length, half = random.uniform(4, 8), random.uniform(0.2, 0.245)
    ends = [[0.5, 0.0], [length - 0.5, 0.0]]
    robots = [
        entry(name, at_rest(name, start, heading), at_rest(name, goal, heading))
        for name, start, goal, heading in zip(
            random.choices(SLIM, k=2), ends, ends[::-1], (0, math.pi), strict=True
        )
    ]
    obstacles = [box(-1, -2, length + 1, -half)]
    case = new_case("fleet", "bay", {"min": [0, -1], "max": [length, 1], "obstacles": obstacles}, robots)
    if random.random() < 0.6:
        x = random.uniform(1.8, length - 1.8)
        obstacles += [box(-1, half, x - 0.8, 2), box(x + 0.8, half, length + 1, 2)]
    else:
        obstacles.append(box(-1, half, length + 1, 2))
        case.doom("no bay")
    return case


def fleet_case(random: Random) -> Case:
    return lane(random) if random.random() < 0.25 else floor(random)
