#!/usr/bin/env bash
# Runs a command in a conda environment with all that motley needs, which it makes at first use. It needs no root.
# An MPI on PATH is kept, since it knows the site's network and scheduler.
# usage: jobs/conda.sh FOLDER COMMAND...
set -euo pipefail
[[ $# -ge 2 ]] || { echo "motley: usage: jobs/conda.sh FOLDER COMMAND..." >&2 && exit 2; }
folder=$1
shift

tool=$(command -v micromamba || command -v mamba || command -v conda || echo "${MAMBA_EXE:-${CONDA_EXE:-}}")
[[ -n $tool ]] || { echo "motley: found none of micromamba, mamba and conda" >&2 && exit 3; }

if [[ ! -e $folder/motley-ready ]]; then
  left_out='^$'
  ! command -v mpicxx > /dev/null || left_out='# MPI$'
  mapfile -t packages < <(sed '1,/^dependencies:/d' "$(dirname "$0")/environment.yml" | grep -v "$left_out" | awk '{ print $2 }')
  echo "Installing ${packages[*]} into $folder" >&2
  "$tool" create --yes --quiet --prefix "$folder" --override-channels --channel conda-forge "${packages[@]}" >&2 || exit 3
  touch "$folder/motley-ready"
fi

# The compilers' own scripts set CXX and its flags. `conda run` would hold the output back.
export CONDA_PREFIX=$folder PATH=$folder/bin:$PATH
set +u
for script in "$folder"/etc/conda/activate.d/*.sh; do
  # shellcheck source=/dev/null
  [[ ! -e $script ]] || source "$script" >&2
done
# conda's linker does not see the system's libraries that a site's MPI needs; the loader does.
export LDFLAGS="${LDFLAGS:-} -Wl,--allow-shlib-undefined"
export CMAKE_PREFIX_PATH=$folder${CMAKE_PREFIX_PATH:+:$CMAKE_PREFIX_PATH}
exec "$@"
