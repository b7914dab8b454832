#!/usr/bin/env bash
#SBATCH --job-name=motley
#SBATCH --nodes=1
#SBATCH --ntasks=1
#
# Colors a graph on one node with threads alone. MPI never starts, so a build without it will do.
# usage: sbatch -c THREADS [SLURM OPTION...] jobs/openmp.sbatch GRAPH [OPTION...]
# $MOTLEY names the program; without it, the one on PATH runs.
set -euo pipefail

if [[ $# -eq 0 || -z ${SLURM_JOB_ID:-} ]]; then
  echo "motley: usage: sbatch -c THREADS [SLURM OPTION...] jobs/openmp.sbatch GRAPH [OPTION...]" >&2
  exit 2
fi

export OMP_NUM_THREADS=${SLURM_CPUS_PER_TASK:-$SLURM_CPUS_ON_NODE}

# Threads are pinned only if the CPUs in reach are this job's alone.
if [[ $(env -u OMP_NUM_THREADS nproc) -le $SLURM_CPUS_ON_NODE ]]; then
  export OMP_PLACES=${OMP_PLACES:-cores} OMP_PROC_BIND=${OMP_PROC_BIND:-spread}
fi

exec "${MOTLEY:-motley}" color "$@"
