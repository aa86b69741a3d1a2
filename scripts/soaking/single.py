"""Problems for one robot, with a random choice of all that a problem file can say."""

import math
from random import Random

from generate_worlds import Obstacle

from soaking import roaming, shapes, traffic
from soaking.case import Case
from soaking.referees import Referees
from soaking.roaming import ROAMERS, Scene

RK4 = "\nintegrator: rk4\n"
# Their outlines end 0.25 m behind the position, and they can drive straight ahead.
SHORT_TAILED = ("unicycle1_v0", "unicycle1_v1", "unicycle1_v2", "unicycle2_v0", "car2_v0")


def use_robot_file(case: Case, text: str) -> None:
    case.files["variant.yaml"] = text.encode()
    for problem in (case.problem, case.calm):
        problem["robots"][0]["type"] = "variant"


def add_via(scene: Scene) -> None:
    random, free = scene.site.random, len(scene.robot["start"]) - scene.size
    steps = sorted(random.sample(range(len(scene.route)), min(len(scene.route), random.randint(1, 4))))
    slack = random.choice((0.02, 0.1, 0.3)) * scene.roamer.unit
    scene.robot["via"] = [
        {
            "state": scene.placed(scene.route[step]) + [None] * free,
            "tolerance": [slack] * scene.size + [0] * free,
        }
        for step in steps
    ]
    scene.case.features.append("via")


def via_behind_wall(scene: Scene) -> None:
    robot = scene.robot
    robot["via"] = [
        {"state": robot["goal"], "tolerance": robot.pop("goal_tolerance", [0] * len(robot["goal"]))}
    ]
    robot["goal"] = robot["start"]
    scene.case.features.append("via")
    roaming.wall_off(scene)
    scene.case.doom("via behind a wall")


def measure_start(scene: Scene) -> None:
    """Too fast, within the margin, or out of bounds."""
    random, robot = scene.site.random, scene.robot
    if scene.case.kind == "empty" and scene.roamer.rush:
        hopeless = random.random() < 0.25
        roaming.rush(scene, 2 if hopeless else random.uniform(1.001, 1.05))
        robot["recover_within"] = 0.015 if hopeless else random.uniform(1, 3)
        scene.case.features += ["measured start", "start too fast"]
        if hopeless:
            scene.case.doom("no time to recover")
    elif scene.traced and scene.case.robot in SHORT_TAILED:
        heading, (x, y, _) = scene.heading(0), scene.route[0]
        robot["start"][2], robot["recover_within"] = heading, random.uniform(1.5, 3)
        scene.case.features.append("measured start")
        if random.random() < 0.7:
            back = 0.3 + random.uniform(0.001, 0.049)
            center = (x - back * math.cos(heading), y - back * math.sin(heading))
            scene.obstacles.append(Obstacle("sphere", center, (0.05,)))
            scene.environment["margin"] = 0.05
            scene.case.features.append("start in the margin")
        else:
            scene.environment["min"][0] = robot["start"][0] + random.uniform(0.001, 0.03)
            scene.case.features.append("start out of bounds")


def vary_robot(scene: Scene, referees: Referees) -> None:
    random, name = scene.site.random, scene.case.robot
    text = plain = referees.robot_text(name)
    if name in shapes.TAKE_FORKS and random.random() < 0.3:
        text = shapes.use_forks(scene, text)
    if random.random() < 0.3:
        text += RK4
        scene.case.features.append("rk4")
    if text != plain:
        use_robot_file(scene.case, text)


def still_case(name: str, random: Random, referees: Referees) -> Case:
    if name not in ROAMERS:
        case = roaming.swing_up(name, random)
        if random.random() < 0.5:
            use_robot_file(case, referees.robot_text(name) + RK4)
            case.features.append("rk4")
        return case
    measured = random.random() < 0.2
    scene = (
        roaming.new_scene(name, random, ("forest", "empty")) if measured else roaming.new_scene(name, random)
    )
    planar, form, fate = scene.size == 2, random.random(), random.random()
    if planar and scene.obstacles and form < 0.4:
        (roaming.use_map if form < 0.15 else shapes.use_polygons)(scene)
    vary_robot(scene, referees)
    if measured:
        measure_start(scene)
    elif fate < 0.1:
        roaming.wall_off(scene)
    elif fate < 0.13:
        via_behind_wall(scene)
    elif fate < 0.17 and planar:
        shapes.use_boundary(scene, pinched=True)
    elif fate < 0.2 and scene.roamer.rush is not None and form >= 0.4:
        roaming.crash(scene)
    elif fate < 0.45 and planar:
        shapes.use_boundary(scene, pinched=False)
    if scene.case.solvable and scene.traced and random.random() < 0.35:
        add_via(scene)
    return scene.finished()


def moving_case(name: str, random: Random, referees: Referees) -> Case:
    waits = name not in traffic.RESTLESS
    scene = roaming.new_scene(name, random) if waits else roaming.new_scene(name, random, ("forest", "empty"))
    if scene.size == 2 and scene.obstacles and random.random() < 0.15:
        shapes.use_polygons(scene)
    vary_robot(scene, referees)
    if scene.traced and random.random() < 0.2:
        add_via(scene)
    fate = random.random()
    if fate < 0.1:
        traffic.add_sweeper(scene)
    elif fate < 0.2:
        traffic.add_gate(scene, opens=False)
    elif fate < 0.35 and waits:
        traffic.add_gate(scene, opens=True)
    else:
        traffic.add_passers(scene)
    return scene.finished()
