"""Problems for arms. The referee's model finds a slow motion that is valid, and obstacles go round it."""

import copy
import math
import re
import tempfile
from pathlib import Path
from random import Random
from typing import Any

import numpy as np

from soaking.case import ROOT, Case, Document, encoded, entry, new_case
from soaking.referees import REFEREES_ARM, Referees

Files = dict[str, bytes]
CLEARANCE = 0.04  # From the known motion to the obstacles, in metres.
SAMPLES = 25  # Of each straight leg of that motion.


def rail_arm() -> tuple[Document, Files]:
    joints = ["slide", "waist", "shoulder", "elbow", "pitch", "roll"]
    file = {"joints": joints, "max_acc": [3, 10, 8, 10, 15, 20], "locked": {"grip": 0.03}}
    payload = {"link": "tool", "radius": 0.025, "center": [0, 0, 0]}
    return file | {"payload": payload}, {"arm.urdf": (ROOT / "examples/arms/rail_arm.urdf").read_bytes()}


def twisted_arm() -> tuple[Document, Files]:
    """Without what the referee can't judge: a capsule, and a joint that mimics a planned one."""
    folder = ROOT / "tests/arms/files"
    urdf = re.sub(r"<mimic[^>]*>", "", (folder / "twisted.urdf").read_text()).replace("capsule", "cylinder")
    file = {
        "joints": ["swing", "reach", "twist", "flap", "echo"],
        "max_acc": [30] * 5,
        "locked": {"stiff": 0.4},
    }
    payload = {"link": "tip", "radius": 0.02, "center": [0.09, 0.01, 0]}
    files = {"arm.urdf": urdf.encode(), "bracket.ply": (folder / "bracket.ply").read_bytes()}
    return file | {"payload": payload}, files


def chain_arm(random: Random) -> tuple[Document, Files]:
    """Two to eight links of spheres, on joints of any kind and axis."""
    count = random.randint(2, 8)
    length, parts = 1.2 / count, ['<link name="link0"/>']
    for i in range(1, count + 1):
        kind = random.choices(("revolute", "continuous", "prismatic"), (6, 1, 1))[0]
        reach = 0.15 if kind == "prismatic" else random.uniform(1.5, 3)
        ends = "" if kind == "continuous" else f'lower="{-reach}" upper="{reach}"'
        axis = random.choice(("0 0 1", "0 1 0", "1 0 0", "0 1 0", "1 2 -2"))
        outer = count - i + 1
        # Each link weighs 10 N. This is a little more or less than it takes to hold them out level.
        effort = (
            (10 * outer + 20) * (1 if kind == "prismatic" else length * outer / 2) * random.uniform(0.7, 2)
        )
        balls = "".join(
            f'<collision><origin xyz="0 0 {share * length}"/>'
            f'<geometry><sphere radius="{min(0.06, length / 4)}"/></geometry></collision>'
            for share in (0.2, 0.5, 0.8)
        )
        parts.append(
            f'<joint name="joint{i}" type="{kind}"><parent link="link{i - 1}"/><child link="link{i}"/>'
            f'<origin xyz="0 0 {length}" rpy="0 0 {random.uniform(-3, 3)}"/><axis xyz="{axis}"/>'
            f'<limit {ends} velocity="{random.uniform(0.5, 3)}" effort="{effort}"/></joint>'
            f'<link name="link{i}"><inertial><origin xyz="0 0 {length / 2}"/><mass value="1"/>'
            f'<inertia ixx="0.01" ixy="0" ixz="0" iyy="0.01" iyz="0" izz="0.002"/></inertial>{balls}</link>'
        )
    file = {
        "joints": [f"joint{i + 1}" for i in range(count)],
        "max_acc": [random.uniform(2, 20) for _ in range(count)],
        "payload": {"link": f"link{count}", "radius": 0.03, "center": [0, 0, length]},
    }
    return file, {"arm.urdf": "\n".join(['<robot name="chain">', *parts, "</robot>"]).encode()}


def robot_files(file: Document) -> Files:
    locked = file.get("locked", {})
    mimics = {"other_grip": locked["grip"]} if "grip" in locked else {}
    return {"arm.yaml": encoded(file), REFEREES_ARM: encoded(file | {"locked": locked | mimics})}


def can_follow(arm: Any, q: Any, v: Any = 0, a: Any = 0) -> bool:
    """With torque to spare, within its bounds, and clear of itself."""
    return bool(
        ((arm.low < q) & (q < arm.high)).all()
        and (abs(arm.torques(q, v + 0 * q, a + 0 * q)) < 0.85 * arm.effort).all()
        and arm.penetrations(q, {})[1] == 0
    )


