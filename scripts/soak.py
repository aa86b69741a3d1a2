#!/usr/bin/env python3
"""Plans random problems for every robot, unsolvable ones among them, and has a referee judge each success.

A referee is a Python file that shares no code with the planner. It is imported, and needs NumPy. Each has
`faults(violations)`, which keeps those past their tolerances, and also:

  REFEREE          robot_file(name, folder), load_system(name, *folders),
                   with_map(environment, folder, system, states), violations(system, problem, states, actions)
  --timed-referee  judge(problem_path, result, folder), Motion(system, states), gaps_between(body, other)
  --arm-referee    Arm(robot_path), violations(arm, problem, states, actions)

Exits 1 after any false success, false "unreachable", refusal of good input, crash or overrun, or a result
that a referee failed to judge. Ctrl-C or SIGTERM ends the run early, with its summary.
"""

import argparse
import functools
import json
import math
import os
import resource
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import traceback
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from random import Random

from soaking.arms import arm_case
from soaking.case import MODELS, ROOT, Case, Document
from soaking.fleets import fleet_case
from soaking.referees import Referees
from soaking.roaming import ROAMERS, ROBOTS
from soaking.single import moving_case, still_case
from soaking.tally import FAULTS, Result, Tally

GRACE = 0.02  # Seconds that planning may take past its timeout.
HUNG = 120  # Seconds past its timeout, which leave time to make primitives on a busy machine.
SHARES = {"still": 65, "moving": 18, "fleets": 10, "arms": 7}
PLANNERS = {"idb-rrt-c": 90, "idb-rrt-f": 7, "idb-astar": 3}
PATIENCE = {"still": 1, "moving": 2, "fleets": 4, "arms": 2}  # Multiplies --timeout.
PLANS = {"arms": 3}  # At most, of one problem. An arm's costs more to make than to plan and judge.
BATCH = 50  # Plans that a worker takes at once.


@dataclass
class Run:
    code: int | None  # None if it hung.
    seconds: float
    busy: float  # Processor seconds, which other programs don't add to.
    message: str
    output: Document


@dataclass
class Verdict:
    outcome: str
    detail: str
    late: float = -math.inf  # Seconds past its timeout.
    late_once: float = -math.inf  # Those of a first run past GRACE, which a later one did not repeat.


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


def time_allowed(flags: Document, output: Document) -> float:
    """`--improve` runs from the first solution, however early that comes."""
    if "improve" not in flags or not output:
        return float(flags["timeout"])
    return float(min(flags["timeout"], output["stats"]["improvements"][0]["time_s"]) + flags["improve"])


def verdict(options: argparse.Namespace, case: Case, folder: Path, flags: Document) -> Verdict:
    command = plan_command(options.program, folder / "problem.json", flags)
    limit = flags["timeout"] + flags.get("improve", 0)

    @functools.cache
    def start_up() -> float:
        return run(plan_command(options.program, folder / "calm.json", {"no-polish": True}), limit).busy

    def lateness(each: Run) -> float:
        """By the planner's clock, or the processor's time if that is less. A failure has only the latter."""
        allowed = time_allowed(flags, each.output)
        late = min(each.output["stats"]["time_s"] if each.output else math.inf, each.busy) - allowed
        return float(late if late < GRACE / 10 else min(late, each.busy - start_up() - allowed))

    first = run(command, limit)
    if first.code not in (0, 1):
        outcome = {None: "overrun", 2: "refused"}.get(first.code, "crash")
        return Verdict(outcome, f"exit {first.code}: {first.message}")
    try:
        faults = options.referees.faults(case, folder, first.output) if first.code == 0 else {}
    except Exception:
        return Verdict("unjudged", traceback.format_exc())
    if first.code == 0 and (faults or not case.solvable):
        return Verdict("false success", str(faults or "it has no solution"))
    if first.code == 1 and case.solvable and first.seconds < flags["timeout"]:
        return Verdict("false unreachable", first.message)
    # One run may have made primitives; a phase that ignores the clock delays them all.
    late = [lateness(first)]
    while late[-1] > GRACE and len(late) < 4:
        late.append(lateness(run(command, limit)))
    if late[-1] > GRACE:
        return Verdict("overrun", f"{1000 * late[-1]:.0f} ms late", late[-1])
    outcome = "solved" if first.code == 0 else "unsolved" if case.solvable else "rightly unsolved"
    detail = f"{first.message} ({first.busy:.3f} s busy)"
    return Verdict(outcome, detail, late[-1], late[0] if len(late) > 1 else -math.inf)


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


