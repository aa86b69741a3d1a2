"""Sends fleets of growing size across one warehouse, and prints the time and the memory that each plan takes.

Half of the robots start in bays at either end, and each has a bay at the other end for its goal, so they meet
head-on in the aisles. Every result is judged by `kinostitch check`.
"""

import argparse
import itertools
import json
import os
import random
import re
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

ROBOT = {
    "dynamics": "unicycle1",
    "size": [0.8, 0.6],
    "min_vel": -0.5,
    "max_vel": 1.5,
    "min_angular_vel": -1.5,
    "max_angular_vel": 1.5,
}
# In metres. The racks stand in 4 columns and 12 rows, with aisles of 3 m between them.
LENGTH, WIDTH = 101, 63
RACKS = [(28 + 15 * column, 4 + 5 * row) for column in range(4) for row in range(12)]
RACK_SIZE = (12, 2)
# At the near end, 2 m apart.
BAYS = [(1 + 2 * column, 1.5 + 2 * row) for column in range(9) for row in range(31)]


class Run(NamedTuple):
    seconds: float
    megabytes: float
    cost: float
    makespan: float


def warehouse(robots: int, seed: int) -> dict[str, Any]:
    draw = random.Random(seed)
    fleet = []
    for count, outbound in ((robots - robots // 2, True), (robots // 2, False)):
        for near, far in zip(draw.sample(BAYS, count), draw.sample(BAYS, count)):
            ends = [list(near), [LENGTH - far[0], far[1]]]
            start, goal = ends if outbound else reversed(ends)
            heading = 0 if outbound else 3.14159
            fleet.append({"type": "carrier", "start": [*start, heading], "goal": [*goal, heading]})
    racks = [{"type": "box", "center": center, "size": RACK_SIZE} for center in RACKS]
    return {"environment": {"min": [0, 0], "max": [LENGTH, WIDTH], "obstacles": racks}, "robots": fleet}


def plan(command: str, problem: Path, options: list[str]) -> Run | None:
    output = problem.with_suffix(".out.yaml")
    process = subprocess.Popen([command, "plan", problem, "-o", output, *options], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        return None
    subprocess.run([command, "check", problem, output], check=True, stdout=subprocess.DEVNULL)
    with open(output) as file:
        head = dict(re.findall(r"(\w+): ([\d.e+-]+)\n", "".join(itertools.islice(file, 5))))
    return Run(float(head["time_s"]), usage.ru_maxrss / 1024, float(head["cost"]), float(head["makespan"]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other options go to `kinostitch plan`.")
    parser.add_argument(
        "--robots", type=int, nargs="+", default=[20, 200, 500], help=f"up to {2 * len(BAYS)}"
    )
    parser.add_argument("--seeds", type=int, default=3, help="each draws other bays")
    parser.add_argument("--command", default=str(Path(__file__).parents[1] / "build/kinostitch"))
    parser.add_argument(
        "--keep", type=Path, metavar="DIR", help="a folder to leave the problems and results in"
    )
    arguments, options = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        robot = folder / "carrier.json"
        robot.write_text(json.dumps(ROBOT))
        subprocess.run([arguments.command, "primitives", robot], check=True, stdout=subprocess.DEVNULL)
        print("robots  solved  time [s]  slowest [s]  peak memory [MB]  mean trip [s]  longest trip [s]")
        for robots in arguments.robots:
            runs = []
            for seed in range(1, arguments.seeds + 1):
                problem = folder / f"warehouse_{robots}_{seed}.json"
                problem.write_text(json.dumps(warehouse(robots, seed)))
                if run := plan(
                    arguments.command, problem, ["--timeout", "120", "--seed", str(seed), *options]
                ):
                    runs.append(run)
            line = f"{robots:6}{len(runs):6}/{arguments.seeds}"
            if runs:
                median = Run(*map(statistics.median, zip(*runs)))
                line += f"{median.seconds:10.3f}{max(runs).seconds:13.3f}{median.megabytes:18.0f}"
                line += f"{median.cost / robots:15.1f}{median.makespan:18.1f}"
            print(line, flush=True)


if __name__ == "__main__":
    main()
