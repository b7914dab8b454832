#!/usr/bin/env bash
# Runs motley on a simulated cluster under SimGrid (Debian: libsimgrid-dev), a rank on each node.
# usage: jobs/simulate.sh RANKS GRAPH [OPTION...]
# The ranks really compute, one after another, at this machine's speed. Only the network is a model:
# each node has a link of $BANDWIDTH (100Gbps) and $LATENCY (1us) to one switch.
set -euo pipefail

fail() {
  echo "motley: $1" >&2
  exit 2
}

[[ $# -ge 2 && $1 =~ ^[1-9][0-9]*$ ]] || fail "usage: jobs/simulate.sh RANKS GRAPH [OPTION...]"
command -v smpirun > /dev/null || fail "SimGrid is missing; install libsimgrid-dev"
ranks=$1
shift

root=$(cd "$(dirname "$0")/.." && pwd)
build=$root/build-simgrid
[[ -e $build/cmake_install.cmake ]] ||
  cmake -S "$root" -B "$build" -DCMAKE_MODULE_PATH="$root/cmake/simgrid" -DBUILD_TESTING=OFF > /dev/null
cmake --build "$build" --target motley_program --parallel "$(nproc)" > /dev/null

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cat > "$scratch/cluster.xml" << XML
<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <cluster id="cluster" prefix="node" suffix="" radical="1-$ranks" speed="1Gf"
           bw="${BANDWIDTH:-100Gbps}" lat="${LATENCY:-1us}"/>
</platform>
XML
seq -f 'node%.0f' "$ranks" > "$scratch/hosts"

# SimGrid's default network model has correction factors fitted to gigabit Ethernet.
settings=(
  smpi/host-speed:1Gf smpi/tmpdir:"$scratch" smpi/coll-selector:mpich smpi/allgather:bruck smpi/allreduce:redbcast smpi/bcast:binomial_tree smpi/reduce:binomial
  network/model:CM02 network/crosstraffic:0 surf/precision:2e-7 smpi/send-is-detached-thresh:0
  contexts/stack-size:1024
)
# Each rank has two stacks, its own and that of the thread that waits for signals, and all share one address space.
ulimit -S -s 1024
# They share one heap with the simulator too. Tidying that up takes milliseconds, and would be charged to a rank.
export GLIBC_TUNABLES=glibc.malloc.tcache_count=65535:glibc.malloc.mxfast=0:glibc.malloc.trim_threshold=4000000000:glibc.malloc.mmap_threshold=4000000
OMP_NUM_THREADS=1 smpirun -quiet -np "$ranks" -platform "$scratch/cluster.xml" -hostfile "$scratch/hosts" \
  "${settings[@]/#/--cfg=}" --log=root.thres:error "$build/motley" color "$@"
