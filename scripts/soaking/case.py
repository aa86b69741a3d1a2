"""A problem, with what is known of it and the files that it names."""

import copy
import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
MODELS = ROOT / "tests/robots/files"

Document = dict[str, Any]


@dataclass
class Case:
    robot: str
    kind: str
    problem: Document
    calm: Document  # The same robots with nothing to do, to time what the command does outside its timeout.
    solvable: bool = True
    features: list[str] = field(default_factory=list)
    files: dict[str, bytes] = field(default_factory=dict)

    def doom(self, kind: str) -> None:
        self.kind, self.solvable = kind, False

    def write(self, folder: Path) -> None:
        problems = {"problem.json": encoded(self.problem), "calm.json": encoded(self.calm)}
        for name, data in (self.files | problems).items():
            (folder / name).write_bytes(data)


def encoded(document: Document) -> bytes:
    """JSON that is also YAML 1.1, which reads 1e-05 as text."""
    return re.sub(r"(?<=[ \[-])(\d+)(e[-+]\d+)", r"\1.0\2", json.dumps(document)).encode()


def entry(robot: str, start: list[float], goal: list[float]) -> Document:
    return {"type": robot, "start": start, "goal": goal}


def new_case(robot: str, kind: str, environment: Document, robots: list[Document]) -> Case:
    bounds = {key: environment[key] for key in ("min", "max") if key in environment}
    calm = {"environment": bounds, "robots": [each | {"start": each["goal"]} for each in robots]}
    return Case(robot, kind, {"environment": environment, "robots": robots}, copy.deepcopy(calm))


def moves(obstacle: Document) -> bool:
    return "velocity" in obstacle or "path" in obstacle
