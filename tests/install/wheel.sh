#!/usr/bin/env bash
# Builds the wheel, installs it in a fresh environment, and tests it there, with current releases and with JAX.
# usage: tests/install/wheel.sh [PIP OPTION...]
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
"$root/jobs/packages.sh" build python3-venv

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset LD_LIBRARY_PATH PYTHONPATH
/usr/bin/python3 -m venv env
env/bin/pip install --quiet --upgrade pip
env/bin/pip wheel --quiet --no-deps "$@" "$root"
env/bin/pip install --quiet motley-*.whl
env/bin/python -c 'import motley; assert motley.color([[0, 1], [1, 0]]).count == 2'

# Of the machine it needs only what Python and NumPy do.
if ldd env/lib/*/site-packages/motley/lib/{motley,libmotley-python.so} | grep -F '=>' |
  grep -vE "=> $scratch/|lib(c|m|gcc_s|stdc\+\+|z)\.so"; then
  echo "the wheel lacks these libraries" >&2
  exit 1
fi

env/bin/pip install --quiet pytest networkx jax
MOTLEY=$scratch/env/bin/motley MOTLEY_GRAPHS=none PYTHONPATH=$root/tests/support \
  env/bin/python -B -m pytest -q -rs -p no:cacheprovider "$root/tests/python"
