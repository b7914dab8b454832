// How many threads a rank should run, and whether the launcher gave it the CPUs for them.
#pragma once

#include <string>
#include <vector>

#include "comm/comm.hpp"

namespace motley {

struct Placement {
  int threads = 1;
  std::string host;
  std::vector<std::string> warnings;  // the same on all ranks; each names the flag that mends it
};

// Collective. With `threads_asked` 0, the count is OMP_NUM_THREADS, or else the rank's fair share
// of the CPUs that it may use.
Placement place(Comm& comm, int threads_asked);

}  // namespace motley
