#pragma once

#include <vector>

#include "kernel/autotuner.hpp"
#include "kernel/first_fit.hpp"
#include "shard/shard.hpp"

namespace motley {

// One thread's first fit over runs of vertices in natural order, against their lower neighbors from `floor`
// up. Aligned, so that two share no cache line.
class alignas(kCacheLine) Sweeper {
 public:
  Sweeper(const Shard& shard, Colors& colors, Vertex floor);

  // Returns `end`, or the first vertex that needs wider colors.
  Vertex color(Vertex begin, Vertex end);

  // Another try at a postponed vertex. To speculate is to color it without its uncolored lower neighbors.
  enum class Retry { colored, speculated, unready, too_wide };
  Retry retry(Vertex v, bool speculate);

  std::vector<Vertex> seam;       // the vertices that have a neighbor below the floor
  std::vector<Vertex> postponed;  // left uncolored, since a lower neighbor still was

 private:
  template <class OffsetType, class Id, class Narrow>
  Vertex color_run(BasicLists<OffsetType, Id> lists, Narrow* codes, Vertex begin, Vertex end);

  template <class Id, class Narrow>
  bool color_with_care(std::span<const Id> list, Narrow* codes, Vertex v);

  template <class Id, class Narrow>
  LowerFit fit(std::span<const Id> list, const Narrow* codes, Vertex v, bool may_give_up);

  const Shard& shard_;
  Colors& colors_;
  Offset mean_degree_;
  bool sorted_;
  bool repeats_;  // the lists look like a lattice's
  Vertex floor_;
  FirstFit first_fit_;
  Autotuner tuner_;
  Vertex waiting_ = kNoVertex;  // the last to be unready, whose list need not be read again
  Vertex awaited_ = 0;          // before this neighbor has a color
  std::vector<Vertex> lower_;   // of one unsorted list
};

}  // namespace motley
