"""The scripts that generate worlds and animate figures. KINOSTITCH names the command."""

import json
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

SCRIPTS = Path(__file__).parents[2] / "scripts"
COMMAND = os.environ["KINOSTITCH"]


def entry(text: str, key: str) -> list[float]:
    return [float(number) for number in re.findall(rf" {key}: \[(.*)\]", text)[0].split(",")]


class ScriptsTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def generate(self, *options: str) -> dict[str, str]:
        folder = Path(tempfile.mkdtemp(dir=self.folder))
        script = [sys.executable, str(SCRIPTS / "generate_worlds.py"), str(folder), "--count", "1"]
        subprocess.run([*script, *options], check=True, capture_output=True)
        return {str(file.relative_to(folder)): file.read_text() for file in folder.rglob("*.yaml")}

    def test_generated_starts_and_goals_are_clear(self) -> None:
        worlds = self.generate()
        self.assertEqual(len(worlds), 12 * 3 + 1)
        problem, trajectory = self.folder / "problem.yaml", self.folder / "trajectory.json"
        for name, text in worlds.items():
            for end in ("start", "goal"):
                state = entry(text, end)
                problem.write_text(re.sub(r" (start|goal): .*", rf" \1: {state}", text))
                trajectory.write_text(json.dumps({"states": [state], "actions": []}))
                check = subprocess.run(
                    [COMMAND, "check", problem, trajectory], capture_output=True, check=False
                )
                self.assertEqual(check.returncode, 0, (name, end, check.stdout, check.stderr))

    def test_a_world_depends_on_the_seed_and_not_on_the_others(self) -> None:
        name = "car1_v0/maze_0.yaml"
        alone = ("--robots", "car1_v0", "--kinds", "maze")
        self.assertEqual(self.generate(*alone), {name: self.generate()[name]})
        self.assertNotEqual(self.generate(*alone), self.generate(*alone, "--seed", "2"))

    def test_worlds_scale_in_obstacles_and_in_distance(self) -> None:
        few = ("--robots", "unicycle1_v0", "--size", "10")
        crowded, long = self.generate(*few, "--obstacles", "10"), self.generate(*few, "--distance", "10")
        for name, text in self.generate(*few).items():
            self.assertAlmostEqual(crowded[name].count("center") / text.count("center"), 10, delta=0.3)
            self.assertEqual(entry(crowded[name], "goal"), entry(text, "goal"))
            self.assertGreater(entry(long[name], "goal")[0] - entry(long[name], "start")[0], 90)

    def test_an_animated_robot_runs_along_the_figures_path(self) -> None:
        states = [[1, 1, 3], [2, 1.5, -3], [4, 2, -2]]
        robot = {"type": "unicycle1_v0", "start": states[0], "goal": states[-1]}
        problem, trajectory, output = (self.folder / name for name in ("p.json", "t.json", "out.svg"))
        problem.write_text(json.dumps({"environment": {"min": [0, 0], "max": [5, 3]}, "robots": [robot]}))
        trajectory.write_text(json.dumps({"states": states, "actions": [[0, 0]] * 2}))
        script = [sys.executable, str(SCRIPTS / "animate.py"), "--command", COMMAND]
        subprocess.run([*script, problem, trajectory, "-o", output], check=True)

        figure = ElementTree.parse(output)
        places, angles = (
            item.attrib["values"].split(";") for item in figure.findall(".//{*}animateTransform")
        )
        path = figure.findall(".//*[@class='path']/*")[0].attrib["d"]
        steps = [float(number) for number in re.findall(r"-?[\d.]+", path)]
        for axis, pixel in enumerate(places[-1].split(",")):
            self.assertAlmostEqual(float(pixel), sum(steps[axis::2]), delta=0.05)
        self.assertEqual(angles, ["-171.9", "-188.1", "-245.4", "-245.4"])

    def test_a_fleet_and_its_obstacles_are_animated_on_one_clock(self) -> None:
        robots = [{"type": "unicycle1_v0", "start": [1, y, 0], "goal": [3, y, 0]} for y in (1, 2)]
        ball = {"type": "sphere", "size": [0.2], "path": [[0, 3, 2], [0.2, 1, 2]]}
        world = {"min": [0, 0], "max": [5, 3], "obstacles": [ball]}
        slow = {"states": [[1, 1, 0], [2, 1, 0], [3, 1, 0]], "actions": [[0, 0]] * 2}
        quick = {"states": [[1, 2, 0], [3, 2, 0]], "actions": [[0, 0]]}
        problem, trajectory, output = (self.folder / name for name in ("p.json", "t.json", "out.svg"))
        problem.write_text(json.dumps({"environment": world, "robots": robots}))
        trajectory.write_text(json.dumps({"result": [slow, quick]}))
        script = [sys.executable, str(SCRIPTS / "animate.py"), "--command", COMMAND]
        subprocess.run([*script, problem, trajectory, "-o", output], check=True)

        obstacle, first, second = (
            [place.split(",")[0] for place in item.attrib["values"].split(";")]
            for item in ElementTree.parse(output).findall(".//{*}animateTransform[@type='translate']")
        )
        one, two, three, _ = first
        self.assertEqual((obstacle, second), ([three, two, one, one], [one, three, three, three]))


if __name__ == "__main__":
    unittest.main()
