#pragma once

#include <vector>

#include "base/options.hpp"
#include "base/progress.hpp"
#include "comm/comm.hpp"
#include "shard/colors.hpp"
#include "shard/task.hpp"

namespace motley {

// A proof that no coloring has fewer colors. The same on all ranks.
struct Bound {
  Color colors = 0;
  std::vector<GlobalId> clique;  // input ids of mutual rivals; fewer than `colors` if the proof is another
};

// Collective. Recolors, searches and balances as the settings ask, and returns the bound that the
// search proved, if there was one. The colors stay 0 to k-1, all used; the ghosts' may be stale.
Bound improve(Comm& comm, const Task& task, const Settings& settings, Colors& colors, Progress& progress);

// Collective. A bound for a small part of a run's time. It stops once it reaches `colors_used`.
Bound cheap_bound(Comm& comm, const Task& task, const Colors& colors, Color colors_used);

}  // namespace motley
