#!/usr/bin/env python3
"""Writes an SVG in which robots in the plane follow their trajectories, over and over, as obstacles move.

It holds no script, so it plays wherever an image is allowed, as in a README on GitHub.
"""

import argparse
import bisect
import json
import math
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

SVG = "http://www.w3.org/2000/svg"
MOST_FRAMES = 300
PAUSE_S = 1  # At the goal, before it starts again.

Pose = tuple[float, float, float]  # x, y and the heading.


def pictures(command: str, arguments: list[str]) -> tuple[ElementTree.Element, Any]:
    """The still figure, and the scene that the page holds."""
    with tempfile.TemporaryDirectory() as folder:
        figure, page = Path(folder, "figure.svg"), Path(folder, "page.html")
        for file in (figure, page):
            if status := subprocess.run([command, "draw", *arguments, "-o", file], check=False).returncode:
                sys.exit(status)
        scene = re.split(r'id="scene">|</script>', page.read_text(encoding="utf-8"))[1]
        return ElementTree.parse(figure).getroot(), json.loads(scene)


def add(parent: ElementTree.Element, tag: str, **attributes: object) -> ElementTree.Element:
    named = {name.replace("_", "-"): str(value) for name, value in attributes.items()}
    return ElementTree.SubElement(parent, f"{{{SVG}}}{tag}", named)


def robot_poses(robot: Any, part: int, times: list[float]) -> list[Pose]:
    """The nearest state's, with angles that don't jump."""
    poses: list[Pose] = []
    for time in times:
        stances = robot["motion"] or [robot["start"]]
        step = min(round(time / robot["dt"] / robot["stride"]), len(stances) - 1)
        x, y, _, _, _, sine, cosine = stances[step][part]
        angle = 2 * math.atan2(sine, cosine)
        poses.append(
            (x, y, poses[-1][2] + math.remainder(angle - poses[-1][2], math.tau) if poses else angle)
        )
    return poses


def obstacle_pose(obstacle: Any, time: float) -> Pose:
    knots, (vx, vy, _) = obstacle["knots"], obstacle["velocity"]
    following = bisect.bisect(knots, time, key=lambda knot: knot[0])
    begin, (x, y, _), angle = knots[max(following - 1, 0)]
    end, (to_x, to_y, _), to_angle = knots[min(following, len(knots) - 1)]
    if end == begin:
        return x + vx * (time - end), y + vy * (time - end), angle
    share = (time - begin) / (end - begin)
    return x + share * (to_x - x), y + share * (to_y - y), angle + share * (to_angle - angle)


def animate(figure: ElementTree.Element, scene: Any, seconds: float) -> None:
    panel = figure.findall(f".//{{{SVG}}}svg")[0]
    for name in "outlines", "moving":
        for still in panel.findall(f"*[@class='{name}']"):
            still.set("opacity", "0.3")
    (left, _, _), (right, top, _) = scene["view"]["min"], scene["view"]["max"]
    scale = float(panel.attrib["width"]) / (right - left)

    last = round(scene["duration"] / scene["dt"])
    frames = min(last, MOST_FRAMES)
    shares = [round(last * i / frames) / last for i in range(frames + 1)]
    times = [share * scene["duration"] for share in shares]
    keys = ";".join(f"{share * seconds / (seconds + PAUSE_S):.4f}" for share in shares) + ";1"
    timing = {"keyTimes": keys, "dur": f"{seconds + PAUSE_S:g}s", "repeatCount": "indefinite"}

    def moving(parent: ElementTree.Element, kind: str, values: list[str]) -> ElementTree.Element:
        group = add(parent, "g", transform=f"{kind}({values[0]})")
        held = ";".join([*values, values[-1]])
        add(group, "animateTransform", attributeName="transform", type=kind, values=held, **timing)
        return group

    def points(line: Iterable[Sequence[float]]) -> str:
        return " ".join(f"{scale * x:.2f},{-scale * y:.2f}" for x, y, *_ in line)

    def frame(colour: str, poses: list[Pose]) -> ElementTree.Element:
        group = add(panel, "g", fill=colour, stroke=scene["colours"]["ink"])
        places = [points([(x - left, y - top)]) for x, y, _ in poses]
        angles = [f"{-math.degrees(angle):.1f}" for *_, angle in poses]
        return moving(moving(group, "translate", places), "rotate", angles)

    for obstacle in scene["passers"]:
        body = frame(scene["colours"]["moving"], [obstacle_pose(obstacle, time) for time in times])
        for solid in obstacle["solids"]:
            if isinstance(solid, list):
                add(body, "polygon", points=points(zip(solid[2::2], solid[3::2], strict=True)))
            else:
                add(body, "circle", r=f"{scale * solid['radius']:.2f}")
    for robot in scene["robots"]:
        for index, part in enumerate(robot["parts"]):
            body = frame(robot["colour"], robot_poses(robot, index, times))
            if part["corners"]:
                add(body, "polygon", points=points(part["corners"]))
            else:
                add(body, "circle", r=f"{scale * part['radius']:.2f}")
            for mark in part["marks"]:
                add(body, "polyline", points=points(mark), fill="none", stroke="#fff", stroke_width=1.5)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem")
    parser.add_argument("trajectory")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE.svg")
    parser.add_argument(
        "--seconds", type=float, help="how long the motion takes (default: as long as it does)"
    )
    parser.add_argument("--models", metavar="DIR", help="where to look for the robot's file")
    parser.add_argument("--command", default=str(Path(__file__).parent.parent / "build" / "kinostitch"))
    options = parser.parse_args()
    if options.seconds is not None and not 0 < options.seconds < math.inf:
        parser.error("--seconds must be positive")

    models = ["--models", options.models] if options.models else []
    try:
        figure, scene = pictures(options.command, [options.problem, options.trajectory, *models])
        if scene["dimensions"] != 2 or scene["duration"] == 0:
            parser.error("this needs a robot in the plane, and a trajectory of at least one step")
        animate(figure, scene, options.seconds or scene["duration"])
        ElementTree.register_namespace("", SVG)
        options.output.write_bytes(ElementTree.tostring(figure, encoding="utf-8") + b"\n")
    except OSError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