def soak_one(options: argparse.Namespace, index: int, family: str, case: Case, random: Random) -> Result:
    planner = "idb-rrt-c" if family == "arms" else random.choices(list(PLANNERS), list(PLANNERS.values()))[0]
    mode, flags = random_mode(family, random)
    # These are stopped at all sorts of moments, so in every phase.
    hurried = not case.solvable or random.random() < 0.15
    timeout = round(10 ** random.uniform(-3.5, -1.3), 5) if hurried else options.timeout * PATIENCE[family]
    flags |= {"seed": index, "planner": planner, "timeout": timeout}
    label = f"{family} {case.robot} {case.kind} {options.seed} {index}"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        case.write(folder)
        found = verdict(options, case, folder, flags)
        outcome = "stopped" if hurried and found.outcome == "unsolved" else found.outcome
        failed, late = outcome in (*FAULTS, "unsolved"), max(found.late, found.late_once)
        if failed or late > GRACE / 2:
            kept = options.keep / f"{outcome if failed else 'late'} {label}".replace(" ", "_")
            shutil.copytree(folder, kept, dirs_exist_ok=True)
            again = shlex.join(plan_command(options.program, kept / "problem.json", flags))
            lines = [
                again,
                ", ".join(case.features),
                found.detail,
                *[f"{1000 * late:.1f} ms late"] * (late > 0),
            ]
            (kept / "report.txt").write_text("\n".join(lines) + "\n")
            if outcome in FAULTS:
                print(f"{kept}: {found.detail}", flush=True)
    groups = [f"robot {case.robot}", f"world {case.kind}", f"planner {planner}", f"mode {mode}", "all"]
    groups += [f"with {each}" for each in case.features]
    return Result(family, label, groups, outcome, hurried, found.late, found.late_once)


def soak_batch(options: argparse.Namespace, indices: range) -> Tally:
    tally, began = Tally(), time.process_time() + children_busy()
    waiting: dict[str, list[Case]] = {}
    for index in indices:
        random = Random(f"{options.seed} {index}")
        family = random.choices(options.families, [SHARES[each] for each in options.families])[0]
        if not waiting.get(family):
            waiting[family] = [random_case(options, family, random)] * PLANS.get(family, 1)
            tally.problems[family] += 1
        tally.count(soak_one(options, index, family, waiting[family].pop(), random))
    tally.busy = time.process_time() + children_busy() - began
    return tally


def shield_worker() -> None:
    """Ctrl-C reaches every process of the group. The commands inherit the mask, so none is cut short."""
    signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


def soak(options: argparse.Namespace) -> Iterator[Tally]:
    end, signals = time.monotonic() + 60 * options.minutes, []
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda received, _: signals.append(received))
    indices = range(options.count)
    pool = ProcessPoolExecutor(options.jobs, initializer=shield_worker)
    try:
        batches = [pool.submit(soak_batch, options, indices[i : i + BATCH]) for i in indices[::BATCH]]
        for batch in batches:
            if signals or time.monotonic() > end:
                pool.shutdown(cancel_futures=True)
            if not batch.cancelled():
                yield batch.result()
    except BrokenExecutor:
        if not signals:
            raise
    finally:
        pool.shutdown(cancel_futures=True)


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
    parser.add_argument("--count", type=int, default=20_000, help="of plans (default: 20000)")
    parser.add_argument("--minutes", type=float, default=float("inf"), help="stop and report after this long")
    parser.add_argument("--seed", type=int, default=1, help="each gives other problems (default: 1)")
    parser.add_argument("--timeout", type=float, default=0.25, help="for a solvable problem (default: 0.25)")
    parser.add_argument(
        "--robots", nargs="+", choices=ROBOTS, default=ROBOTS, metavar="NAME", help="for still and moving"
    )
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="default: one for each core")
    parser.add_argument("--program", type=Path, default=ROOT / "build/kinostitch")
    parser.add_argument("--keep", type=Path, default=ROOT / "build/soak", help="gets the files of failures")
    parser.add_argument(
        "--tallies",
        type=Path,
        metavar="DIR",
        help="gets this run's counts, and the summary adds up all the runs there; --count 0 only prints it",
    )
    options = parser.parse_args()
    options.tally = options.tallies and options.tallies / f"seed_{options.seed}.json"
    if options.count > 0 and options.tally and options.tally.exists():
        parser.error(f"{options.tally} holds the plans of this seed already; give another --seed")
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
    tally = Tally()
    try:
        for batch in soak(options):
            tally.add(batch)
            if options.tally:
                tally.save(options.tally)
            if tally.plans % 1000 == 0:
                print(f"{tally.plans} of {options.count}", file=sys.stderr)
    finally:
        for path in sorted(options.tallies.glob("seed_*.json")) if options.tallies else ():
            if path != options.tally or not options.count:
                tally.add(Tally.load(path))
        print("\n".join(tally.summary()))
    return 1 if tally.faults else 0


if __name__ == "__main__":
    sys.exit(main())
