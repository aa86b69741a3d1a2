#!/usr/bin/env python3
"""Plans random problems for every robot, unsolvable ones among them, and has a referee judge each success.

A referee is a Python file that shares no code with the planner. It is imported, and needs NumPy. Each has
`faults(violations)`, which keeps those past their tolerances, and also:

  REFEREE          robot_file(name, folder), load_system(name, *folders),
                   with_map(environment, folder, system, states), violations(system, problem, states, actions)
  --timed-referee  judge(problem_path, result, folder), Motion(system, states), gaps_between(body, other)
  --arm-referee    Arm(robot_path), violations(arm, problem, states, actions)

Exits 1 after any false success, false "unreachable", refusal of good input, crash or overrun.
"""

import argparse
import collections
import functools
import json
import multiprocessing
import os
import resource
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from random import Random

from soaking.arms import arm_case
from soaking.case import MODELS, ROOT, Case, Document
from soaking.fleets import fleet_case
from soaking.referees import Referees
from soaking.roaming import ROAMERS, ROBOTS
from soaking.single import moving_case, still_case

GRACE = 0.02  # Seconds that planning may take past its timeout.
HUNG = 120  # Seconds past its timeout, which leave time to make primitives on a busy machine.
FAULTS = ("false success", "false unreachable", "refused", "crash", "overrun")
SHARES = {"still": 60, "moving": 20, "fleets": 12, "arms": 8}
PLANNERS = {"idb-rrt-c": 90, "idb-rrt-f": 7, "idb-astar": 3}
PATIENCE = {"still": 1, "moving": 2, "fleets": 4, "arms": 2}  # Multiplies --timeout.


@dataclass
class Run:
    code: int | None  # None if it hung.
    seconds: float
    busy: float  # Processor seconds, which other programs don't add to.
    message: str
    output: Document


@dataclass
class Result:
    family: str
    groups: list[str]  # The rows of the report that it counts in.
    outcome: str


def children_busy() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(command: list[str], limit: float) -> Run:
    began, busy = time.perf_counter(), children_busy()
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=limit + HUNG, check=False)
    except subprocess.TimeoutExpired:
        return Run(None, time.perf_counter() - began, children_busy() - busy, "killed", {})
    seconds = time.perf_counter() - began
    output = json.loads(Path(command[-1]).read_bytes()) if done.returncode == 0 else {}
    return Run(done.returncode, seconds, children_busy() - busy, done.stderr.strip(), output)


def plan_command(program: Path, problem: Path, flags: Document) -> list[str]:
    words = [f"--{key}" if value is True else f"--{key}={value}" for key, value in flags.items()]
    output = problem.with_suffix(".out.json")
    return [str(program), "plan", str(problem), "--models", str(MODELS), *words, "-o", str(output)]


def verdict(options: argparse.Namespace, case: Case, folder: Path, flags: Document) -> tuple[str, str]:
    command = plan_command(options.program, folder / "problem.json", flags)
    limit = flags["timeout"] + flags.get("improve", 0)

    @functools.cache
    def start_up() -> float:
        return run(plan_command(options.program, folder / "calm.json", {"no-polish": True}), limit).busy

    def late(each: Run) -> bool:
        if each.output and each.output["stats"]["time_s"] <= limit + GRACE:
            return False
        return bool(each.busy > limit + GRACE and each.busy - start_up() > limit + GRACE)

    first = run(command, limit)
    if first.code not in (0, 1):
        return {None: "overrun", 2: "refused"}.get(first.code, "crash"), f"exit {first.code}: {first.message}"
    if first.code == 0 and (
        (faults := options.referees.faults(case, folder, first.output)) or not case.solvable
    ):
        return "false success", str(faults or "it has no solution")
    if first.code == 1 and case.solvable and first.seconds < flags["timeout"]:
        return "false unreachable", first.message
    # One run may have made primitives; a phase that ignores the clock delays them all.
    if late(first) and all(late(last := run(command, limit)) for _ in range(3)):
        return "overrun", f"{1000 * (last.busy - start_up() - limit):.0f} ms late"
    if first.code == 0:
        return "solved", first.message
    return "unsolved" if case.solvable else "rightly unsolved", f"{first.message} ({first.busy:.3f} s busy)"


def random_case(options: argparse.Namespace, family: str, random: Random) -> Case:
    if family == "fleets":
        return fleet_case(random)
    if family == "arms":
        return arm_case(random, options.referees)
    if family == "moving":
        return moving_case(
            random.choice([r for r in options.robots if r in ROAMERS]), random, options.referees
        )
    return still_case(random.choice(options.robots), random, options.referees)


def random_mode(family: str, random: Random) -> tuple[str, Document]:
    costs = ("time",) if family == "fleets" else ("time", "effort", "ride")
    modes: dict[str, Document] = {
        "default": {},
        "--no-polish": {"no-polish": True},
        "--improve": {"improve": round(random.uniform(0.001, 0.03), 4), "cost": random.choice(costs)},
        "--cost ride": {"cost": "ride"},
    }
    return random.choices(list(modes.items()), (4, 3, 1.5, 1.5 * ("ride" in costs)))[0]


