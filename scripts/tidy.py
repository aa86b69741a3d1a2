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
COMPILER_ERROR = re.compile(r"^(.+?):\d+:\d+: error: .*\[clang-diagnostic-error\]$", re.MULTILINE)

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


def tidy(sources: list[Path], flags: Flags) -> subprocess.CompletedProcess[str]:
    with tempfile.TemporaryDirectory() as folder:
        joined = Path(folder, "joined.cpp")
        joined.write_text("".join(map(inclusion, range(len(sources)), sources)))
        command = ["clang-tidy", "--quiet", f"--config-file={CONFIG}", str(joined)]
        command += ["--", *flags, "-std=c++20", "-ferror-limit=0"]
        return subprocess.run(command, capture_output=True, text=True, check=False)


def check(sources: list[Path], flags: Flags) -> bool:
    """Prints what it finds, and returns whether that is nothing."""
    done = tidy(sources, flags)
    errors = list(COMPILER_ERROR.finditer(done.stdout))
    if errors and len(sources) > 1:
        print(f"Checking again in two parts, which is slow, because of: {errors[0][0]}", flush=True)
        blamed = {Path(error[1]) for error in errors}
        apart = [source for source in sources[1:] if source in blamed] or sources[len(sources) // 2 :]
        rest = [source for source in sources if source not in apart]
        return check(rest, flags) & check(apart, flags)
    if done.returncode:
        print(done.stdout or done.stderr, end="", flush=True)
    return done.returncode == 0


def in_batches(sources: list[Path]) -> list[list[Path]]:
    """A kernel goes alone: it specialises templates, which must happen before any use of them."""
    kernels = [source for source in sources if source.name.endswith("_lanes.cpp")]
    rest = [source for source in sources if source not in kernels]
    count = math.ceil(len(rest) / BATCH_SIZE)
    batches = [rest[i * len(rest) // count : (i + 1) * len(rest) // count] for i in range(count)]
    # The tests come last by name and take longest, so they start first.
    return batches[::-1] + [[kernel] for kernel in kernels]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", nargs="+", type=Path, help="those that the build leaves out are skipped")
    parser.add_argument("--build", type=Path, required=True, help="the folder of compile_commands.json")
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()

    known = flags_by_source(options.build)
    sources = sorted({source.resolve() for source in options.sources} & known.keys())
    with ThreadPoolExecutor(options.jobs) as pool:
        batches = []
        for batch in in_batches(sources):
            flags = tuple(dict.fromkeys(flag for source in batch for flag in known[source]))
            batches.append(pool.submit(check, batch, flags))
    print(f"clang-tidy checked {len(sources)} of {len(options.sources)} sources.")
    return 0 if all(batch.result() for batch in batches) else 1


if __name__ == "__main__":
    sys.exit(main())
