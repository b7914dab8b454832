#pragma once

#include <string>
#include <vector>

#include "shard/colors.hpp"

namespace motley {

// One phase of an algorithm on one rank, for the report.
struct Phase {
  std::string name;
  Color colors = 0;
  std::uint64_t conflicts = 0;
  double seconds = 0;
};

// What every algorithm returns. The owned vertices' colors are final; the ghosts' may be stale.
struct Coloring {
  Colors colors;
  std::uint64_t conflicts = 0;  // on this rank
  std::uint64_t rounds = 0;     // the same on all ranks
  std::vector<Phase> phases;
};

}  // namespace motley