def soak_one(options: argparse.Namespace, end: float, index: int) -> Result | None:
    if time.time() > end:
        return None
    random = Random(f"{options.seed} {index}")
    family = random.choices(options.families, [SHARES[each] for each in options.families])[0]
    case = random_case(options, family, random)
    planner = "idb-rrt-c" if family == "arms" else random.choices(list(PLANNERS), list(PLANNERS.values()))[0]
    mode, flags = random_mode(family, random)
    # These are stopped at all sorts of moments, so in every phase.
    hurried = not case.solvable or random.random() < 0.15
    timeout = round(10 ** random.uniform(-3.5, -1.3), 5) if hurried else options.timeout * PATIENCE[family]
    flags |= {"seed": index, "planner": planner, "timeout": timeout}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        case.write(folder)
        outcome, detail = verdict(options, case, folder, flags)
        if hurried and outcome == "unsolved":
            outcome = "stopped"
        if outcome in (*FAULTS, "unsolved"):
            kept = (
                options.keep
                / f"{outcome} {family} {case.robot} {case.kind} {options.seed} {index}".replace(" ", "_")
            )
            shutil.copytree(folder, kept, dirs_exist_ok=True)
            again = plan_command(options.program, kept / "problem.json", flags)
            (kept / "report.txt").write_text(f"{shlex.join(again)}\n{', '.join(case.features)}\n{detail}\n")
            if outcome in FAULTS:
                print(f"{kept}: {detail}", flush=True)
    groups = [f"robot {case.robot}", f"world {case.kind}", f"planner {planner}", f"mode {mode}", "all"]
    return Result(family, [] if hurried else groups + [f"with {each}" for each in case.features], outcome)


def report(results: list[Result]) -> int:
    for family in SHARES:
        own = [result for result in results if result.family == family]
        if not own:
            continue
        outcomes = collections.Counter(result.outcome for result in own)
        print(
            f"{family}: {len(own)} problems;", ", ".join(f"{n} {name}" for name, n in outcomes.most_common())
        )
        groups: dict[str, list[bool]] = collections.defaultdict(list)
        for result in own:
            for group in result.groups:
                groups[group].append(result.outcome == "solved")
        for name, solved in sorted(groups.items()):
            print(f"  {name:28}{sum(solved):6} of {len(solved):<6}{sum(solved) / len(solved):8.2%}")
    counts = collections.Counter(result.outcome for result in results)
    print(f"{len(results)} problems;", ", ".join(f"{fault}: {counts[fault]}" for fault in FAULTS))
    return 1 if any(counts[fault] for fault in FAULTS) else 0


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("referee", type=Path)
    parser.add_argument("--timed-referee", type=Path, help="adds obstacles that move, and fleets")
    parser.add_argument("--arm-referee", type=Path, help="adds arms")
    parser.add_argument(
        "--families", nargs="+", choices=list(SHARES), help="default: all that have a referee"
    )
    parser.add_argument("--count", type=int, default=20_000, help="default: 20000")
    parser.add_argument("--minutes", type=float, default=float("inf"), help="stop and report after this long")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--timeout", type=float, default=0.25, help="for a solvable problem (default: 0.25)")
    parser.add_argument(
        "--robots", nargs="+", choices=ROBOTS, default=ROBOTS, metavar="NAME", help="for still and moving"
    )
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="default: one for each core")
    parser.add_argument("--program", type=Path, default=ROOT / "build/kinostitch")
    parser.add_argument("--keep", type=Path, default=ROOT / "build/soak", help="gets the files of failures")
    options = parser.parse_args()
    for path in (options.referee, options.timed_referee, options.arm_referee, options.program):
        if path and not path.is_file():
            parser.error(f"{path} is not a file")
    options.program = options.program.resolve()
    options.referees = Referees(options.referee, options.timed_referee, options.arm_referee)
    lacks = {
        "moving": "--timed-referee" if not options.timed_referee else None,
        "fleets": "--timed-referee" if not options.timed_referee else None,
        "arms": "--arm-referee" if not options.arm_referee else None,
    }
    if not ROAMERS.keys() & set(options.robots):
        lacks["moving"] = "a robot that travels"
    options.families = options.families or [family for family in SHARES if not lacks.get(family)]
    for family in options.families:
        if lacks.get(family):
            parser.error(f"the family {family} needs {lacks[family]}")
    return options


def main() -> int:
    options = parse_options()
    results, end = [], time.time() + 60 * options.minutes
    with multiprocessing.Pool(options.jobs) as pool:
        each = functools.partial(soak_one, options, end)
        for result in filter(None, pool.imap_unordered(each, range(options.count), 10)):
            results.append(result)
            if len(results) % 1000 == 0:
                print(f"{len(results)} of {options.count}", file=sys.stderr)
    return report(results)


if __name__ == "__main__":
    sys.exit(main())
