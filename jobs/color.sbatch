#!/usr/bin/env bash
#SBATCH --job-name=motley
#
# Colors a graph under SLURM, with a rank for each task and a thread for each of its CPUs.
# usage: sbatch [SLURM OPTION...] jobs/color.sbatch GRAPH [OPTION...]
# $MOTLEY names the program; without it, the one on PATH runs.
set -euo pipefail

fail() {
  echo "motley: $1" >&2
  exit 2
}

[[ $# -gt 0 && -n ${SLURM_JOB_ID:-} ]] || fail "usage: sbatch [SLURM OPTION...] jobs/color.sbatch GRAPH [OPTION...]"
motley=$(command -v "${MOTLEY:-motley}") || fail "cannot find ${MOTLEY:-motley}; set MOTLEY to the program's path"

flags=(--kill-on-bad-exit=1)
config=$(scontrol show config)

# From SLURM 22.05, srun does not inherit this from sbatch.
if [[ -n ${SLURM_CPUS_PER_TASK:-} ]]; then
  flags+=(--cpus-per-task="$SLURM_CPUS_PER_TASK")
  export OMP_NUM_THREADS=$SLURM_CPUS_PER_TASK
fi

# Threads are pinned only where SLURM binds the tasks; else all ranks would pin theirs to the same cores.
if [[ $(grep '^TaskPlugin ' <<< "$config") == *affinity* && -z ${SLURM_CPU_BIND:-} ]]; then
  flags+=(--cpu-bind=cores)
  export OMP_PLACES=${OMP_PLACES:-cores} OMP_PROC_BIND=${OMP_PROC_BIND:-close}
fi

# The site's MPI plugin stands, unless it has none or cannot serve Open MPI, which speaks only PMIx.
if [[ -z ${SLURM_MPI_TYPE:-}${I_MPI_PMI_LIBRARY:-} ]]; then
  site=$(awk '$1 == "MpiDefault" { print $3 }' <<< "$config")
  libraries=$(ldd "$motley" 2>&1 || true)
  plugins=$(srun --mpi=list 2>&1)
  wanted=
  [[ $site != none && $site != '(null)' ]] || wanted=pmix
  [[ -z $wanted || $libraries != *libmpich* ]] || wanted=pmi2
  [[ $libraries != *libopen-pal* || $site == pmix* ]] || wanted=pmix
  [[ -z $wanted || $plugins != *"$wanted"* ]] || flags+=(--mpi="$wanted")
fi

exec srun "${flags[@]}" "$motley" color "$@"
