// The check that ends every run. It shares no code with color/, and reads every list in full.
// All calls are collective; `colors` has an entry for every local vertex, counted from 0.
#pragma once

#include <span>
#include <vector>

#include "comm/comm.hpp"
#include "shard/task.hpp"

namespace motley {

// Two rivals of one color, by input id. A vertex without a color is a fault with itself.
struct Fault {
  GlobalId first;
  GlobalId second;
  std::uint64_t color;

  bool operator==(const Fault&) const = default;
  bool operator<(const Fault& other) const {
    return first != other.first ? first < other.first : second < other.second;
  }
};

struct Verdict {
  std::uint64_t faults = 0;
  std::vector<Fault> first_faults;  // a few, in order
};

// Fetches the ghosts' colors from their owners.
Verdict verify(Comm& comm, const Task& task, std::span<Color> colors);

}  // namespace motley
