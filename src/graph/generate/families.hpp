// The generators' graphs. Any part of one can be computed alone, from the seed.
#pragma once

#include <functional>
#include <vector>

#include "graph/build/pairs.hpp"

namespace motley {

// A graph whose sorted lists can be written down directly.
struct ListFamily {
  using Sink = std::function<void(GlobalId vertex, std::span<const GlobalId> neighbors)>;

  GlobalId vertices;
  double degree;  // about the mean
  std::function<void(GlobalId first, GlobalId last, const Sink&)> list;
};

// A graph that is drawn edge by edge, in `draws` independent steps.
struct PairFamily {
  GlobalId vertices;
  double degree;
  std::uint64_t draws;
  std::function<void(std::uint64_t first, std::uint64_t last, PairList&)> draw;
};

ListFamily grid_family(GlobalId side);
ListFamily fem_family(GlobalId side);
ListFamily band_family(GlobalId vertices, std::uint64_t seed);
ListFamily rgg_family(int scale, std::uint64_t seed);
PairFamily scrambled_family(int scale, std::uint64_t seed);
PairFamily rmat_family(int scale, std::uint64_t seed);
PairFamily random_family(int scale, std::uint64_t seed);

}  // namespace motley
