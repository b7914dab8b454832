#pragma once

#include "shard/shard.hpp"

namespace motley {

// A bicoloring in layers. Each takes the longest rows, or columns, that are left, and colors them by their
// entries that no earlier layer has.
struct Layering {
  struct Layer {
    Side side;
    Vertex shortest;  // of the lines that it takes
  };
  std::vector<Layer> layers;
  std::uint64_t least_colors = 0;
};

// Collective. Those worth trying, the most promising first.
std::vector<Layering> find_layerings(Comm& comm, const Task& task);

}  // namespace motley
