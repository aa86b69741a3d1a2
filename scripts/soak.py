#!/usr/bin/env python3
"""Plans random problems for every robot, unsolvable ones among them, and has a referee judge each success.

The referee is a Python file that shares no code with the planner. It is imported, and must have
`load_system(name, folder)`, `with_map(environment, folder, system, states)`,
`violations(system, problem, states, actions)` and `faults(violations)`. Both need NumPy.

Exits 1 after any false success, false "unreachable", refusal of good input, crash or overrun.
"""

import argparse
import collections
import functools
import importlib
import json
import multiprocessing
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import Any

import numpy as np
from soak_problems import ROBOTS, Case, Document, calm_problem, random_case

ROOT = Path(__file__).resolve().parent.parent
MODELS = ROOT / "tests/robots/files"
GRACE = 0.02  # Seconds that planning may take past its timeout.
FAULTS = ("false success", "false unreachable", "refused", "crash", "overrun")


@dataclass
class Run:
    code: int | None  # None if it hung.
    seconds: float
    message: str
    output: Document


def run(command: list[str], limit: float) -> Run:
    began = time.perf_counter()
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=limit + 20, check=False)
    except subprocess.TimeoutExpired:
        return Run(None, time.perf_counter() - began, "killed", {})
    seconds = time.perf_counter() - began
    output = json.loads(Path(command[-1]).read_bytes()) if done.returncode == 0 else {}
    return Run(done.returncode, seconds, done.stderr.strip(), output)


def plan_command(program: Path, folder: Path, flags: list[str]) -> list[str]:
    problem, output = str(folder / "problem.json"), str(folder / "out.json")
    return [str(program), "plan", problem, "--models", str(MODELS), *flags, "-o", output]


def start_up_time(program: Path, robot: str) -> float:
    """What the command takes outside its timeout. The first run makes the robot's primitives."""
    with tempfile.TemporaryDirectory() as name:
        (Path(name) / "problem.json").write_text(json.dumps(calm_problem(robot)))
        runs = [run(plan_command(program, Path(name), []), 600) for _ in range(5)]
    if any(each.code != 0 for each in runs):
        sys.exit(f"{robot}: a start at the goal was not solved: {runs[0].message}")
    return min(each.seconds - float(each.output["stats"]["time_s"]) for each in runs)


@functools.cache
def referee_for(path: Path, robot: str) -> tuple[Any, Any]:
    sys.path.insert(0, str(path.parent))
    referee = importlib.import_module(path.stem)
    return referee, referee.load_system(robot, MODELS)


def within_reach(environment: Document, system: Any, states: Any) -> list[Document]:
    """The obstacles whose bounding boxes a body may come near. The referee is slow over the others."""
    obstacles = environment["obstacles"]
    if not obstacles:
        return []
    centers = np.array([o["center"] for o in obstacles])
    halves = np.empty_like(centers)
    for half, o in zip(halves, obstacles, strict=True):
        plain = o["type"] == "box" and not o.get("angle")
        half[:] = np.divide(o["size"], 2) if plain else np.linalg.norm(o["size"])
    near = np.zeros(len(obstacles), bool)
    for positions, *_, size in system.bodies(states):
        radius = np.linalg.norm(size) / 2 if np.ndim(size) else size
        step = np.linalg.norm(np.diff(positions, axis=0), axis=1).max(initial=0)
        gaps = np.maximum(abs(positions[:, None] - centers) - halves, 0)
        near |= (gaps**2).sum(axis=2).min(axis=0) < (radius + step + environment.get("margin", 0) + 0.01) ** 2
    return [o for o, is_near in zip(obstacles, near, strict=True) if is_near]


def judge(path: Path, case: Case, folder: Path, output: Document) -> dict[str, float]:
    referee, system = referee_for(path, case.robot)
    environment, states = case.problem["environment"], np.array(output["states"], float)
    if "map" in environment:
        environment = referee.with_map(environment, folder, system, states)
    problem = case.problem | {
        "environment": environment | {"obstacles": within_reach(environment, system, states)}
    }
    return dict(referee.faults(referee.violations(system, problem, states, output["actions"])))


