#!/usr/bin/env python3
"""Measures what a warm call from Python adds to the time that the planner itself reports."""

import argparse
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import kinostitch as ks


def report(name: str, call: Callable[[int], ks.Result], calls: int) -> None:
    call(0)
    added = []
    for seed in range(calls):
        start = time.perf_counter()
        result = call(seed)
        added.append(time.perf_counter() - start - result.stats.time_s)
    median, worst = 1000 * np.percentile(added, [50, 99])
    print(f"{name:13} adds {median:.3f} ms (median), {worst:.3f} ms (99th percentile)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "problem", nargs="?", default=Path(__file__).parents[1] / "examples/unicycle_region.yaml"
    )
    parser.add_argument("--calls", type=int, default=1000)
    arguments = parser.parse_args()

    problem = ks.load_problem(arguments.problem)
    planner = ks.Planner(problem.robot, problem.environment)
    start = np.array(problem.start)
    report("plan", lambda seed: ks.plan(problem, seed=seed), arguments.calls)
    report("Planner.plan", lambda seed: planner.plan(start, problem.goal, seed=seed), arguments.calls)


if __name__ == "__main__":
    main()
