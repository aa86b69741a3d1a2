import subprocess
import sys
from pathlib import Path

import pytest

import kinostitch as ks


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[2]


@pytest.fixture(scope="session")
def problem():
    world = ks.Environment([0, 0], [6, 4], [ks.Obstacle("box", [3, 1.5], [0.3, 3])])
    return ks.Problem("unicycle1_v0", world, [1, 1, 0], [5, 1, 0])


@pytest.fixture(scope="session")
def result(problem):
    return ks.plan(problem)


@pytest.fixture(scope="session")
def hopeless():
    """The robot needs a minute, and has a second; nothing tells the planner so."""
    problem = ks.Problem("unicycle1_v0", ks.Environment([0, 0], [40, 4]), [1, 1, 0], [39, 1, 0])
    return problem, {"duration": 1}


@pytest.fixture(scope="session")
def command():
    def run(*arguments):
        words = [sys.executable, "-m", "kinostitch", *map(str, arguments)]
        return subprocess.run(words, capture_output=True, text=True)

    return run
