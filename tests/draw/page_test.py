"""Uses the page as a person would. KINOSTITCH names the command, and SCREENSHOTS a folder, if wanted."""

import json
import math
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

from browser import Browser, find_chromium

SKIPPED = 77
STEPS = 400

# The mean place of the ink that moves, as shares of the canvas, for those pixels that pass a test.
PLACE_OF = """(() => {
  const canvas = document.getElementById("robot");
  const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let [x, y, count] = [0, 0, 0];
  for (let i = 0; i < data.length / 4; ++i) {
    if (!data[4 * i + 3]) continue;
    const [red, green, blue, alpha] = data.subarray(4 * i, 4 * i + 4);
    if (%s) [x, y, count] = [x + i %% canvas.width, y + Math.floor(i / canvas.width), count + 1];
  }
  return count ? [x / count / canvas.width, y / count / canvas.height] : null;
})()"""
ROBOT_PLACE = PLACE_OF % "true"
BLUE_PLACE = PLACE_OF % "blue > red + 60"
# Moving obstacles, and a fleet's second robot.
WARM_PLACE = PLACE_OF % "red > blue + 30"
VEILED_PLACE = PLACE_OF % "blue > red + 60 && alpha > 110 && alpha < 120"
ARMS = Path(__file__).parents[2] / "examples" / "arms"
WORLD_IMAGE = "document.getElementById('world').toDataURL()"
STEP = "Number(document.getElementById('scrub').value)"


def problem(robot: str, size: list[float], states: list[list[float]], name: str) -> dict[str, Any]:
    middle = [length / 2 for length in size]
    obstacles = [
        {"type": "box", "center": [3, *middle[1:]], "size": [0.5] * len(size), "angle": 0.4},
        {"type": "sphere", "center": [5, *middle[1:]], "size": [0.4]},
        {"type": "cylinder", "center": [7, *middle[1:]], "size": [0.3, 2]},
    ]
    world = {"min": [0] * len(size), "max": size, "margin": 0.1, "obstacles": obstacles}
    robots = [{"type": robot, "start": states[0], "goal": states[-1]}]
    return {"name": name, "environment": world, "robots": robots}


