"""Obstacles that move. A robot that can stand still may always wait at its start until they have gone."""

import math

from generate_worlds import Obstacle, Point

from soaking.roaming import Scene

RESTLESS = ("unicycle1_v1", "unicycle1_v2", "airplane")  # They can't wait, so their routes stay clear.


def add_on_path(scene: Scene, shape: Obstacle, rows: list[tuple[float, Point, float]]) -> None:
    """Each row is a time, a centre and an angle."""
    obstacle = scene.written(shape)
    del obstacle["center"]
    turns = any(angle for *_, angle in rows)
    obstacle["path"] = [[time, *scene.placed(center), *[angle] * turns] for time, center, angle in rows]
    scene.environment["obstacles"].append(obstacle)


def add_passers(scene: Scene) -> None:
    """Each crosses the site on a straight line, at a steady velocity or with a halt on the way."""
    random, (length, width, height) = scene.site.random, scene.site.extent
    spared = scene.route if scene.case.robot in RESTLESS else scene.route[:1]
    out = math.hypot(length, width) + 3  # This far along its line, it has left the site.
    for _ in range(random.randint(2, 12)):
        radius, bearing = random.uniform(0.1, 0.6), random.uniform(0, math.tau)
        cos, sin = math.cos(bearing), math.sin(bearing)
        x, y, z = random.uniform(0, length), random.uniform(0, width), scene.site.height()
        if any(
            abs(cos * (p[1] - y) - sin * (p[0] - x)) < radius + scene.site.robot.room + 0.1 for p in spared
        ):
            continue
        speed, there = 10 ** random.uniform(-0.5, 0.7), random.uniform(0, 8)
        first, last = ((x + way * cos, y + way * sin, z) for way in (-speed * there, out))
        box = Obstacle("box", first, (1.6 * radius, 1.2 * radius, height))
        shape = random.choice((box, Obstacle("sphere", first, (radius,))))
        if random.random() < 0.5:
            velocity = [scene.roamer.unit * speed * part for part in (cos, sin, 0)[: scene.size]]
            scene.environment["obstacles"].append(scene.written(shape) | {"velocity": velocity})
        else:
            leaves, spin = there + random.uniform(0.1, 3), random.uniform(-8, 8) * (shape is box)
            rows = [
                (-0.5, first, 0),
                (there, (x, y, z), 0),
                (leaves, (x, y, z), spin),
                (leaves + out / speed, last, 0),
            ]
            add_on_path(scene, shape, list(rows))
    scene.case.features.append("passers")


def sheet(scene: Scene) -> Obstacle:
    """A wall across the site, from a film to a slab, at x = 0."""
    _, width, height = scene.site.extent
    thickness = 10 ** scene.site.random.uniform(-3, -1)
    return Obstacle("box", (0, width / 2, height / 2), (thickness, width + 6, height + 6))


def add_gate(scene: Scene, *, opens: bool) -> None:
    """It slides away after some seconds, or it shuts for good before the robot can be there."""
    random, gate = scene.site.random, sheet(scene)
    shut = (scene.halfway, *gate.center[1:])
    aside = (shut[0], shut[1] + gate.size[1], shut[2])
    if opens:
        time = random.uniform(1, 15)
        add_on_path(scene, gate, [(time, shut, 0), (time + random.uniform(0.5, 5), aside, 0)])
        scene.case.features.append("gate")
    else:
        add_on_path(scene, gate, [(0, aside, 0), (random.uniform(0.01, 0.2), shut, 0)])
        scene.case.doom("gate shuts")


def add_sweeper(scene: Scene) -> None:
    """It sweeps the whole site before the robot can arrive, often between two of its states."""
    random, wall = scene.site.random, sheet(scene)
    time = random.uniform(0.01, 0.2)
    before, after = ((x, *wall.center[1:]) for x in (-3, scene.site.extent[0] + 3))
    add_on_path(scene, wall, [(time, before, 0), (time + 10 ** random.uniform(-3, -0.7), after, 0)])
    scene.case.doom("sweeper")
