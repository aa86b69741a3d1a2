#!/usr/bin/env bash
# Configures a project that has Kinostitch as a subdirectory, and compiles its own file. Linking it would
# compile the whole library again, so the link command is only read.
set -euo pipefail
source=$(realpath "$(dirname "$0")/../..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
set -x

cmake -S "$source/tests/install/consumer" -B "$scratch" -G Ninja -DKINOSTITCH_SOURCES="$source"
# The project's own choice, here none, stands.
grep -qx 'CMAKE_BUILD_TYPE:STRING=' "$scratch/CMakeCache.txt"
commands=$(ninja -C "$scratch" -t commands consumer)
(cd "$scratch" && mkdir -p CMakeFiles/consumer.dir && bash -c "$(grep -e '-c .*/consumer\.cpp$' <<<"$commands")")
[[ -s $scratch/CMakeFiles/consumer.dir/consumer.cpp.o ]]
[[ $(tail -n 1 <<<"$commands") == *libkinostitch.a*libkinostitch_core.a* ]]
