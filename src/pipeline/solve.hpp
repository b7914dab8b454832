// From a shard to checked colors: order, color, improve, verify. The program and the library share this.
#pragma once

#include "base/options.hpp"
#include "base/progress.hpp"
#include "comm/comm.hpp"
#include "motley/report.hpp"
#include "shard/coloring.hpp"
#include "shard/task.hpp"

namespace motley {

struct Solution {
  Buffer<Color> colors;  // of every local vertex
  Report report;         // the same on all ranks; the caller knows the edges and the other stages' seconds
  std::vector<Phase> phases;  // on this rank
};

// Collective. Throws rather than return an invalid coloring.
Solution solve(Comm& comm, const Task& task, const Settings& settings, Progress& progress);

// Collective. Fills in what the colors themselves show, and what each rank did.
void describe(Comm& comm, const Shard& shard, std::span<const Color> colors, std::uint64_t conflicts,
              double seconds, Report& report);

// Collective. Fills in the figures of the whole run.
void close_report(Comm& comm, double seconds, Report& report);

}  // namespace motley
