from __future__ import annotations

import dataclasses
from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeAlias

from ._native import InputError
from ._problem import Problem
from ._queries import Pool
from ._result import Result, Stats, Status
from ._settings import ParsedSettings

Outcome: TypeAlias = list[tuple[int, Result]]
Record: TypeAlias = Callable[[Outcome], None]
Work: TypeAlias = Iterator[tuple[Pool, list["Chunk"]]]


class Chunk:
    """Some problems of one robot, by their places in a batch: one task for a worker."""

    def __init__(self, first_seed: int) -> None:
        self.first_seed = first_seed
        self.problems: dict[int, Problem] = {}

    def run(self, pool: Pool, settings: Mapping[str, Any]) -> Outcome:
        seeded = [(problem, _seed(self.first_seed, index)) for index, problem in self.problems.items()]
        outcome = list(zip(self.problems, pool.answer_each(seeded, ParsedSettings(settings))))
        # From the first error on, they are planned one at a time.
        for index, problem in list(self.problems.items())[len(outcome) :]:
            try:
                result = pool.answer(
                    problem, ParsedSettings({**settings, "seed": _seed(self.first_seed, index)})
                )
            except (InputError, MemoryError) as error:
                result = failure(error, self.first_seed, index)
            # The caller has the problem, which may hold a large map.
            outcome.append((index, dataclasses.replace(result, problem=None)))
        return outcome

    def fail(self, error: Exception) -> Outcome:
        return [(index, failure(error, self.first_seed, index)) for index in self.problems]


def _seed(first_seed: int, index: int) -> int:
    return (first_seed + index) % 2**64


def failure(error: Exception, first_seed: int, index: int) -> Result:
    stats = Stats(seed=_seed(first_seed, index))
    if isinstance(error, InputError | TypeError):
        return Result(Status.BAD_INPUT, str(error), stats)
    return Result(Status.ERROR, f"{type(error).__name__}: {error}", stats)
