// How many threads a rank should run, and whether the launcher gave it the CPUs for them.
#pragma once

#include <string>
#include <vector>

#include "comm/comm.hpp"
#include "comm/launch/cpus.hpp"

namespace motley {

struct Placement {
  int threads = 1;
  std::string host;
  std::vector<std::string> warnings;  // the same on all ranks; each names the flag that mends it
};

// Collective. With `threads_asked` 0, the count is OMP_NUM_THREADS, or else the rank's fair share
// of the CPUs that it may use.
Placement place(Comm& comm, int threads_asked);

enum class Launcher { none, mpirun, srun };

// What place() finds out about one rank.
struct Seat {
  std::uint64_t node = 0;  // a hash of the host's name
  CpuSet cpus;
  int threads_asked = 0;
  int node_cpus = 0;  // those that the job has on this node
  int task_cpus = 0;  // SLURM's --cpus-per-task, or 0
  Launcher launcher = Launcher::none;
};

// The threads of seats[rank], and the warnings for its node.
Placement place(std::span<const Seat> seats, int rank, const std::string& host);

}  // namespace motley
