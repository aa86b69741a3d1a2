#!/usr/bin/env bash
# Installs the given build, moves it, and builds and runs other projects against it.
set -euo pipefail
source=$(realpath "$(dirname "$0")/../..")
build=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
set -x

cmake --install "$build" --prefix "$scratch/first"
mv first prefix
diff -r "$source/include" prefix/include
# No path starts with either folder. The end of one may look the same, for a checkout in /kinostitch.
if grep -rP --include='*.cmake' "(?<![\w}])(\Q$source\E|\Q$build\E)" prefix; then exit 1; fi

for project in examples tests/install/consumer; do
  cmake -S "$source/$project" -B "built/${project##*/}" -DCMAKE_PREFIX_PATH="$scratch/prefix"
  cmake --build "built/${project##*/}"
done

ln -s "$source/examples" examples
# Each example exits with an error unless it has done what it says.
for example in examples/*.cpp; do "built/${example%.cpp}"; done
prefix/bin/kinostitch check examples/car_parking.yaml parking.csv
grep -q 'Carry a pallet' forklift.svg

if [[ $HAS_MESHES == ON ]]; then
  printf 'v 2 2 0\nv 3 2 0\nv 3 3 1\nv 2 3 1\nf 1 2 3 4\n' >ramp.obj
  [[ $(built/consumer/consumer ramp.obj) == 3 ]]
  cat >ramp.yaml <<END
environment: {map: ramp.obj, min: [0, 0], max: [5, 5], height_band: [0, 1]}
robots: [{type: unicycle1_v0, start: [1, 1, 0], goal: [4, 4, 0]}]
END
  prefix/bin/kinostitch draw ramp.yaml -o ramp.svg
fi
