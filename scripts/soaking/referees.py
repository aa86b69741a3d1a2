"""Hands a result to the referee for its kind of problem."""

import importlib
import itertools
import math
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from soaking.case import MODELS, Case, Document, encoded, moves

REFEREES_ARM = "judged_arm.yaml"  # An arm's file with nothing left to defaults or to `mimic`.
BETWEEN_STATES = 1e-3  # How far two robots may come within their separation.
SYSTEMS: dict[tuple[str, bytes | None], Any] = {}  # By a robot's name, and the file that its case brings.


def imported(path: Path) -> Any:
    if str(path.parent) not in sys.path:
        sys.path.insert(0, str(path.parent))
    return importlib.import_module(path.stem)


def radius_of(size: Any) -> float:
    """Of a ball round a body, from a rectangle's sides or a ball's radius."""
    return float(np.linalg.norm(size) / 2 if np.ndim(size) else size)


def may_come_within(distance: float, body: Any, other: Any) -> bool:
    apart = np.linalg.norm(body[0] - other[0], axis=1).min()
    return bool(apart - radius_of(body[-1]) - radius_of(other[-1]) < distance)


def within_reach(environment: Document, motions: list[tuple[Any, Any]]) -> list[Document]:
    """Leaves out the solids that no body comes near, over which a referee is slow."""
    solids: list[Document] = []
    others: list[Document] = []
    for o in environment["obstacles"]:
        (others if moves(o) else solids).append(o)
    if not solids:
        return others
    centers, halves = [], []
    for o in solids:
        if "points" in o:
            low, high = np.min(o["points"], axis=0), np.max(o["points"], axis=0)
            centers.append((low + high) / 2)
            halves.append((high - low) / 2)
        else:
            plain = o["type"] == "box" and not o.get("angle")
            centers.append(o["center"])
            halves.append(np.divide(o["size"], 2) if plain else [math.hypot(*o["size"])] * len(o["center"]))
    near = np.zeros(len(solids), bool)
    for system, states in motions:
        # A footprint's bodies are its edges, and a solid may lie between them.
        spare = environment.get("margin", 0) + 0.01 + 2 * np.abs(system.footprint or 0).max()
        for positions, *_, size in system.bodies(states):
            step = np.linalg.norm(np.diff(positions, axis=0), axis=1).max(initial=0)
            gaps = np.maximum(abs(positions[:, None] - np.array(centers)) - np.array(halves), 0)
            near |= (gaps**2).sum(axis=2).min(axis=0) < (radius_of(size) + step + spare) ** 2
    return others + [o for o, is_near in zip(solids, near, strict=True) if is_near]


@dataclass(frozen=True)
class Referees:
    plain: Path
    timed: Path | None
    arm: Path | None

    def robot_text(self, robot: str) -> str:
        return str(imported(self.plain).robot_file(robot, MODELS).read_text())

    def system(self, robot: str, case: Case, folder: Path) -> Any:
        key = robot, case.files.get(f"{robot}.yaml")
        if key not in SYSTEMS:
            SYSTEMS[key] = imported(self.plain).load_system(robot, MODELS, folder)
        return SYSTEMS[key]

    def load_arm(self, folder: Path) -> Any:
        assert self.arm
        return imported(self.arm).Arm(folder / REFEREES_ARM)

    def faults(self, case: Case, folder: Path, output: Document) -> dict[str, float]:
        if REFEREES_ARM in case.files:
            return self._arm_faults(case, folder, output)
        referee, environment = imported(self.plain), case.problem["environment"]
        motions = [
            (self.system(robot["type"], case, folder), np.array(trajectory["states"], float))
            for robot, trajectory in zip(case.problem["robots"], output.get("result", [output]), strict=True)
        ]
        if "map" in environment:
            environment = referee.with_map(environment, folder, *motions[0])
            del environment["map"]
        environment = environment | {"obstacles": within_reach(environment, motions)}
        problem = case.problem | {"environment": environment}
        if len(motions) > 1 or any(map(moves, environment["obstacles"])):
            return self._timed_faults(problem, folder, output, motions)
        system, states = motions[0]
        return dict(referee.faults(referee.violations(system, problem, states, output["actions"])))

    def _timed_faults(
        self, problem: Document, folder: Path, output: Document, motions: list[tuple[Any, Any]]
    ) -> dict[str, float]:
        assert self.timed
        referee = imported(self.timed)
        (folder / "judged.json").write_bytes(encoded(problem))
        faults = dict(referee.faults(referee.judge(folder / "judged.json", output, MODELS)[0]))
        # The referee only keeps robots from overlapping, but it can measure their distance.
        spaced = [referee.Motion(*motion) for motion in motions] if "separation" in problem else []
        for first, second in itertools.combinations(spaced, 2):
            times = np.union1d(first.times, second.times)
            for bodies in itertools.product(first.bodies(times), second.bodies(times)):
                if not may_come_within(problem["separation"], *bodies):
                    continue
                if (depth := problem["separation"] - referee.gaps_between(*bodies).min()) > BETWEEN_STATES:
                    faults["separation"] = depth
        return faults

    def _arm_faults(self, case: Case, folder: Path, output: Document) -> dict[str, float]:
        assert self.arm
        referee, arm = imported(self.arm), self.load_arm(folder)
        robot, states = case.problem["robots"][0], np.array(output["states"], float)
        goal = list(robot["goal"])
        # The referee wraps no angle, and to a joint without ends whole turns make no difference.
        for joint in np.flatnonzero(np.isinf(arm.high)):
            goal[joint] += math.tau * round((states[-1, joint] - goal[joint]) / math.tau)
        problem = case.problem | {"robots": [robot | {"goal": goal}]}
        return dict(referee.faults(referee.violations(arm, problem, states, output["actions"])))