def known_motion(arm: Any, random: Random, *, moving: bool) -> tuple[Any, Any] | None:
    """The start's velocities, and positions along a ramp to rest and two straight legs."""
    low, high = np.maximum(arm.low, -math.pi), np.minimum(arm.high, math.pi)
    velocity = np.array([random.uniform(-0.6, 0.6) * top for top in arm.max_vel]) * moving
    braking = max(1, math.ceil(3 * (abs(velocity) / arm.max_acc).max() / arm.dt)) * arm.dt
    times = np.linspace(0, braking, SAMPLES if moving else 1)[:, None]
    legs: list[Any] = []
    for _ in range(20):
        pose = np.array([random.uniform(a, b) for a, b in zip(low, high, strict=True)])
        if not legs:
            ramp = pose + velocity * times * (1 - times / braking / 2)
            if can_follow(arm, ramp, velocity * (1 - times / braking), -velocity / braking):
                legs.append(ramp)
        elif can_follow(
            arm,
            leg := np.linspace(legs[-1][-1], legs[-1][-1] + np.clip(pose - legs[-1][-1], -1.5, 1.5), SAMPLES),
        ):
            legs.append(leg)
        if len(legs) == 3:
            return velocity, np.concatenate(legs)
    return None


def obstacles_round(arm: Any, poses: Any, random: Random) -> list[Document]:
    """They are tried where the links would be on the straight way from the first pose to the last."""
    straight = np.linspace(poses[0], poses[-1], SAMPLES)
    places = [frame[1] for frame in arm.frames(straight, 0 * straight, 0 * straight).values()]
    blind = copy.copy(arm)
    blind.pairs = []  # It is known to be clear of itself.
    obstacles = []
    for _ in range(random.randint(2, 12)):
        center = [
            float(at) + random.gauss(0, 0.12)
            for at in random.choice(random.choice(places[len(places) // 2 :]))
        ]
        shape, count = random.choice((("sphere", 1), ("cylinder", 2), ("box", 3)))
        obstacle = {
            "type": shape,
            "center": center,
            "size": [10 ** random.uniform(-2.3, -0.6) for _ in range(count)],
        }
        if shape != "sphere":
            turn = [random.gauss(0, 1) for _ in range(4)]
            obstacle["orientation"] = [part / math.hypot(*turn) for part in turn]
        if blind.penetrations(poses, {"obstacles": [obstacle], "margin": CLEARANCE})[0] == 0:
            obstacles.append(obstacle)
    return obstacles


def weaken_brakes(case: Case, file: Document, arm: Any, random: Random) -> None:
    """A joint that is far from its upper end can't stop short of it."""
    start, count = case.problem["robots"][0]["start"], len(arm.names)
    if joints := [j for j in range(count) if 0.1 < arm.high[j] - start[j] < math.inf]:
        joint = random.choice(joints)
        start[count + joint] = speed = 0.5 * arm.max_vel[joint]
        file["max_acc"][joint] = speed**2 / (2 * (arm.high[joint] - start[joint]) * random.uniform(1.05, 1.5))
        case.doom("weak brakes")


def film_across_rail(random: Random) -> Case:
    film = {"type": "box", "center": [0, 0, 2.05], "size": [10 ** random.uniform(-3.3, -1.5), 4, 4]}
    start, goal = ([x, random.uniform(-3, 3)] + [0.0] * 10 for x in (-0.3, 0.3))
    case = new_case("rail_arm", "", {"obstacles": [film]}, [entry("arm", start, goal)])
    case.doom("film across the rail")
    return case


def arm_case(random: Random, referees: Referees) -> Case:
    name = random.choices(("chain_arm", "rail_arm", "twisted_arm"), (8, 1, 1))[0]
    moving, loaded, motion = random.random() < 0.4, random.random() < 0.5, None
    while motion is None:
        file, files = (
            rail_arm()
            if name == "rail_arm"
            else twisted_arm()
            if name == "twisted_arm"
            else chain_arm(random)
        )
        file |= {"dynamics": "urdf", "urdf": "arm.urdf", "dt": random.choice((0.02, 0.05))}
        file["payload"]["mass"] = random.uniform(0.2, 2)
        if not loaded:
            del file["payload"]
        with tempfile.TemporaryDirectory() as folder:
            for each, data in (files | robot_files(file)).items():
                (Path(folder) / each).write_bytes(data)
            arm = referees.load_arm(Path(folder))
            motion = known_motion(arm, random, moving=moving)
            obstacles = obstacles_round(arm, motion[1], random) if motion else []
    velocity, poses = motion
    robot = entry("arm", poses[0].tolist() + velocity.tolist(), poses[-1].tolist() + [0] * len(velocity))
    case = new_case(name, "clutter", {"obstacles": obstacles, "margin": random.choice((0, 0, 0.01))}, [robot])
    case.features += ["moving start"] * moving + ["payload"] * loaded
    fate = random.random()
    if fate < 0.12:
        weaken_brakes(case, file, arm, random)
    elif fate < 0.35 and name == "rail_arm":
        case = film_across_rail(random)
    case.files = files | robot_files(file)
    return case
