#!/usr/bin/env python3
"""Plans one batch of problems on one worker and then on more, and compares the times and the results."""

import argparse
import contextlib
import math
import statistics
import time

import numpy as np

import kinostitch as ks

SIDE = 8
PROBLEMS_PER_WORLD = 10


def make_problems(count: int) -> list[ks.Problem]:
    """A second-order unicycle crosses fields of boxes, which leave the left and right edges clear."""
    random = np.random.default_rng(0)
    problems = []
    for index in range(count):
        if index % PROBLEMS_PER_WORLD == 0:
            boxes = [
                ks.Obstacle("box", random.uniform([2, 0], [SIDE - 2, SIDE]), random.uniform(0.3, 1.2, 2))
                for _ in range(10)
            ]
            world = ks.Environment([0, 0], [SIDE, SIDE], boxes)
        start, goal = (
            [x, random.uniform(1, SIDE - 1), random.uniform(-math.pi, math.pi), 0, 0]
            for x in (0.7, SIDE - 0.7)
        )
        problems.append(ks.Problem("unicycle2_v0", world, start, goal))
    return problems


def timed(problems: list[ks.Problem], workers: int, dask: bool) -> tuple[float, list[ks.Result]]:
    with contextlib.ExitStack() as stack:
        client = None
        if dask:
            from distributed import LocalCluster

            cluster = LocalCluster(
                n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
            )  # type: ignore[no-untyped-call]
            client = stack.enter_context(stack.enter_context(cluster).get_client())
        start = time.perf_counter()
        results = ks.plan_many(problems, workers=None if dask else workers, client=client)
        return time.perf_counter() - start, results


def compare(problems: list[ks.Problem], workers: int, dask: bool) -> float:
    """Prints one run with each number of workers, and returns the speed-up."""
    alone, first = timed(problems, 1, dask)
    together, second = timed(problems, workers, dask)
    same = sum(bool(a and b and a.trajectory == b.trajectory) for a, b in zip(first, second))
    print(
        f"1 worker: {alone:.2f} s  {workers} workers: {together:.2f} s  speed-up: {alone / together:.2f}  "
        f"solved alike: {same} of {len(problems)}"
    )
    return alone / together


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problems", type=int, default=10_000)
    parser.add_argument("--workers", type=int, default=2, help="how many to compare with one")
    parser.add_argument("--repeats", type=int, default=7)
    parser.add_argument("--dask", action="store_true", help="use a local Dask cluster in place of threads")
    arguments = parser.parse_args()

    problems = make_problems(arguments.problems)
    ks.plan(problems[0])  # Makes or loads the primitives.
    # A busy machine slows one run and not the next, so the two are compared several times.
    gains = [compare(problems, arguments.workers, arguments.dask) for _ in range(arguments.repeats)]
    print(f"median speed-up: {statistics.median(gains):.2f}")


if __name__ == "__main__":
    main()
