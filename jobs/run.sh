#!/usr/bin/env bash
# Installs what is missing, builds build/motley, and colors a graph on 2 ranks.
# usage: jobs/run.sh [GRAPH] [OPTION...]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
build=$root/build
cpus=$(env -u OMP_NUM_THREADS nproc)

"$root/jobs/packages.sh" build ranks

# Standard output is the program's alone, so that `--report -` can be piped.
mkdir -p "$build"
[[ -x $build/motley ]] || echo "Building $build/motley; this takes a minute or two" >&2
if ! {
  [[ -e $build/cmake_install.cmake ]] || cmake -S "$root" -B "$build" -DBUILD_TESTING=OFF
  cmake --build "$build" --target motley_program --parallel "$cpus"
} > "$build/build.log" 2>&1 < /dev/null; then
  tail -n 40 "$build/build.log" >&2
  exit 3
fi

[[ $# -gt 0 && $1 != -?* ]] || set -- gen:rgg:18 "$@"
MOTLEY=$build/motley exec "$root/jobs/mpirun.sh" 2 "${OMP_NUM_THREADS:-$((cpus > 1 ? cpus / 2 : 1))}" "$@"
