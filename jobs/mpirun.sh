#!/usr/bin/env bash
# Colors a graph under Open MPI or MPICH, with the ranks spread over the nodes and bound to cores of their own.
# usage: jobs/mpirun.sh RANKS THREADS GRAPH [OPTION...]
# $MOTLEY names the program; without it, build/motley or the one on PATH runs.
# $MOTLEY_MPIRUN names the launcher, if it is not mpirun.
# $HOSTFILE names the nodes; without it, those of the SLURM allocation or this machine are used.
set -euo pipefail

if [[ $# -lt 3 || ! $1 =~ ^[1-9][0-9]*$ || ! $2 =~ ^[1-9][0-9]*$ ]]; then
  echo "motley: usage: jobs/mpirun.sh RANKS THREADS GRAPH [OPTION...]" >&2
  exit 2
fi
ranks=$1 threads=$2
shift 2

motley=$(dirname "$0")/../build/motley
[[ -x $motley ]] || motley=motley

# The cores that this process may use; the hardware threads of a core count once.
cores() {
  local cpus per_core
  cpus=$(env -u OMP_NUM_THREADS nproc)
  per_core=$(LC_ALL=C lscpu | awk -F: '/^ *Thread\(s\) per core/ { print $2 + 0 }')
  echo $((cpus / ${per_core:-1}))
}

export OMP_NUM_THREADS=$threads
mpirun=${MOTLEY_MPIRUN:-mpirun}
crowded=
[[ -n ${HOSTFILE:-}${SLURM_JOB_ID:-} || $((ranks * threads)) -le $(cores) ]] || crowded=yes
[[ -n $crowded ]] || export OMP_PLACES=${OMP_PLACES:-cores} OMP_PROC_BIND=${OMP_PROC_BIND:-close}

flags=(-n "$ranks")
if [[ $("$mpirun" --version 2>&1) == *HYDRA* ]]; then
  nodes=${SLURM_JOB_NUM_NODES:-1}
  [[ -z ${HOSTFILE:-} ]] || { flags+=(-f "$HOSTFILE") && nodes=$(grep -c '^ *[^# ]' "$HOSTFILE"); }
  flags+=(-ppn $(((ranks + nodes - 1) / nodes)))
  [[ -n $crowded ]] || flags+=(-bind-to "core:$threads")
else
  flags+=(-x OMP_NUM_THREADS)
  [[ -z ${HOSTFILE:-} ]] || flags+=(--hostfile "$HOSTFILE")
  [[ $EUID -ne 0 ]] || flags+=(--allow-run-as-root)
  if [[ -n $crowded ]]; then
    flags+=(--oversubscribe --bind-to none)
  else
    flags+=(--map-by "node:PE=$threads" --rank-by slot --bind-to core -x OMP_PLACES -x OMP_PROC_BIND)
  fi
fi

exec "$mpirun" "${flags[@]}" "${MOTLEY:-$motley}" color "$@"
