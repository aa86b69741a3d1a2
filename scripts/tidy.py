#!/usr/bin/env python3
"""Runs clang-tidy on the given sources, many at a time.

clang-tidy spends most of its time in the standard headers, again for every file. So sources with the same
flags are included in one file and checked together, and those whose private names clash are set apart.
"""

import argparse
import json
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

CONFIG = Path(__file__).resolve().parent.parent / ".clang-tidy"
BATCH_SIZE = 20  # Few enough that every core has work until near the end.

Flags = tuple[str, ...]


def flags_by_source(build: Path) -> dict[Path, Flags]:
    """Leaves out GCC's precompiled headers, which clang can't read."""
    flags: dict[Path, Flags] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = iter(shlex.split(entry["command"])[1:])
        kept = []
        for word in words:
            if word in ("-o", "-c", "-include"):
                next(words)
            else:
                kept.append(word)
        file = Path(entry["file"])
        parts = re.findall(r'#include "(.+)"', file.read_text()) if file.parent.name == "Unity" else [file]
        for part in parts:
            flags.setdefault(Path(part).resolve(), tuple(kept))
    return flags


def tidy(sources: list[Path], flags: Flags, *options: str) -> subprocess.CompletedProcess[str]:
    with tempfile.TemporaryDirectory() as folder:
        joined = Path(folder, "joined.cpp")
        joined.write_text("".join(f'#include "{source}"  // NOLINT\n' for source in sources))
        command = ["clang-tidy", "--quiet", f"--config-file={CONFIG}", *options, str(joined)]
        command += ["--", *flags, "-ferror-limit=0"]
        return subprocess.run(command, capture_output=True, text=True, check=False)


def check(sources: list[Path], flags: Flags) -> bool:
    """Prints what it finds, and returns whether that is nothing."""
    if len(sources) > 1:
        # With a single cheap check, this costs only the parse.
        trial = tidy(sources, flags, "--checks=-*,misc-unused-alias-decls")
        if trial.returncode:
            blamed = {Path(name) for name in re.findall(r"^(.+?):\d+:\d+: error", trial.stdout, re.MULTILINE)}
            apart = [source for source in sources[1:] if source in blamed] or sources[len(sources) // 2 :]
            rest = [source for source in sources if source not in apart]
            return check(rest, flags) & check(apart, flags)
    done = tidy(sources, flags)
    if done.returncode:
        print(done.stdout or done.stderr, end="", flush=True)
    return done.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", nargs="+", type=Path, help="those that the build leaves out are skipped")
    parser.add_argument("--build", type=Path, required=True, help="the folder of compile_commands.json")
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()

    known = flags_by_source(options.build)
    groups: dict[Flags, list[Path]] = defaultdict(list)
    for source in sorted({source.resolve() for source in options.sources} & known.keys()):
        groups[known[source]].append(source)
    with ThreadPoolExecutor(options.jobs) as pool:
        batches = [
            pool.submit(check, sources[first : first + BATCH_SIZE], flags)
            for flags, sources in groups.items()
            for first in range(0, len(sources), BATCH_SIZE)
        ]
    print(f"clang-tidy checked {sum(map(len, groups.values()))} of {len(options.sources)} sources.")
    return 0 if all(batch.result() for batch in batches) else 1


if __name__ == "__main__":
    sys.exit(main())
