#!/usr/bin/env python3
"""Runs clang-tidy on the given sources, many at a time.

clang-tidy spends most of its time in the standard headers, again for every file. So many sources are
included in one file and checked together, and those whose private names clash are set apart.
"""

import argparse
import json
import math
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

CONFIG = Path(__file__).resolve().parent.parent / ".clang-tidy"
BATCH_SIZE = 50  # Few enough that every core has work until near the end.

Flags = tuple[str, ...]


def flags_by_source(build: Path) -> dict[Path, Flags]:
    """Keeps only the macros and the include paths; clang can't read GCC's precompiled headers."""
    flags: dict[Path, Flags] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"].replace(" -isystem ", " -isystem"))
        kept = [word for word in words if word.startswith(("-D", "-I", "-isystem")) and "_LANES_" not in word]
        file = Path(entry["file"])
        parts = re.findall(r'#include "(.+)"', file.read_text()) if file.parent.name == "Unity" else [file]
        for part in parts:
            flags.setdefault(Path(part).resolve(), tuple(kept))
    return flags


def inclusion(index: int, source: Path) -> str:
    """Numbers the entry points, so that several programs can share a file."""
    name = "parse" if source.name.endswith("_fuzz.cpp") else "main"
    return f'#define {name} {name}{index}\n#include "{source}"  // NOLINT\n#undef {name}\n'


def tidy(sources: list[Path], flags: Flags, *options: str) -> subprocess.CompletedProcess[str]:
    with tempfile.TemporaryDirectory() as folder:
        joined = Path(folder, "joined.cpp")
        joined.write_text("".join(map(inclusion, range(len(sources)), sources)))
        command = ["clang-tidy", "--quiet", f"--config-file={CONFIG}", *options, str(joined)]
        command += ["--", *flags, "-std=c++20", "-ferror-limit=0"]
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
    sources = sorted({source.resolve() for source in options.sources} & known.keys())
    count = math.ceil(len(sources) / BATCH_SIZE)
    with ThreadPoolExecutor(options.jobs) as pool:
        batches = []
        for index in range(count):
            batch = sources[index * len(sources) // count : (index + 1) * len(sources) // count]
            flags = tuple(dict.fromkeys(flag for source in batch for flag in known[source]))
            batches.append(pool.submit(check, batch, flags))
    print(f"clang-tidy checked {len(sources)} of {len(options.sources)} sources.")
    return 0 if all(batch.result() for batch in batches) else 1


if __name__ == "__main__":
    sys.exit(main())
