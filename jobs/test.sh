#!/usr/bin/env bash
# Installs what is missing, builds, and runs the tests.
# usage: jobs/test.sh [CTEST OPTION...]
set -euo pipefail
cd "$(dirname "$0")/.."
cpus=$(env -u OMP_NUM_THREADS nproc)

jobs/packages.sh build ranks test
cmake -B build -DBUILD_TESTING=ON > /dev/null
cmake --build build --parallel "$cpus"
cd build
ctest --output-on-failure --parallel "$cpus" "$@"
