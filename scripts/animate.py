#!/usr/bin/env python3
"""Writes an SVG in which a robot in the plane follows its trajectory, over and over.

It holds no script, so it plays wherever an image is allowed, as in a README on GitHub.
"""

import argparse
import json
import math
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

SVG = "http://www.w3.org/2000/svg"
MOST_FRAMES = 300
PAUSE_S = 1  # At the goal, before it starts again.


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


def headings(poses: list[Any]) -> list[float]:
    """In degrees, clockwise as on the page, and without jumps."""
    angles: list[float] = []
    for pose in poses:
        angle = -math.degrees(2 * math.atan2(pose["attitude"][2], pose["attitude"][3]))
        angles.append(angles[-1] + math.remainder(angle - angles[-1], 360) if angles else angle)
    return angles


def animate(figure: ElementTree.Element, scene: Any, seconds: float) -> None:
    panel = figure.findall(f".//{{{SVG}}}svg")[0]
    for outlines in panel.findall("*[@class='outlines']"):
        outlines.set("opacity", "0.3")
    (left, _, _), (right, top, _) = scene["view"]["min"], scene["view"]["max"]
    scale = float(panel.attrib["width"]) / (right - left)

    last = len(scene["motion"]) - 1
    frames = min(last, MOST_FRAMES)
    steps = [round(last * i / frames) for i in range(frames + 1)]
    times = ";".join(f"{step / last * seconds / (seconds + PAUSE_S):.4f}" for step in steps) + ";1"
    timing = {"keyTimes": times, "dur": f"{seconds + PAUSE_S:g}s", "repeatCount": "indefinite"}

    def moving(parent: ElementTree.Element, kind: str, values: list[str]) -> ElementTree.Element:
        group = add(parent, "g", transform=f"{kind}({values[0]})")
        held = ";".join([*values, values[-1]])
        add(group, "animateTransform", attributeName="transform", type=kind, values=held, **timing)
        return group

    def points(line: list[list[float]]) -> str:
        return " ".join(f"{scale * x:.2f},{-scale * y:.2f}" for x, y, _ in line)

    robot = add(panel, "g", fill=scene["colours"]["motion"], stroke=scene["colours"]["ink"])
    for index, part in enumerate(scene["parts"]):
        poses = [scene["motion"][step][index] for step in steps]
        places = [points([[p["center"][0] - left, p["center"][1] - top, 0]]) for p in poses]
        body = moving(moving(robot, "translate", places), "rotate", [f"{a:.1f}" for a in headings(poses)])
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
        if scene["dimensions"] != 2 or len(scene["motion"]) < 2:
            parser.error("this needs a robot in the plane, and a trajectory of at least one step")
        animate(figure, scene, options.seconds or scene["dt"] * (len(scene["motion"]) - 1))
        ElementTree.register_namespace("", SVG)
        options.output.write_bytes(ElementTree.tostring(figure, encoding="utf-8") + b"\n")
    except OSError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