class PageTest(unittest.TestCase):
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        cls.browser = Browser(find_chromium() or "")
        cls.addClassCleanup(cls.browser.close)

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def tearDown(self) -> None:
        if folder := os.environ.get("SCREENSHOTS"):
            self.browser.screenshot(Path(folder) / f"{self.id()}.png")
        self.assertEqual(self.browser.errors, [])
        fetched = [url for url in self.browser.requests if not url.startswith("data:")]
        self.assertEqual(fetched, [(self.folder / "page.html").as_uri()])

    def show(self, *documents: dict[str, Any]) -> None:
        files = [self.folder / f"{i}.json" for i in range(len(documents))]
        for file, document in zip(files, documents, strict=True):
            file.write_text(json.dumps(document))
        subprocess.run(
            [os.environ["KINOSTITCH"], "draw", *files, "-o", self.folder / "page.html"], check=True
        )
        self.browser.open(self.folder / "page.html")

    def show_trailer(self, name: str = "A trailer") -> None:
        states = [[1 + 0.02 * k, 1, 0, 0] for k in range(STEPS + 1)]
        actions = [[0.2 if k < STEPS - 1 else 0.9, 0] for k in range(STEPS)]
        self.show(problem("car1_v0", [10, 5], states, name), {"states": states, "actions": actions})

    def text(self, selector: str) -> Any:
        return self.browser.value(f"[...document.querySelectorAll('{selector}')].map(e => e.textContent)")

    def test_plays_and_pauses(self) -> None:
        self.show_trailer()
        start = self.browser.value(ROBOT_PLACE)
        self.browser.click("#play")
        self.browser.wait_for(f"{STEP} >= 5")
        self.browser.click("#play")
        paused = self.browser.value(ROBOT_PLACE)
        self.assertGreater(paused[0], start[0])
        self.browser.settle()
        self.assertEqual(self.browser.value(ROBOT_PLACE), paused)
        self.assertEqual(self.text("#play"), ["Play"])

    def test_stops_at_the_end_and_plays_again(self) -> None:
        self.show_trailer()
        self.browser.drag("#scrub", 0.5, 1.1)
        self.browser.click("#robot")
        self.browser.press("ArrowLeft")
        self.assertEqual(self.browser.value(STEP), STEPS - 1)
        self.browser.press(" ")
        self.browser.wait_for(f"{STEP} === {STEPS} && document.getElementById('play').textContent === 'Play'")
        self.browser.click("#play")
        self.assertLess(self.browser.value(STEP), STEPS)

    def test_scrubs_by_the_slider_and_by_a_plot(self) -> None:
        self.show_trailer()
        self.assertLess(self.browser.value(ROBOT_PLACE)[0], 0.25)
        self.browser.drag("#scrub", 0.2, 1.1)
        self.assertEqual(self.text("#time"), ["40.00 / 40.00 s"])
        self.assertGreater(self.browser.value(ROBOT_PLACE)[0], 0.75)
        self.assertEqual(float(self.text("figure output")[0]), 9)
        self.browser.click("figure svg")
        self.assertAlmostEqual(self.browser.value(STEP), STEPS / 2, delta=2)
        self.assertAlmostEqual(self.browser.value(ROBOT_PLACE)[0], 0.5, delta=0.03)

    def test_plots_show_bounds_and_what_passes_them(self) -> None:
        self.show_trailer()
        self.assertEqual(self.text("h2"), ["States", "Limits", "Controls"])
        self.assertEqual(len(self.text("figure")), 4 + 1 + 2)
        self.assertEqual(len(self.text(".bound")), 2 * (2 + 1 + 2))
        self.assertEqual(self.text(".past output"), [])
        self.browser.drag("#scrub", 0.2, 1.1)
        self.assertEqual([float(text) for text in self.text(".past output")], [0.9])

    def test_plots_have_a_time_axis(self) -> None:
        self.show_trailer()
        self.assertEqual(self.text(".times span"), ["0 s", "10 s", "20 s", "30 s", "40 s"] * 7)

    def test_orbits_zooms_and_follows_in_space(self) -> None:
        rolls = (math.pi * k / STEPS for k in range(STEPS + 1))
        states = [[1 + 2.5 * a, 4, 1, math.sin(a), 0, 0, math.cos(a), *[0] * 6] for a in rolls]
        trajectory = {"states": states, "actions": [[1] * 4] * STEPS}
        self.show(problem("quad3d_v0", [10, 5, 3], states, "A roll"), trajectory)
        first = self.browser.value(ROBOT_PLACE)
        self.assertLess(first[0], 0.45)
        self.browser.drag("#robot", 0.2, 0.8)
        self.assertGreater(self.browser.value(ROBOT_PLACE)[0], 0.55)
        self.browser.click("#reset")
        self.assertEqual(self.browser.value(ROBOT_PLACE), first)
        world = self.browser.value(WORLD_IMAGE)
        self.browser.scroll("#robot", -300)
        self.browser.wait_for(f"{WORLD_IMAGE} !== '{world}'")
        self.browser.click("#follow")
        self.browser.drag("#scrub", 0.1, 0.2)
        self.assertAlmostEqual(self.browser.value(ROBOT_PLACE)[0], 0.5, delta=0.01)

    def test_a_plan_shows_and_hides_its_search(self) -> None:
        file, page = self.folder / "problem.json", self.folder / "page.html"
        file.write_text(json.dumps(problem("unicycle1_v0", [10, 5], [[1, 2.5, 0], [9, 2.5, 0]], "A search")))
        plan = [os.environ["KINOSTITCH"], "plan", str(file), "--trees", "--picture", str(page)]
        subprocess.run(
            plan, check=True, capture_output=True, env={**os.environ, "XDG_CACHE_HOME": str(self.folder)}
        )
        self.browser.open(page)
        self.assertIn("path before repair", self.text("#legend li"))
        world = self.browser.value(WORLD_IMAGE)
        self.browser.click("#search")
        self.assertNotEqual(self.browser.value(WORLD_IMAGE), world)

    def test_names_stay_text(self) -> None:
        name = '</title></script><!--<script><b id="bold">Tom & Jerry\'s \\ depot, 5 °C</b>'
        self.show_trailer(name)
        self.assertEqual(self.browser.value("document.title"), name)
        self.assertEqual(self.text("h1"), [name + "car1_v0"])
        self.assertEqual(self.text("#bold"), [])

    def test_a_problem_alone_has_nothing_to_play(self) -> None:
        self.show(problem("unicycle1_v0", [10, 5], [[1, 1, 0], [9, 4, 0]], "No trajectory"))
        self.assertEqual(self.text("#legend li"), ["start", "goal", "margin, 0.1 m"])
        self.assertEqual(self.browser.value("document.getElementById('play').offsetWidth"), 0)
        world = self.browser.value(WORLD_IMAGE)
        self.browser.press(" ")
        self.browser.drag("#robot", 0.5, 0.6)
        self.assertNotEqual(self.browser.value(WORLD_IMAGE), world)

    def test_obstacles_move_in_step_with_the_robot(self) -> None:
        states = [[1 + 0.02 * k, 1, 0] for k in range(STEPS + 1)]
        triangle = [[-0.3, -0.3], [0.3, -0.3], [0, 0.4]]
        for obstacle in (
            {"type": "box", "center": [1, 4], "size": [0.6, 0.6], "velocity": [0.2, 0]},
            {"type": "sphere", "size": [0.3], "path": [[-5, 0, 4], [20, 5, 4], [45, 10, 4]]},
            {"type": "polygon", "points": triangle, "path": [[0, 1, 4, 0], [40, 9, 4, 6]]},
        ):
            document = problem("unicycle1_v0", [10, 5], states, "Side by side")
            document["environment"]["obstacles"] = [obstacle]
            self.show(document, {"states": states, "actions": [[0.2, 0]] * STEPS})
            for share in 0.3, 0.8:
                self.browser.drag("#scrub", 0.1, share)
                robot, other = self.browser.value(BLUE_PLACE), self.browser.value(WARM_PLACE)
                self.assertAlmostEqual(other[0], robot[0], delta=0.01)
                self.assertLess(other[1], robot[1] - 0.1)

    def test_obstacles_in_space_play_without_a_trajectory(self) -> None:
        rest = [1, 4, 1, 0, 0, 0, 1, *[0] * 6]
        document = problem("quad3d_v0", [10, 5, 3], [rest], "Through the hall")
        path, tilt = [[0, 1, 2, 1.5, 0], [8, 9, 2, 1.5, 2]], [0.4, 0, 0, 0.9]
        for obstacle in (
            {"type": "capsule", "size": [0.2, 1], "orientation": tilt},
            {"type": "cylinder", "size": [0.3, 1]},
            {"type": "polygon", "points": [[-0.3, -0.3], [0.3, -0.3], [0, 0.4]]},
        ):
            steps = [row[:4] for row in path] if "orientation" in obstacle else path
            document["environment"]["obstacles"] = [{**obstacle, "path": steps}]
            self.show(document)
            self.assertLess(self.browser.value(WARM_PLACE)[0], 0.4)
            self.browser.drag("#scrub", 0.1, 1.1)
            self.assertEqual(self.text("#time"), ["8.00 / 8.00 s"])
            self.assertGreater(self.browser.value(WARM_PLACE)[0], 0.6)

    def test_an_arm_plays_and_fades_behind_an_obstacle(self) -> None:
        states = [[-0.35 + 0.07 * k, 0, 0, 0, 0, 0, *[0] * 6] for k in range(11)]
        screen = {"type": "box", "center": [0.55, -0.3, 0.3], "size": [0.3, 0.02, 0.6]}
        robot = {"type": str(ARMS / "rail_arm.yaml"), "start": states[0], "goal": states[-1]}
        self.show(
            {"environment": {"obstacles": [screen]}, "robots": [robot]},
            {"states": states, "actions": [[0] * 6] * 10},
        )
        self.assertLessEqual({"elbow", "elbow_vel", "elbow_torque"}, set(self.text("figcaption span")))
        start = self.browser.value(BLUE_PLACE)
        self.browser.drag("#scrub", 0.1, 1.1)
        end = self.browser.value(BLUE_PLACE)
        self.assertGreater(end[0], start[0] + 0.1)
        self.assertGreater(self.browser.value(VEILED_PLACE)[1], end[1])

    def test_a_fleet_plays_on_one_clock_and_plots_the_chosen_robot(self) -> None:
        (self.folder / "slow.yaml").write_text("dynamics: unicycle1\ndt: 0.4\n")
        fine = [[1 + 0.02 * k, 1, 0, 0] for k in range(STEPS + 1)]
        coarse = [[1 + 0.08 * k, 2.5, 0] for k in range(51)]
        document = problem("car1_v0", [10, 5], fine, "Two")
        document["robots"].append({"type": "slow", "start": coarse[0], "goal": coarse[-1]})
        result = [{"states": states, "actions": [[0.2, 0]] * (len(states) - 1)} for states in (fine, coarse)]
        self.show(document, {"result": result})
        self.assertEqual(self.text("#legend li")[2:4], ["0: car1_v0, 40 s", "1: slow, 20 s"])
        self.browser.drag("#scrub", 0.1, 0.3)
        self.assertAlmostEqual(
            self.browser.value(WARM_PLACE)[0], self.browser.value(BLUE_PLACE)[0], delta=0.03
        )
        self.browser.drag("#scrub", 0.1, 1.1)
        self.assertGreater(self.browser.value(BLUE_PLACE)[0], 0.75)
        self.assertEqual(len(self.text("figure")), 7)
        # The second has stood in the middle since it arrived.
        self.browser.click("#robot")
        self.assertEqual(self.browser.value("document.getElementById('chosen').value"), "1: slow")
        self.assertEqual([float(text) for text in self.text("figure output")], [5, 2.5, 0, 0.2, 0])


if __name__ == "__main__":
    if not find_chromium():
        print("Skipped: there is no Chromium. Install it, or name it in CHROMIUM.")
        sys.exit(SKIPPED)
    unittest.main()
