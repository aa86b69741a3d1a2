"""The counts of a run, which add up with those of other runs."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

FAULTS = ("false success", "false unreachable", "refused", "crash", "overrun", "unjudged")

Lateness = tuple[float, str]  # Seconds, and the plan's label.


@dataclass
class Result:
    family: str
    label: str
    groups: list[str]  # The rows of the summary that it counts in.
    outcome: str
    hurried: bool
    late: float
    late_once: float


def described(latest: Lateness | None) -> str:
    return f"{1000 * latest[0]:.1f} ms ({latest[1]})" if latest else "none"


@dataclass
class Tally:
    # By family, group, outcome and whether the timeout was a short one.
    counts: Counter[tuple[str, str, str, bool]] = field(default_factory=Counter)
    problems: Counter[str] = field(default_factory=Counter)
    latest: dict[str, Lateness] = field(default_factory=dict)  # By family.
    late_once: list[Lateness] = field(default_factory=list)
    busy: float = 0  # Processor seconds.

    def count(self, result: Result) -> None:
        self.counts.update((result.family, group, result.outcome, result.hurried) for group in result.groups)
        if result.late > 0:
            self._note(result.family, (result.late, result.label))
        if result.late_once > 0:
            self.late_once.append((result.late_once, result.label))

    def _note(self, family: str, late: Lateness) -> None:
        self.latest[family] = max(late, self.latest.get(family, late))

    def add(self, other: "Tally") -> None:
        self.counts.update(other.counts)
        self.problems.update(other.problems)
        for family, late in other.latest.items():
            self._note(family, late)
        self.late_once += other.late_once
        self.busy += other.busy

    def outcomes(self, family: str | None = None) -> Counter[str]:
        found: Counter[str] = Counter()
        for (own, group, outcome, _), count in self.counts.items():
            if group == "all" and family in (None, own):
                found[outcome] += count
        return found

    @property
    def plans(self) -> int:
        return self.outcomes().total()

    @property
    def faults(self) -> int:
        return sum(count for outcome, count in self.outcomes().items() if outcome in FAULTS)

    def save(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(".partial")
        partial.write_text(json.dumps(vars(self) | {"counts": list(self.counts.items())}))
        partial.replace(path)

    @staticmethod
    def load(path: Path) -> "Tally":
        saved = json.loads(path.read_bytes())
        return Tally(
            Counter({tuple(key): count for key, count in saved["counts"]}),
            Counter(saved["problems"]),
            {family: tuple(late) for family, late in saved["latest"].items()},
            [tuple(late) for late in saved["late_once"]],
            saved["busy"],
        )

    def _rows(self, family: str) -> Iterator[str]:
        rows: dict[str, Counter[str]] = defaultdict(Counter)
        for (own, group, outcome, hurried), count in self.counts.items():
            if own == family:
                row = rows[group]
                row["plans"] += count
                row["judged"] += count * (outcome in ("solved", "false success"))
                row["patient"] += count * (not hurried)
                row["solved"] += count * (not hurried and outcome == "solved")
        yield f"  {'':28}{'plans':>7}{'judged':>8}   solved with a full timeout"
        for group, row in sorted(rows.items()):
            solved, patient = row["solved"], row["patient"]
            share = f"{solved:8} of {patient:<7}{solved / patient:8.2%}" if patient else ""
            yield f"  {group:28}{row['plans']:7}{row['judged']:8}{share}"

    def summary(self) -> Iterator[str]:
        for family, problems in sorted(self.problems.items()):
            outcomes = self.outcomes(family)
            parts = ", ".join(f"{count} {outcome}" for outcome, count in outcomes.most_common())
            yield f"{family}: {outcomes.total()} plans of {problems} problems; {parts}"
            yield from self._rows(family)
            yield f"  Latest past its timeout: {described(self.latest.get(family))}"
        yield f"Latest past its timeout: {described(max(self.latest.values(), default=None))}"
        if self.late_once:
            yield (
                "Too late at first, but not when run again, as when primitives are made: "
                f"{len(self.late_once)}; the latest by {described(max(self.late_once))}"
            )
        yield f"Processor time: {self.busy:.0f} s, or {1000 * self.busy / max(self.plans, 1):.1f} ms a plan"
        outcomes = self.outcomes()
        faults = ", ".join(f"{fault}: {outcomes[fault]}" for fault in FAULTS)
        yield f"{self.plans} plans of {self.problems.total()} problems; {faults}"