def verdict(options: argparse.Namespace, case: Case, folder: Path, flags: dict[str, Any]) -> tuple[str, str]:
    command = plan_command(options.program, folder, [f"--{key}={value}" for key, value in flags.items()])
    limit = flags["timeout"] + flags.get("improve", 0)

    def excess(each: Run) -> float:
        spent = each.output["stats"]["time_s"] if each.output else each.seconds - options.start_up[case.robot]
        return float(spent - limit)

    first = run(command, limit)
    if first.code not in (0, 1):
        return {None: "overrun", 2: "refused"}.get(first.code, "crash"), f"exit {first.code}: {first.message}"
    if first.code == 0 and (
        (faults := judge(options.referee, case, folder, first.output)) or not case.solvable
    ):
        return "false success", str(faults or "it has no solution")
    if first.code == 1 and case.solvable and first.seconds < flags["timeout"]:
        return "false unreachable", first.message
    # A busy machine delays one run now and then; a phase that ignores the clock delays them all.
    if excess(first) > GRACE and all(excess(run(command, limit)) > GRACE for _ in range(3)):
        return "overrun", f"{1000 * excess(first):.0f} ms late"
    return "solved" if first.code == 0 else "unsolved" if case.solvable else "rightly unsolved", first.message


def soak_one(options: argparse.Namespace, index: int) -> tuple[Case, str, str]:
    random = Random(f"{options.seed} {index}")
    case = random_case(options.robots[index % len(options.robots)], random)
    planner = random.choices(("idb-rrt-c", "idb-rrt-f", "idb-astar"), (90, 7, 3))[0]
    # Those with no solution are stopped at all sorts of moments, so in every phase.
    timeout = options.timeout if case.solvable else round(10 ** random.uniform(-3.5, -1.3), 5)
    flags = {"seed": index, "planner": planner, "timeout": timeout}
    if random.random() < 0.05:
        flags |= {"improve": 0.01, "cost": random.choice(("time", "effort"))}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, data in (case.files | {"problem.json": json.dumps(case.problem).encode()}).items():
            (folder / file).write_bytes(data)
        outcome, detail = verdict(options, case, folder, flags)
        if outcome in (*FAULTS, "unsolved"):
            kept = options.keep / f"{outcome} {case.robot} {case.kind} {options.seed} {index}".replace(
                " ", "_"
            )
            shutil.copytree(folder, kept, dirs_exist_ok=True)
            again = plan_command(options.program, kept, [f"--{key}={value}" for key, value in flags.items()])
            (kept / "report.txt").write_text(f"{shlex.join(again)}\n{detail}\n")
            if outcome in FAULTS:
                print(f"{kept}: {detail}", flush=True)
    return Case(case.robot, case.kind, case.solvable, {}), planner, outcome


def report(results: list[tuple[Case, str, str]]) -> int:
    groups: dict[tuple[int, str], list[bool]] = collections.defaultdict(list)
    for case, planner, outcome in results:
        for group in enumerate((case.robot, case.kind, planner, "all") if case.solvable else ()):
            groups[group].append(outcome == "solved")
    print("Solvable problems solved")
    for (_, name), solved in sorted(groups.items()):
        print(f"  {name:20}{sum(solved):6} of {len(solved):<6}{sum(solved) / len(solved):8.2%}")
    counts = collections.Counter(outcome for _, _, outcome in results)
    print(f"{len(results)} problems, {sum(not case.solvable for case, _, _ in results)} of them unsolvable")
    print(", ".join(f"{fault}: {counts[fault]}" for fault in FAULTS))
    return 1 if any(counts[fault] for fault in FAULTS) else 0


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("referee", type=Path)
    parser.add_argument("--count", type=int, default=20_000, help="default: 20000")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--timeout", type=float, default=0.25, help="for a solvable problem (default: 0.25)")
    parser.add_argument("--robots", nargs="+", choices=ROBOTS, default=ROBOTS, metavar="NAME")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="default: one for each core")
    parser.add_argument("--program", type=Path, default=ROOT / "build/kinostitch")
    parser.add_argument("--keep", type=Path, default=ROOT / "build/soak", help="gets the files of failures")
    options = parser.parse_args()
    for path in (options.referee, options.program):
        if not path.is_file():
            parser.error(f"{path} is not a file")
    options.program = options.program.resolve()
    options.start_up = {robot: start_up_time(options.program, robot) for robot in options.robots}

    results = []
    with multiprocessing.Pool(options.jobs) as pool:
        for result in pool.imap_unordered(functools.partial(soak_one, options), range(options.count), 10):
            results.append(result)
            if len(results) % 1000 == 0:
                print(f"{len(results)} of {options.count}", file=sys.stderr)
    return report(results)


if __name__ == "__main__":
    sys.exit(main())
